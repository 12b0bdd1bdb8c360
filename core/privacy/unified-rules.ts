/** What the terms mean for each unified list, with the copies of other records that it nests. */
import { z } from 'zod';
import { InputError } from '../errors.js';
import { nearestName } from '../nearest.js';
import { isListName, LIST_NAMES, UNIFIED_LISTS, type ListName } from '../unified/model/index.js';
import { coreOf } from '../unified/model/inspect.js';
import { OWNERS } from './people.js';
import { intersectRules, type Rule } from './rules.js';
import { PASSTHROUGH, type FieldsByList, type Terms } from './settings.js';

/** By the name of a field that nests them. */
const NESTED_LISTS: Record<string, ListName> = {
  manager: 'hris_employees',
  employee: 'hris_employees',
  reviewee: 'hris_employees',
  reviewer: 'hris_employees',
  employments: 'hris_employments',
  time_off_balances: 'hris_time_off_balances',
  work_location: 'hris_locations',
  legal_entity: 'hris_legal_entities',
  groups: 'hris_groups',
  teams: 'hris_groups',
  candidate: 'ats_candidates',
  application: 'ats_applications',
  applications: 'ats_applications',
  interviews: 'ats_interviews',
  offers: 'ats_offers',
  job: 'ats_jobs',
  author: 'ats_users',
  users: 'ats_users',
  hiring_team: 'ats_users',
  user: 'lms_users',
};

export const IDENTITY = ['id', 'remote_id', 'changed_at', 'remote_deleted_at'];

/** Without these, a confidential job would count as exposed. */
const DECIDE_EXPOSURE = ['confidential', 'visibility', 'status'];

function pathsIn(schema: z.core.$ZodType): string[] {
  const core = coreOf(schema);
  if (core instanceof z.ZodArray) return pathsIn(core.element);
  if (!(core instanceof z.ZodObject)) return [];
  return Object.entries<z.ZodType>(core.shape).flatMap(([name, field]) => [
    name,
    ...pathsIn(field).map((path) => `${name}.${path}`),
  ]);
}

const PATHS = new Map<string, string[]>(LIST_NAMES.map((list) => [list, pathsIn(UNIFIED_LISTS[list])]));

/** Every dotted path of a list of the unified model. */
export const pathsOfList = (list: string) => PATHS.get(list) ?? [];

/** These hold whatever the provider has. */
const FREE_FORM = /^(custom_fields|integration_fields|remote_data)(?=\.)/;

export const isFieldOf = (list: string, name: string) =>
  pathsOfList(list).includes(FREE_FORM.exec(name)?.[0] ?? name.replaceAll('[]', ''));

/** Where a list's records nest those of other lists, as an employee does their manager. */
export function copiesIn(list: string): { path: string; of: ListName }[] {
  return pathsOfList(list).flatMap((path) => {
    const of = NESTED_LISTS[path.slice(path.lastIndexOf('.') + 1)];
    return of ? { path, of } : [];
  });
}

/** The fields that a list is limited to, or undefined if it is kept whole. */
export function keptOf({ keep, lists }: Terms, list: string): string[] | undefined {
  return keep[list] ?? (lists === null || lists.includes(list) ? undefined : []);
}

/** `omits` says which names in `omit_fields` mean a field of a list. A nested copy has no more than its own list. */
export function ruleOfList(terms: Terms, list: string, omits: (list: string) => string[]): Rule {
  const withIds = (fields: string[]) => [
    ...IDENTITY,
    ...fields,
    ...fields.flatMap((field) =>
      field.includes('.') && !FREE_FORM.test(field) ? IDENTITY.map((id) => field.replace(/[^.]*$/, id)) : [],
    ),
  ];
  const kept = keptOf(terms, list);
  const mapped = Object.keys(terms.mapped).map((key) =>
    key.startsWith(PASSTHROUGH) ? 'integration_fields' : `custom_fields.${key}`,
  );
  const needed = [
    ...(OWNERS[list] ? [OWNERS[list].field] : []),
    ...(list === 'ats_jobs' ? DECIDE_EXPOSURE : []),
    ...(kept?.length || terms.keep[list] ? mapped.filter((field) => isFieldOf(list, field)) : []),
  ];
  const own: Rule = { keep: kept ? { '': withIds([...kept, ...needed]) } : {}, omit: omits(list) };
  const nested = copiesIn(list).map(({ path, of }): Rule => {
    const fields = terms.keep[of];
    return {
      keep: fields ? { [path]: withIds(fields) } : {},
      omit: omits(of)
        .map((field) => `${path}.${field}`)
        .filter((field) => isFieldOf(list, field)),
    };
  });
  return intersectRules(own, ...nested);
}

/** Refuses a list or a field that does not exist. `otherLists` are a provider's own, whose fields are not known. */
export function checkNames(setting: string, given: FieldsByList, otherLists: readonly string[] = []): void {
  for (const [list, fields] of Object.entries(given)) {
    if (otherLists.includes(list) && !isListName(list)) continue;
    if (!isListName(list)) {
      const { name } = nearestName(list, [...LIST_NAMES, ...otherLists]);
      throw new InputError(`${setting}: There is no list "${list}". Did you mean ${name}?`);
    }
    const unknown = fields.find((field) => !isFieldOf(list, field));
    if (unknown !== undefined) throw unknownField(setting, list, unknown);
  }
}

export function unknownField(setting: string, list: string, field: string): InputError {
  const { name } = nearestName(field, pathsOfList(list));
  return new InputError(`${setting}: ${list} has no field "${field}". Did you mean ${name}?`);
}
