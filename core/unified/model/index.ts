/** The unified model, in Kombo's shapes. Types, blank records, OpenAPI, the SDK and the SQL views derive from it. */
import type { z } from 'zod';
import * as ats from './ats.js';
import * as hris from './hris.js';
import * as lms from './lms.js';

/** By the list's path with underscores. */
export const UNIFIED_LISTS = {
  ats_jobs: ats.job,
  ats_candidates: ats.candidate,
  ats_applications: ats.application,
  ats_application_stages: ats.applicationStage,
  ats_interviews: ats.interview,
  ats_offers: ats.offer,
  ats_scorecards: ats.scorecard,
  ats_notes: ats.note,
  ats_attachments: ats.attachment,
  ats_users: ats.user,
  ats_roles: ats.userRole,
  ats_tags: ats.label,
  ats_rejection_reasons: ats.label,
  hris_employees: hris.employee,
  hris_employments: hris.employment,
  hris_groups: hris.group,
  hris_teams: hris.group,
  hris_locations: hris.location,
  hris_legal_entities: hris.legalEntity,
  hris_absences: hris.absence,
  hris_absence_types: hris.absenceType,
  hris_time_off_balances: hris.timeOffBalance,
  hris_timesheets: hris.timesheet,
  hris_employee_document_categories: hris.label,
  hris_performance_review_cycles: hris.reviewCycle,
  hris_performance_reviews: hris.review,
  hris_staffing_entities: hris.staffingEntity,
  hris_skills: hris.skill,
  hris_skill_proficiency_ratings: hris.skillRating,
  hris_pay_runs: hris.payRun,
  hris_payslips: hris.payslip,
  hris_pay_groups: hris.payGroup,
  lms_users: lms.user,
  lms_courses: lms.course,
  lms_course_progressions: lms.progression,
  lms_skills: lms.skill,
};

export type ListName = keyof typeof UNIFIED_LISTS;
export type UnifiedRecordOf<List extends ListName> = z.output<(typeof UNIFIED_LISTS)[List]>;

export const LIST_NAMES = Object.keys(UNIFIED_LISTS) as ListName[];

/** A provider of your own may add lists that are not. */
export function isListName(name: string): name is ListName {
  return Object.hasOwn(UNIFIED_LISTS, name);
}

/** None for a list that the model lacks. */
export function fieldsOfList(list: string): string[] {
  return isListName(list) ? Object.keys(UNIFIED_LISTS[list].shape) : [];
}
