import { z } from 'zod';
import { UNIFIED_LISTS } from '../model/index.js';
import { newFileSchema } from '../new-application.js';
import { body, id, words, type UnifiedWrite } from './definition.js';

const date = z.union(
  [z.iso.date(), z.iso.datetime({ offset: true, local: true })],
  'Give a date, such as 2026-01-31',
);
const clockTime = z.iso.time('Give a time, such as 09:30:00').nullish();
const employee = body({
  first_name: words,
  last_name: words,
  work_email: z.email().optional(),
  job_title: z.string().optional(),
  start_date: date.optional(),
});
const absence = body({
  employee_id: id,
  absence_type_id: id,
  start_date: date,
  end_date: date,
  status: z.enum(['REQUESTED', 'APPROVED']).nullish(),
  start_half_day: z.boolean().nullish(),
  end_half_day: z.boolean().nullish(),
  start_time: clockTime,
  end_time: clockTime,
  amount: z.number().nullish(),
  unit: z.enum(['HOURS', 'DAYS']).nullish(),
  employee_note: z.string().nullable().default(null),
});
const skill = body({ name: words, levels: z.array(z.string()).optional() });
const assignment = body({ id, employee_id: id, skill_id: id });

export const HRIS_WRITES = {
  hris_create_employee: {
    route: 'POST /hris/employees',
    summary: 'Create an employee',
    body: employee,
    changes: ['hris_employees'],
    result: UNIFIED_LISTS.hris_employees,
    effect: 'creates',
  },
  hris_create_employee_with_form: {
    route: 'POST /hris/employees/form',
    summary: "Create an employee from the answers to the HR system's own form",
    body: body({ properties: z.record(z.string(), z.unknown()) }),
    changes: ['hris_employees'],
    result: body({ id: id.nullable(), remote_id: id.nullable() }),
    effect: 'creates',
  },
  hris_update_employee: {
    route: 'PATCH /hris/employees/{employee_id}',
    summary: 'Change an employee',
    body: employee.partial(),
    ids: { employee_id: 'hris_employees' },
    changes: ['hris_employees'],
    result: UNIFIED_LISTS.hris_employees,
    effect: 'sets',
  },
  hris_add_employee_document: {
    route: 'POST /hris/employees/{employee_id}/documents',
    summary: 'Add a document to an employee',
    body: body({ category_id: id, document: newFileSchema }),
    ids: { employee_id: 'hris_employees', category_id: 'hris_employee_document_categories' },
    changes: [],
    effect: 'adds',
  },
  hris_create_absence: {
    route: 'POST /hris/absences',
    summary: 'Create an absence',
    body: absence,
    ids: { employee_id: 'hris_employees', absence_type_id: 'hris_absence_types' },
    changes: ['hris_absences', 'hris_time_off_balances'],
    result: UNIFIED_LISTS.hris_absences,
    effect: 'creates',
  },
  hris_delete_absence: {
    route: 'DELETE /hris/absences/{absence_id}',
    summary: 'Delete an absence',
    body: body({}),
    ids: { absence_id: 'hris_absences' },
    changes: ['hris_absences', 'hris_time_off_balances'],
    result: UNIFIED_LISTS.hris_absences,
    effect: 'decides',
  },
  hris_create_skill: {
    route: 'POST /hris/skills',
    summary: 'Create a skill',
    body: skill,
    changes: ['hris_skills'],
    result: UNIFIED_LISTS.hris_skills,
    effect: 'creates',
  },
  hris_update_skill: {
    route: 'PATCH /hris/skills/{skill_id}',
    summary: 'Change a skill',
    body: skill.partial(),
    ids: { skill_id: 'hris_skills' },
    changes: ['hris_skills'],
    result: UNIFIED_LISTS.hris_skills,
    effect: 'sets',
  },
  hris_delete_skill: {
    route: 'DELETE /hris/skills/{skill_id}',
    summary: 'Delete a skill',
    body: body({}),
    ids: { skill_id: 'hris_skills' },
    changes: ['hris_skills'],
    result: UNIFIED_LISTS.hris_skills,
    effect: 'decides',
  },
  hris_create_skill_assignment: {
    route: 'POST /hris/employee-skill-assignments',
    summary: 'Give an employee a skill',
    body: body({ employee_id: id, skill_id: id, current_level: z.string().optional() }),
    ids: { employee_id: 'hris_employees', skill_id: 'hris_skills' },
    changes: ['hris_skill_proficiency_ratings'],
    result: assignment,
    effect: 'creates',
  },
  hris_update_skill_assignment: {
    route: 'PATCH /hris/employee-skill-assignments/{assignment_id}',
    summary: "Change the level of an employee's skill",
    body: body({ current_level: z.string().nullable() }),
    changes: ['hris_skill_proficiency_ratings'],
    result: assignment,
    effect: 'sets',
  },
  hris_delete_skill_assignment: {
    route: 'DELETE /hris/employee-skill-assignments/{assignment_id}',
    summary: 'Take a skill from an employee',
    body: body({}),
    changes: ['hris_skill_proficiency_ratings'],
    result: assignment,
    effect: 'decides',
  },
  hris_diff_provisioning_group: {
    route: 'POST /hris/provisioning-groups/{group_id}/diff',
    summary: 'Compare your users with a provisioning group',
    body: body({ provisioned_users: z.array(body({ origin_id: id, email: z.string() })), options: body({}) }),
    changes: [],
    result: body({ users: body({}) }),
    effect: 'adds',
  },
  hris_create_provisioning_setup_link: {
    route: 'POST /hris/provisioning-groups/{group_id}/setup-links',
    summary: 'Get a link at which the customer sets a provisioning group up',
    body: body({}),
    changes: [],
    result: body({ url: z.string(), expires_at: z.string() }),
    effect: 'adds',
  },
} as const satisfies Record<string, UnifiedWrite>;
