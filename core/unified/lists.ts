import { z } from 'zod';
import type { ListName } from './model/index.js';

/** One integration's list in the unified model. */
export interface UnifiedList {
  integrationId: string;
  /** The list's path with underscores, such as `ats_jobs`. */
  model: string;
  /** The mirror's own records have the shape, so there is no mapped copy. */
  isVerbatim: boolean;
}

/** How a query parameter tests the values at a dotted path, which may run through arrays. */
export type Test =
  | 'anyOf'
  | 'anyOfCaseless'
  | 'equals'
  | 'equalsCaseless'
  | 'contains'
  | 'from'
  | 'until'
  | 'fromDay'
  | 'untilDay'
  | 'holds';
export type Filter = readonly [test: Test, path: string];

export interface Condition {
  test: Test;
  path: string;
  value: string | string[];
}

const NAME = { name_contains: ['contains', 'name'] } as const;
const CREATED = { remote_created_after: ['from', 'remote_created_at'] } as const;
const EMPLOYEE = { employee_id: ['equals', 'employee_id'] } as const;
const OF_APPLICATION = {
  candidate_ids: ['anyOf', 'candidate_id'],
  application_ids: ['anyOf', 'application_id'],
} as const;

/** Kombo's filters, besides those that every list takes. */
export const LIST_FILTERS = {
  ats_jobs: {
    ...NAME,
    ...CREATED,
    statuses: ['anyOf', 'status'],
    status: ['equals', 'status'],
    job_codes: ['anyOf', 'job_code'],
    post_url: ['equals', 'post_url'],
    employment_types: ['anyOf', 'employment_type'],
    visibilities: ['anyOf', 'visibility'],
  },
  ats_applications: {
    ...CREATED,
    outcomes: ['anyOf', 'outcome'],
    outcome: ['equals', 'outcome'],
    job_ids: ['anyOf', 'job_id'],
    job_remote_ids: ['anyOf', 'job.remote_id'],
    current_stage_ids: ['anyOf', 'current_stage_id'],
  },
  ats_candidates: {
    email: ['equalsCaseless', 'email_addresses.email_address'],
    first_name: ['equalsCaseless', 'first_name'],
    last_name: ['equalsCaseless', 'last_name'],
    job_ids: ['anyOf', 'applications.job.id'],
  },
  ats_interviews: { job_ids: ['anyOf', 'application.job.id'] },
  ats_users: { emails: ['anyOfCaseless', 'email'] },
  ats_roles: { scopes: ['anyOf', 'scope'] },
  ats_notes: OF_APPLICATION,
  ats_scorecards: OF_APPLICATION,
  ats_attachments: OF_APPLICATION,

  hris_employees: {
    employment_statuses: ['anyOf', 'employment_status'],
    employment_status: ['equals', 'employment_status'],
    group_ids: ['anyOf', 'groups.id'],
    legal_entity_ids: ['anyOf', 'legal_entity_id'],
    work_location_ids: ['anyOf', 'work_location_id'],
    work_emails: ['anyOfCaseless', 'work_email'],
    personal_emails: ['anyOfCaseless', 'personal_email'],
    custom_fields: ['holds', 'custom_fields'],
  },
  hris_groups: { ...NAME, types: ['anyOf', 'type'] },
  hris_locations: NAME,
  hris_legal_entities: NAME,
  hris_absences: {
    ...EMPLOYEE,
    // Absences that overlap the period.
    date_from: ['fromDay', 'end_date'],
    date_until: ['untilDay', 'start_date'],
    type_ids: ['anyOf', 'type_id'],
  },
  hris_time_off_balances: EMPLOYEE,
  hris_timesheets: {
    ...EMPLOYEE,
    started_after: ['from', 'started_at'],
    started_before: ['until', 'started_at'],
    ended_after: ['from', 'ended_at'],
    ended_before: ['until', 'ended_at'],
  },
  hris_performance_reviews: {
    types: ['anyOf', 'type'],
    review_cycle_ids: ['anyOf', 'review_cycle.id'],
    reviewee_ids: ['anyOf', 'reviewee.id'],
  },
  hris_staffing_entities: { model_types: ['anyOf', 'model_type'], statuses: ['anyOf', 'status'] },
  hris_skills: NAME,
  hris_skill_proficiency_ratings: {
    employee_ids: ['anyOf', 'employee_id'],
    skill_ids: ['anyOf', 'skill_id'],
  },
  hris_pay_runs: { legal_entity_ids: ['anyOf', 'legal_entity_id'] },
  hris_payslips: {
    legal_entity_ids: ['anyOf', 'pay_run.legal_entity_id'],
    employee_ids: ['anyOf', 'employee.id'],
    payrun_ids: ['anyOf', 'pay_run.id'],
  },
  hris_pay_groups: { employee_ids: ['anyOf', 'members.id'] },

  lms_users: { work_emails: ['anyOfCaseless', 'work_email'] },
  lms_course_progressions: {
    user_ids: ['anyOf', 'user_id'],
    course_ids: ['anyOf', 'course_revision.course.id'],
  },
} as const satisfies Partial<Record<ListName, Record<string, Filter>>>;

export function filtersOf(list: string): Record<string, Filter> {
  return (LIST_FILTERS as Record<string, Record<string, Filter>>)[list] ?? {};
}

/** `ats_rejection_reasons` is at `/ats/rejection-reasons`. */
export function pathOf(list: string): string {
  return `/${list.replace('_', '/').replaceAll('_', '-')}`;
}

/** Which changes a reader gets: those of the provider's own records, or those of the unified ones. */
export const viewSchema = z.enum(['raw', 'unified']);
export type ChangeView = z.output<typeof viewSchema>;
