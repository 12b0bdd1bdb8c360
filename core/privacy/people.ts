/** Which records are about whom. */
import { z } from 'zod';
import { wholeRecordDifference } from '../changes/difference.js';
import { FieldPaths, valuesAt } from '../changes/field-paths.js';
import { keyText } from '../changes/keys.js';
import { isJsonObject, type JsonObject } from '../json.js';
import { applyMonitor } from '../monitors/apply-monitor.js';
import type { IdOf } from '../unified/ats.js';
import { editAt } from './rules.js';
import type { EmployeeFilter } from './settings.js';

export const EMPLOYEES = 'hris_employees';

/** The lists of people, each with the paths of their addresses. */
export const PEOPLE: Record<string, string[]> = {
  [EMPLOYEES]: ['work_email', 'personal_email'],
  ats_candidates: ['email_addresses.email_address'],
  lms_users: ['work_email'],
};

/** A record belongs to the one of `model` whose id is in its `field`. */
export interface Owner {
  field: string;
  model: string;
}

const ofEmployee = { field: 'employee_id', model: EMPLOYEES };
const ofCandidate = { field: 'candidate_id', model: 'ats_candidates' };
const ofApplication = { field: 'application_id', model: 'ats_applications' };

/** By unified list. */
export const OWNERS: Record<string, Owner | undefined> = {
  hris_employments: ofEmployee,
  hris_absences: ofEmployee,
  hris_time_off_balances: ofEmployee,
  hris_timesheets: ofEmployee,
  hris_skill_proficiency_ratings: ofEmployee,
  hris_performance_reviews: { field: 'reviewee.id', model: EMPLOYEES },
  hris_payslips: { field: 'employee.id', model: EMPLOYEES },
  ats_applications: ofCandidate,
  ats_notes: ofCandidate,
  ats_attachments: ofCandidate,
  ats_scorecards: ofCandidate,
  ats_interviews: ofApplication,
  ats_offers: ofApplication,
  lms_course_progressions: { field: 'user_id', model: 'lms_users' },
};

/** The records of `model` nest, at `path`, a copy of a record of `of`, with its `id`. */
export interface Copy {
  model: string;
  path: string;
  of: string;
}

/** The same for one provider, by its own models. */
export interface Relations {
  people: { list: string; model: string }[];
  owners: Record<string, Owner | undefined>;
  copies: Copy[];
}

/** What finding one integration's people takes. */
export interface Directory extends Relations {
  integrationId: string;
  idOf: IdOf;
  models: string[];
  modelsChangedBy(action: string): readonly string[];
  isVerbatim(model: string): boolean;
  /** The mapped lists that have a record for each of a model's. */
  listsOf(model: string): string[];
  emailsOf(model: string, record: JsonObject): string[];
}

/** Who was erased on request. Each answer is the id of the erasure. */
export interface Suppressed {
  erasureOfEmail(email: string): string | undefined;
  erasureOfRecord(model: string, id: string): string | undefined;
}

/** The models whose records belong to those of `model`, at any remove. */
export function modelsUnder({ owners }: Pick<Relations, 'owners'>, model: string): string[] {
  const found = new Set([model]);
  for (const parent of found)
    for (const [child, owner] of Object.entries(owners)) if (owner?.model === parent) found.add(child);
  return [...found].slice(1);
}

export const normalizeEmail = (email: string) => email.trim().normalize('NFC').toLowerCase();

export function emailsOf(list: string, person: JsonObject): string[] {
  const values = (PEOPLE[list] ?? []).flatMap((path) => valuesAt(person, path));
  return values.flatMap((value) => (typeof value === 'string' && value ? normalizeEmail(value) : []));
}

/** The record, with only the id in those of its copies at `path` that are of someone who is erased. */
export function withoutCopies(
  record: JsonObject,
  path: string,
  isErased: (id: string) => boolean,
): JsonObject {
  return editAt(record, new FieldPaths([path]), (copy) =>
    isJsonObject(copy) && isErased(keyText(copy.id)) ? { id: copy.id ?? null } : copy,
  ) as JsonObject;
}

export function matchingEmployees(
  filter: EmployeeFilter,
  employees: JsonObject[],
  now: number,
): Set<JsonObject> {
  const asAdded = employees.map((employee) => ({
    ...wholeRecordDifference('added', { model: EMPLOYEES, recordId: '' }, employee),
    employee,
  }));
  // A monitor lets through what it had no time to test.
  const { differences } = applyMonitor({ conditions: filter }, asAdded, { now, patternTimeMs: Infinity });
  return new Set(differences.map(({ employee }) => employee));
}

export const personSchema = z
  .strictObject({
    email: z
      .string()
      .trim()
      .max(320)
      .regex(/^\S+@\S+$/, 'Give an email address')
      .optional(),
    id: z
      .string()
      .min(1)
      .max(200)
      .optional()
      .describe('The unified id, for someone whose address is not stored'),
  })
  .refine(({ email, id }) => (email === undefined) !== (id === undefined), 'Give either email or id');
export type Person = z.output<typeof personSchema>;

export const personErasureSchema = z.object({
  id: z.uuid(),
  status: z.enum(['PENDING', 'COMPLETED']),
  records: z.int().describe("How many of the mirror's records it has erased"),
  requested_at: z.iso.datetime(),
  completed_at: z.iso.datetime().nullable(),
});
export type PersonErasure = z.output<typeof personErasureSchema>;
