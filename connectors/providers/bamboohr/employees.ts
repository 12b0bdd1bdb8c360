import { z } from 'zod';
import { MINUTE } from '../../../core/duration.js';
import * as f from '../../engine/fields.js';
import { inPasses, oneByOne, restartingOnRefusal } from '../../engine/paging.js';
import type { Model, Page, PageRequest, ProviderField } from '../../engine/provider.js';

export type Settings = { extra_fields: string[] };
type Request = PageRequest<Settings>;

const FIELDS =
  `workEmail homeEmail mobilePhone workPhone middleName birthDate hireDate departmentId departmentName
  divisionId divisionName locationId locationName employmentStatusName reportsToId`.split(/\s+/);
/** The spec's text allows 2,500, and its schema only this. */
const PAGE_SIZE = 100;

const pageSchema = z.object({
  data: z.array(z.looseObject({ _restrictedFields: f.list(z.string()) })),
  meta: z.object({ page: z.object({ nextCursor: z.string().nullable() }) }),
});

/** A field that the key may not see comes as null. The mirror follows, since the customer may have withdrawn it. */
async function readEmployees({ api, wants }: Request, query: Record<string, string | null>): Promise<Page> {
  const fields = FIELDS.filter((field) => wants?.(field) ?? true);
  const { data, meta } = await api.json(
    { path: '/employees', query: { fields: fields.join() || null, 'page[limit]': PAGE_SIZE, ...query } },
    pageSchema,
  );
  const hidden = new Set(data.flatMap((row) => row._restrictedFields));
  return {
    rows: data,
    next: meta.page.nextCursor,
    warnings: [...hidden].map(
      (field) =>
        `BambooHR hides ${field} of some employees from this key, so it is null. The key sees what its owner's access level allows.`,
    ),
  };
}

const changesSchema = z.object({
  // With nothing to tell, PHP writes an empty map as an empty list.
  employees: z.union([
    z.record(z.string(), z.object({ action: z.string() })),
    z.tuple([]).transform(() => ({})),
  ]),
});

async function readChanges({ api, since }: Request): Promise<{ edited: string[]; removed: string[] }> {
  const query = { since: new Date(since ?? 0).toISOString().replace(/\.\d+Z$/, 'Z') };
  const changes = Object.entries<{ action: string }>(
    (await api.json({ path: '/employees/changed', query }, changesSchema)).employees,
  );
  const idsWhere = (isDeleted: boolean) =>
    changes.flatMap(([id, { action }]) => ((action === 'Deleted') === isDeleted ? id : []));
  return { edited: idsWhere(false), removed: idsWhere(true) };
}

/** The cursor holds the ids that are still to be read. */
async function changedEmployees(request: Request): Promise<Page> {
  const { edited, removed } = request.cursor
    ? { edited: request.cursor.split(','), removed: [] }
    : await readChanges(request);
  const ids = edited.splice(0, PAGE_SIZE);
  const page = ids.length > 0 ? await readEmployees(request, { 'filter[ids]': ids.join() }) : { rows: [] };
  return { ...page, removed, next: edited.join() || null };
}

const everyone = inPasses<Settings>(
  (request) => readEmployees(request, { 'page[after]': request.cursor }),
  // That the unfiltered list has those who have left is only implied.
  (request) => readEmployees(request, { 'page[after]': request.cursor, 'filter[status]': 'inactive' }),
);

const followsEmployees = {
  overlapMs: 5 * MINUTE,
  // Whether an edit that was dated ahead counts as a change on its day is unconfirmed. This asks for a daily full fetch.
  untracked: ['effective_dates'],
  changedAs: ['hris_employees'],
};

export const employees: Model<Settings> = {
  ...followsEmployees,
  keyFields: ['employeeId'],
  // The link may be signed anew each time.
  ignoreFields: ['photoUrl'],
  setFields: ['_restrictedFields'],
  fetchPage: restartingOnRefusal((request) =>
    (request.since === null ? everyone : changedEmployees)(request),
  ),
};

const employeeIds = f.list(z.object({ employeeId: f.id }).transform((row) => row.employeeId));

const readExtraFields = oneByOne<Settings>(
  async (request) => {
    if (request.since !== null) return { ids: (await readChanges(request)).edited, next: null };
    const { rows, next } = await everyone({ ...request, wants: () => false });
    return { ids: employeeIds.parse(rows), next };
  },
  async (request, id) => {
    const names = f.extraFieldsFor(request);
    const query = { fields: names.join() };
    const found = await request.api.jsonIfFound(
      { path: `/employees/${encodeURIComponent(id)}`, query },
      z.looseObject({}),
    );
    return (
      found && {
        id,
        extra_fields: Object.fromEntries(names.map((name) => [name, found[name] ?? null])),
      }
    );
  },
);

/** The list of employees has only a fixed choice of fields, so any other costs a request for each employee. */
export const extraFields: Model<Settings> = {
  ...followsEmployees,
  tracked: ['employees'],
  belongsTo: { field: 'id', model: 'employees' },
  fetchPage: (request) =>
    f.extraFieldsFor(request).length > 0
      ? readExtraFields(request)
      : Promise.resolve({ rows: [], next: null }),
};

const fieldsSchema = f.list(z.object({ id: f.id, name: f.text, alias: f.text }));

export async function listFields({ api }: Pick<Request, 'api'>): Promise<ProviderField[]> {
  return (await api.json({ path: '/meta/fields' }, fieldsSchema)).map(({ id, name, alias }) => ({
    key: alias ?? id,
    label: name,
    list: 'hris_employees',
    isCustom: alias?.startsWith('custom') ?? true,
  }));
}
