import { z } from 'zod';
import { reaches } from '../../core/api-keys.js';
import { CHANGE_TYPES } from '../../core/changes/difference.js';
import { NotFoundError } from '../../core/errors.js';
import { viewSchema } from '../../core/unified/lists.js';
import { listHistory, type HistoryEntry as Entry } from '../../store/events/history.js';
import { findIntegration, getIntegration, integrationNotFound } from '../../store/integrations.js';
import type { StoredRecord } from '../../store/sync/records.js';
import { findIdAhead, searchRecords } from '../../store/sync/search-records.js';
import type { App, ServerDependencies } from '../dependencies.js';
import {
  answers,
  cursorAfter,
  flagSchema,
  idParams,
  listOf,
  pageQuery,
  paginate,
  success,
  timeSchema,
} from '../envelope.js';
import { People, personSummarySchema, type PersonSummary } from '../people.js';

export type { StoredRecord };
export type HistoryEntry = Entry & { person?: PersonSummary | null };

export const POSITION = /^\d{1,18}\.\d{1,9}$/;

const historyQuerySchema = pageQuery(POSITION)
  .extend({
    view: viewSchema.default('raw'),
    integration_id: z.string().optional(),
    model: z.string().optional(),
    record_id: z.string().optional(),
    type: z.enum(CHANGE_TYPES).optional(),
    run_id: z.guid().toLowerCase().optional(),
    since: timeSchema.optional(),
    until: timeSchema.optional(),
    with_people: flagSchema.default(false).describe('In the unified view: say whom each change is about'),
  })
  .refine(
    ({ record_id, integration_id, model }) => record_id === undefined || (integration_id && model),
    'With record_id, give integration_id and model too',
  );

export const entrySchema = z.object({
  position: z.string(),
  integration_id: z.string(),
  run_id: z.uuid(),
  event_id: z.uuid(),
  created_at: z.iso.datetime(),
  muted: z.boolean().describe("The integration's monitor kept it from being delivered in this view"),
  difference: z.unknown().describe('As in /v4/changes'),
  person: personSummarySchema.nullable().optional(),
});

const searchQuerySchema = pageQuery().extend({
  search: z.string().max(200).default('').describe('Words that must all occur in the id or the values'),
  among: z.enum(['live', 'deleted', 'held']).default('live'),
  max_scanned: z.coerce
    .number()
    .int()
    .min(1)
    .max(1_000_000)
    .optional()
    .describe('Look at only so many records. The page may then be short or empty, and still have a `next`'),
});

async function withPeople(deps: ServerDependencies, entries: Entry[]): Promise<HistoryEntry[]> {
  const named: HistoryEntry[] = [];
  let integration;
  for (const entry of entries) {
    if (integration?.id !== entry.integration_id)
      integration = await findIntegration(deps.db, entry.integration_id);
    const { model, recordId } = entry.difference;
    named.push({
      ...entry,
      person: integration && (await new People(deps, integration).ownerOf(model, recordId)),
    });
  }
  return named;
}

export function historyRoutes(app: App, deps: ServerDependencies): void {
  const { db } = deps;
  app.get(
    '/v1/history',
    {
      config: { scope: 'read', confinesItself: true },
      schema: {
        tags: ['Changes'],
        summary: 'List changes record by record, newest first',
        querystring: historyQuerySchema,
        response: answers(listOf(entrySchema)),
      },
    },
    async ({ query: { cursor, page_size, with_people, ...filter }, caller }) => {
      const { integration_id: id } = filter;
      if (id !== undefined && !reaches(caller, id)) throw integrationNotFound(id);
      if (id !== undefined) await getIntegration(db, id);
      const read = (limit: number) =>
        listHistory(db, { ...filter, among: caller.integrations }, limit, cursor);
      const { results, next } = await paginate(page_size, read, ({ position }) => position);
      return success({
        results: with_people && filter.view === 'unified' ? await withPeople(deps, results) : results,
        next,
      });
    },
  );

  app.get(
    '/v1/integrations/:id/search/:model',
    {
      config: { scope: 'read' },
      schema: {
        tags: ['Records'],
        summary: 'Search mirrored records',
        params: idParams.extend({ model: z.string() }),
        querystring: searchQuerySchema,
        response: answers(listOf(z.unknown().describe('As in the list of records'))),
      },
    },
    async ({ params: { id, model }, query: { search, among, cursor, page_size, max_scanned } }) => {
      const { models } = (await getIntegration(db, id)).config;
      if (!models.includes(model))
        throw new NotFoundError(`"${model}" is none of the models of ${id}: ${models.join(', ')}.`);
      const words = search.match(/\S+/g) ?? [];
      const key = { integrationId: id, model };
      const through = max_scanned ? await findIdAhead(db, key, cursor, max_scanned) : undefined;
      const read = (limit: number) => searchRecords(db, key, { words, among, after: cursor, through, limit });
      const { results, next } = await paginate(page_size, read, (record) => record.id);
      return success({ results, next: next ?? (through === undefined ? null : cursorAfter(through)) });
    },
  );
}
