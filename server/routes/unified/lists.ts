import { z } from 'zod';
import { commaListSchema } from '../../../core/schemas.js';
import { filtersOf, pathOf, type Condition, type Test } from '../../../core/unified/lists.js';
import { isListName, LIST_NAMES, UNIFIED_LISTS } from '../../../core/unified/model/index.js';
import { withBlanks, wordsOf } from '../../../core/unified/model/inspect.js';
import { parseInput } from '../../../core/validation.js';
import { getIntegration } from '../../../store/integrations.js';
import { inFlightWaiter } from '../../../store/sync/in-flight.js';
import { findLatestChange, listUnified } from '../../../store/sync/unified.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import {
  answersWithWarnings,
  flagSchema,
  listOf,
  pageQuery,
  paginate,
  success,
  timeSchema,
} from '../../envelope.js';
import { pascalCase } from '../../openapi.js';
import { readAsOf } from './as-of.js';
import { integrationHeader, openList } from './open-list.js';

const jsonObjectSchema = z.string().refine((text) => {
  try {
    return z.record(z.string(), z.unknown()).safeParse(JSON.parse(text)).success;
  } catch {
    return false;
  }
}, 'Give a JSON object, such as {"team":"Sales"}');

/** A repeated parameter counts as one list. */
const listSchema = z
  .union([z.string(), z.array(z.string())])
  .transform((value) => [value].flat().join())
  .pipe(commaListSchema);

const VALUES: Record<Test, z.ZodType<Condition['value']>> = {
  anyOf: listSchema,
  anyOfCaseless: listSchema,
  equals: z.string(),
  equalsCaseless: z.string(),
  contains: z.string(),
  from: timeSchema,
  until: timeSchema,
  fromDay: timeSchema,
  untilDay: timeSchema,
  holds: jsonObjectSchema,
};

const commonQuery = pageQuery().extend({
  updated_after: timeSchema.optional().describe('Records whose changed_at is this time or later'),
  as_of: timeSchema.optional().describe('The records as Syncline knew them at this time'),
  include_deleted: flagSchema.optional(),
  ids: listSchema.optional(),
  remote_ids: listSchema.optional(),
  ignore_unsupported_filters: flagSchema
    .optional()
    .describe('Has no effect: an unknown filter is named in warnings'),
});
type Query = z.output<typeof commonQuery> & Record<string, unknown>;

const JOB_FILTERS = { exposed_only: flagSchema.optional() };

function wordsAt(list: string, path: string): string[] | undefined {
  const field = isListName(list) && (UNIFIED_LISTS[list].shape as Record<string, z.ZodType>)[path];
  return field ? wordsOf(field) : undefined;
}

function querySchemaOf(list: string) {
  const filters = Object.entries(filtersOf(list)).map(([name, [test, path]]) => {
    const words = wordsAt(list, path);
    // An empty filter counts as none.
    const given = z.preprocess((value) => (value === '' ? undefined : value), VALUES[test].optional());
    return [
      name,
      given.optional().describe(`Tests ${path}${words ? `, which takes ${words.join(', ')}` : ''}`),
    ] as const;
  });
  return commonQuery
    .extend({ ...Object.fromEntries(filters), ...(list === 'ats_jobs' && JOB_FILTERS) })
    .loose();
}

function conditionsOf(list: string, query: Query): Condition[] {
  return Object.entries(filtersOf(list)).flatMap(([name, [test, path]]) =>
    query[name] ? { test, path, value: query[name] as Condition['value'] } : [],
  );
}

/** A misspelt filter would otherwise return everything, and a misspelt value nothing, without a word. */
function warningsAbout(list: string, known: string[], query: Query): { message: string }[] {
  const filters = Object.keys(query)
    .filter((name) => !known.includes(name))
    .map((name) => `${list} has no filter "${name}", so it was ignored. It has ${known.join(', ')}.`);
  const values = conditionsOf(list, query).flatMap(({ path, value }) => {
    const words = wordsAt(list, path);
    const unknown = [value].flat().filter((word) => words && !words.includes(word));
    return unknown.map((word) => `"${word}" is not a usual ${path}. Those are ${words?.join(', ')}.`);
  });
  return [...filters, ...values].map((message) => ({ message }));
}

/** A cursor holds the last id, after the list's latest change when the first page was read. 0.1.0's held only the id. */
const POSITION = /^(?:(\d{4}-[\d-]+T[\d:.]+Z) )?(.*)$/s;

async function readPage(
  deps: ServerDependencies,
  awaitInFlight: (integrationId: string) => Promise<void>,
  integrationId: string,
  name: string,
  query: Query,
) {
  const { db } = deps;
  const integration = await getIntegration(db, integrationId);
  const list = await openList(deps, integration, name);
  const [, pinned, after] = POSITION.exec(query.cursor ?? '') ?? [];
  if (query.cursor === undefined) await awaitInFlight(integrationId);
  const latest = pinned ?? (await findLatestChange(db, list)) ?? new Date(0).toISOString();

  const filter = {
    isPage: true,
    after,
    updatedAfter: query.updated_after,
    includeDeleted: query.include_deleted,
    ids: query.ids?.length ? query.ids : undefined,
    remoteIds: query.remote_ids?.length ? query.remote_ids : undefined,
    exposedOnly: name === 'ats_jobs' && query.exposed_only === true,
    conditions: conditionsOf(name, query),
  };
  const read = (limit: number) =>
    query.as_of
      ? readAsOf(deps, integration, list, { ...filter, limit }, query.as_of)
      : listUnified(db, list, { ...filter, limit });
  const { results, next } = await paginate(query.page_size, read, ({ id }) => `${latest} ${id}`);

  const shown = results.map(({ data }) => ({
    // A field may be omitted, or newer than the stored record.
    ...(isListName(name) ? withBlanks(UNIFIED_LISTS[name], data) : data),
    // Kombo's own records have it only on the candidate.
    ...(name === 'ats_applications' && list.isVerbatim && { source: sourceSchema.parse(data) }),
    // Pages go by id. If a later page showed a newer time, a client that keeps the highest would skip what has
    // changed on the earlier ones meanwhile.
    changed_at: [data.changed_at as string, latest].sort()[0],
  }));
  return { results: shown, next };
}

const sourceSchema = z
  .object({ candidate: z.object({ source: z.string().nullable() }) })
  .transform(({ candidate }) => candidate.source)
  .catch(null);

/** Their names in the OpenAPI document. */
const COMPONENTS = new Map(
  LIST_NAMES.map((name) => [
    name,
    UNIFIED_LISTS[name].meta({ id: `${pascalCase(name)}Record` }) as z.ZodType,
  ]),
);

export function unifiedListRoutes(app: App, deps: ServerDependencies): void {
  const awaitInFlight = inFlightWaiter(deps.db);
  async function answer(
    name: string,
    known: string[],
    headers: z.output<typeof integrationHeader>,
    query: Query,
  ) {
    const page = await readPage(deps, awaitInFlight, headers['x-integration-id'], name, query);
    return { ...success(page), warnings: warningsAbout(name, known, query) };
  }

  for (const [name, record] of COMPONENTS) {
    const querystring = querySchemaOf(name);
    const schema = {
      tags: ['Unified API'],
      operationId: `list${pascalCase(name)}`,
      summary: `List ${name
        .replace('_', ' ')
        .replaceAll('_', ' ')
        .replace(/^\w+/, (category) => category.toUpperCase())}`,
      headers: integrationHeader,
      querystring,
      response: answersWithWarnings(listOf(record)),
    };
    app.get(`/v1${pathOf(name)}`, { config: { scope: 'read' }, schema }, ({ headers, query }) =>
      answer(name, Object.keys(querystring.shape), headers, query),
    );
  }

  // A provider of your own may have lists that the model lacks.
  for (const category of ['ats', 'hris', 'lms']) {
    const schema = {
      hide: true,
      params: z.object({ list: z.string() }),
      headers: integrationHeader,
      querystring: z.looseObject({}),
    };
    app.get(`/v1/${category}/:list`, { config: { scope: 'read' }, schema }, ({ params, headers, query }) => {
      const name = `${category}_${params.list.replaceAll('-', '_')}`;
      const querySchema = querySchemaOf(name);
      return answer(name, Object.keys(querySchema.shape), headers, parseInput(querySchema, query));
    });
  }
}
