import { z } from 'zod';
import { commaListSchema } from '../../../core/schemas.js';
import { LIST_FILTERS, type Condition, type Test } from '../../../core/unified/lists.js';
import { parseInput } from '../../../core/validation.js';
import { getIntegration } from '../../../store/integrations.js';
import { awaitPageInFlight, listUnified } from '../../../store/sync/unified.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, flagSchema, listOf, pageQuery, paginate, success, timeSchema } from '../../envelope.js';
import { integrationHeader, openList } from './open-list.js';

const jsonObjectSchema = z.string().refine((text) => {
  try {
    return z.record(z.string(), z.unknown()).safeParse(JSON.parse(text)).success;
  } catch {
    return false;
  }
}, 'Give a JSON object, such as {"team":"Sales"}');

/** A repeated parameter counts as one list. */
const listSchema = z.preprocess((value) => [value].flat().join(), commaListSchema);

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

const querySchema = pageQuery()
  .extend({
    updated_after: timeSchema.optional().describe('Also sees edits to nested records'),
    include_deleted: flagSchema.optional(),
    ids: listSchema.optional(),
    remote_ids: listSchema.optional(),
    exposed_only: flagSchema.optional().describe('Of jobs'),
  })
  .loose();

function conditionsOf(list: string, query: Record<string, unknown>): Condition[] {
  return Object.entries(LIST_FILTERS[list] ?? {}).flatMap(([name, [test, path]]) =>
    query[name] ? { test, path, value: parseInput(VALUES[test], query[name], name) } : [],
  );
}

function describeFilters(category: string): string {
  const lists = Object.entries(LIST_FILTERS).filter(([list]) => list.startsWith(category));
  const lines = lists.map(
    ([list, filters]) =>
      `- ${list.slice(category.length + 1).replaceAll('_', '-')}: ${Object.keys(filters).join(', ')}`,
  );
  return `Further filters, by list:\n\n${lines.join('\n')}`;
}

export function unifiedListRoutes(app: App, deps: ServerDependencies): void {
  const { db } = deps;
  for (const category of ['ats', 'hris', 'lms']) {
    app.get(
      `/v1/${category}/:list`,
      {
        schema: {
          tags: ['Unified API'],
          summary: `List ${category.toUpperCase()} records from the mirror, in Kombo's shapes`,
          description: describeFilters(category),
          params: z.object({ list: z.string() }),
          headers: integrationHeader,
          querystring: querySchema,
          response: answers(listOf(z.record(z.string(), z.unknown()))),
        },
      },
      async ({ params, headers, query }) => {
        const name = `${category}_${params.list.replaceAll('-', '_')}`;
        const list = await openList(deps, await getIntegration(db, headers['x-integration-id']), name);
        const filter = {
          after: query.cursor,
          updatedAfter: query.updated_after,
          includeDeleted: query.include_deleted,
          ids: query.ids?.length ? query.ids : undefined,
          remoteIds: query.remote_ids?.length ? query.remote_ids : undefined,
          exposedOnly: name === 'ats_jobs' && query.exposed_only,
          conditions: conditionsOf(name, query),
        };
        if (query.cursor === undefined) await awaitPageInFlight(db, list.integrationId);
        const read = (limit: number) => listUnified(db, list, { ...filter, limit });
        const { results, next } = await paginate(query.page_size, read, ({ id }) => id);
        return success({ results: results.map(({ data }) => data), next });
      },
    );
  }
}
