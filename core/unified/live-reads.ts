import type { UnifiedWrite } from './writes/definition.js';

/** Kombo's reads that no mirror can answer, so they go to the provider at each call. */
export const LIVE_READS = {
  ats_get_application_attachments: {
    path: '/ats/applications/{application_id}/attachments',
    summary: "List an application's files, with links that expire",
    ids: { application_id: 'ats_applications' },
  },
  ats_get_candidate_attachments: {
    path: '/ats/candidates/{candidate_id}/attachments',
    summary: "List a candidate's files, with links that expire",
    ids: { candidate_id: 'ats_candidates' },
  },
  ats_get_action_limits: { path: '/ats/actions/{action}', summary: "Show a write's limits on attachments" },
  hris_get_employee_form: { path: '/hris/employees/form', summary: 'Show the form for a new employee' },
  hris_get_skill_assignments: { path: '/hris/employee-skill-assignments', summary: "List employees' skills" },
  lms_get_course_task: {
    path: '/lms/courses/bulk/{task_id}',
    summary: 'Show how a change to courses has ended',
  },
} satisfies Record<string, { path: string; summary: string; ids?: UnifiedWrite['ids'] }>;

export type LiveRead = keyof typeof LIVE_READS;
