import { z } from 'zod';
import { summarize } from '../../core/describe-event.js';
import { DAY } from '../../core/duration.js';
import { InputError, NotFoundError } from '../../core/errors.js';
import { differenceSchema } from '../../core/event-schemas.js';
import { recordsAfter } from '../../core/events.js';
import { integrationIdSchema } from '../../core/integrations/config.js';
import { commaListSchema } from '../../core/schemas.js';
import { viewSchema } from '../../core/unified/lists.js';
import { changeCounter, listChangeEvents, type ChangeEvent } from '../../store/events/changes.js';
import { visibleAmong } from '../access/rights.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { SEQUENCE_NUMBER, timeSchema } from '../envelope.js';

const changeSchema = z.object({
  id: z.uuid(),
  workflowId: z.string().describe("The integration's id"),
  runId: z.uuid(),
  model: z.string(),
  data: z.array(z.record(z.string(), z.unknown())).describe('The added and changed records, as they now are'),
  dataPending: z.literal(false),
  differences: z.array(differenceSchema),
  differencesCounts: z.object({ added: z.int(), changed: z.int(), removed: z.int() }),
  summary: z.string(),
  createdAt: z.iso.datetime(),
  _cursor: z.string(),
});
type Change = z.infer<typeof changeSchema>;

const listQuerySchema = z.object({
  view: viewSchema.default('raw').describe("Changes to the provider's own records, or to the unified ones"),
  workflowIds: commaListSchema.pipe(z.array(integrationIdSchema)).optional(),
  startDate: timeSchema.optional().describe('Inclusive'),
  endDate: z
    .preprocess(toEndOfDay, timeSchema)
    .optional()
    .describe('Inclusive. A bare date includes that whole day'),
  skip: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(250).default(25),
  exclude: commaListSchema
    .optional()
    .describe('Fields to leave out of each change, such as data,differences'),
  order: z.enum(['asc', 'desc']).default('desc'),
  cursor: z
    .string()
    .regex(SEQUENCE_NUMBER, 'Send the `_cursor` of a change')
    .optional()
    .describe('Continues after this change. Unlike `skip`, it is as fast on the last page as on the first'),
});

function toEndOfDay(text: unknown): unknown {
  const date = z.iso.date().safeParse(text);
  return date.success ? new Date(Date.parse(date.data) + DAY - 1).toISOString() : text;
}

function toChange({ id, seq, createdAt, payload, counts, differences }: ChangeEvent): Change {
  const { workflowId, runId, model } = payload;
  return {
    id,
    workflowId,
    runId,
    model,
    data: recordsAfter(differences),
    dataPending: false,
    differences,
    differencesCounts: counts,
    summary: `${summarize(counts)} in ${model}`,
    createdAt,
    _cursor: seq,
  };
}

export function changeRoutes(app: App, { db }: ServerDependencies): void {
  const countChanges = changeCounter(db);
  const tags = ['Changes'];
  const config = { scope: 'read', confinesItself: true, takesToken: true } as const;

  app.get(
    '/v4/changes',
    {
      config,
      schema: {
        tags,
        summary: 'List changes, newest first',
        querystring: listQuerySchema,
        response: {
          200: z.object({
            timestamp: z.iso.datetime(),
            changesCount: z.int(),
            changes: z.array(changeSchema.partial()),
            pagination: z.object({
              totalCount: z.int(),
              page: z.int(),
              totalPages: z.int(),
              limit: z.int().describe('Lower than asked for, if the page reached its limit in bytes'),
            }),
          }),
        },
      },
    },
    async (request) => {
      const { query } = request;
      const { workflowIds, startDate, endDate, skip, limit, exclude = [], order, cursor } = query;
      if (startDate && endDate && startDate > endDate)
        throw new InputError('startDate is after endDate. Swap them.');
      const filter = {
        view: query.view,
        integrationIds: visibleAmong(request, workflowIds),
        from: startDate,
        until: endDate,
      };
      const withDifferences = !(exclude.includes('data') && exclude.includes('differences'));
      const [events, totalCount] = await Promise.all([
        listChangeEvents(db, filter, { limit, skip, cursor, oldestFirst: order === 'asc', withDifferences }),
        countChanges(filter),
      ]);
      const pageSize = events.at(-1)?.fillsPage ? events.length : limit;
      const withoutExcluded = (change: Change) =>
        Object.fromEntries(Object.entries(change).filter(([field]) => !exclude.includes(field)));
      return {
        timestamp: new Date().toISOString(),
        changesCount: totalCount,
        changes: events.map(toChange).map(withoutExcluded),
        pagination: {
          totalCount,
          page: Math.floor(skip / pageSize) + 1,
          totalPages: Math.ceil(totalCount / pageSize),
          limit: pageSize,
        },
      };
    },
  );

  app.get(
    '/v4/changes/:changeId',
    {
      config,
      schema: {
        tags,
        summary: 'Show a change',
        params: z.object({ changeId: z.guid() }),
        response: { 200: changeSchema },
      },
    },
    async ({ params: { changeId }, caller }) => {
      const [event] = await listChangeEvents(
        db,
        { id: changeId, integrationIds: caller.integrations },
        { limit: 1 },
      );
      if (!event)
        throw new NotFoundError(`No change has the id ${changeId}. It may be past the retention period.`);
      return toChange(event);
    },
  );
}
