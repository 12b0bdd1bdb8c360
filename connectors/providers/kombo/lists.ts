import type { Watchlist } from '../../../core/integrations/plan-run.js';

export interface KomboList extends Watchlist {
  /** Relations that Kombo returns in no stated order. */
  setFields?: string[];
  changedAs?: string[];
}

/**
 * Every list, by its path with underscores, and the `changed_models` names that concern it.
 * Kombo's guides say that any nested change brings the parent back under `updated_after`. Its spec
 * says otherwise for the names under `untracked`: their edits show only in a full fetch.
 */
export const KOMBO_LISTS: Record<string, KomboList> = {
  ats_jobs: {
    tracked: [
      'ats_job_postings',
      'ats_screening_questions',
      'ats_join_jobs_application_stages',
      'ats_join_jobs_screening_questions',
      'ats_join_jobs_users',
      'ats_join_user_job_role_assignments',
    ],
    // Edits to screening questions are tracked only in newer versions of the spec.
    untracked: [
      'ats_application_stages',
      'ats_users',
      'ats_roles',
      'ats_screening_questions',
      'ats_join_user_job_role_assignments',
    ],
    setFields: ['hiring_team', 'job_postings'],
  },
  ats_applications: {
    tracked: ['ats_candidates', 'ats_interviews', 'ats_offers', 'ats_application_stages'],
    untracked: [
      'ats_jobs',
      'ats_application_stages',
      'ats_tags',
      'ats_rejection_reasons',
      'ats_join_candidates_tags',
      'ats_join_jobs_application_stages',
    ],
    setFields: ['interviews', 'offers', 'candidate.tags'],
  },
  ats_candidates: {
    tracked: ['ats_applications', 'ats_join_candidates_tags'],
    untracked: ['ats_jobs', 'ats_application_stages', 'ats_tags', 'ats_join_jobs_application_stages'],
    setFields: ['applications', 'tags'],
  },
  ats_interviews: {
    tracked: ['ats_applications', 'ats_join_interviews_users'],
    untracked: ['ats_candidates', 'ats_jobs', 'ats_users'],
    setFields: ['users'],
  },
  ats_offers: { tracked: ['ats_applications'], untracked: ['ats_candidates', 'ats_jobs'] },
  ats_users: { tracked: ['ats_roles', 'ats_join_users_roles'], setFields: ['system_roles'] },
  ats_roles: {},
  ats_tags: {},
  ats_rejection_reasons: {},
  ats_application_stages: {},
  ats_notes: { untracked: ['ats_users'] },
  ats_scorecards: { untracked: ['ats_users'] },
  ats_attachments: {},

  hris_employees: {
    tracked: [
      'hris_employments',
      'hris_time_off_balances',
      'hris_legal_entities',
      'hris_locations',
      'hris_join_employees_teams',
    ],
    untracked: ['hris_teams'],
    setFields: ['employments', 'time_off_balances', 'groups', 'teams'],
  },
  hris_employments: {},
  hris_groups: { tracked: ['hris_teams'], changedAs: ['hris_teams'] },
  hris_teams: {},
  hris_locations: {},
  hris_legal_entities: {},
  hris_absence_types: {},
  hris_absences: { tracked: ['hris_absence_types'] },
  hris_time_off_balances: { tracked: ['hris_absence_types'] },
  hris_timesheets: {},
  hris_employee_document_categories: {},
  hris_performance_review_cycles: {},
  hris_performance_reviews: { tracked: ['hris_performance_review_cycles', 'hris_employees'] },
  hris_staffing_entities: {
    tracked: [
      'hris_locations',
      'hris_legal_entities',
      'hris_teams',
      'hris_skills',
      'hris_join_staffing_entities_locations',
      'hris_join_staffing_entities_legal_entities',
      'hris_join_staffing_entities_groups',
      'hris_join_staffing_entities_skills',
    ],
    setFields: ['locations', 'legal_entities', 'groups', 'skills'],
  },
  hris_skills: { tracked: ['hris_skill_proficiency_scales'] },
  hris_skill_proficiency_ratings: {
    tracked: ['hris_employee_skill_proficiency_ratings'],
    changedAs: ['hris_employee_skill_proficiency_ratings'],
    untracked: [
      'hris_employees',
      'hris_skills',
      'hris_skill_proficiency_scales',
      'hris_skill_rating_providers',
    ],
  },
  hris_pay_runs: {},
  hris_payslips: {
    tracked: ['hris_payslip_line_items'],
    untracked: ['hris_employees', 'hris_pay_runs', 'hris_salary_types'],
    setFields: ['line_items'],
  },
  hris_pay_groups: { tracked: ['hris_employees'], setFields: ['members'] },

  lms_users: {},
  lms_courses: {
    tracked: ['lms_course_revisions'],
    untracked: ['lms_course_providers', 'lms_skills', 'lms_join_revisions_skills'],
    setFields: ['revisions', 'revisions.skill_assignments'],
  },
  lms_course_progressions: { untracked: ['lms_users', 'lms_courses', 'lms_course_revisions'] },
  lms_skills: {},
};

/** What a customer who connects by themselves is synced with: the lists that nearly every tool has. */
export const CORE_LISTS: Record<string, string[]> = {
  ATS: ['ats_jobs', 'ats_candidates', 'ats_applications'],
  HRIS: ['hris_employees', 'hris_groups', 'hris_locations'],
  LMS: ['lms_users', 'lms_courses', 'lms_course_progressions'],
};
