import { z } from 'zod';
import { NotFoundError } from '../../core/errors.js';
import { getIntegration } from '../../store/integrations.js';
import type { ModelKey } from '../../store/sync/model-states.js';
import { listRecords, readRecords } from '../../store/sync/records.js';
import { EVIDENCE, listHeld } from '../../store/sync/removals.js';
import type { App, ServerDependencies } from '../dependencies.js';
import {
  answers,
  flagSchema,
  idParams,
  listOf,
  optionalBody,
  pageQuery,
  paginate,
  success,
  timeSchema,
} from '../envelope.js';

const modelParams = idParams.extend({ model: z.string() });
export const recordParams = modelParams.extend({ record_id: z.string() });

const recordSchema = z.object({
  id: z.string(),
  data: z.record(z.string(), z.unknown()),
  changed_at: z.iso.datetime(),
  deleted_at: z.iso.datetime().nullable(),
});

export function recordRoutes(app: App, { db, client }: ServerDependencies): void {
  const tags = ['Records'];

  async function modelKey({ id, model }: z.infer<typeof modelParams>): Promise<ModelKey> {
    const { models } = (await getIntegration(db, id)).config;
    if (models.includes(model)) return { integrationId: id, model };
    throw new NotFoundError(`${id} does not sync "${model}". Its models are ${models.join(', ')}.`);
  }

  app.get(
    '/v1/integrations/:id/records/:model',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List mirrored records, in order of id',
        params: modelParams,
        querystring: pageQuery().extend({
          include_deleted: flagSchema.optional(),
          updated_after: timeSchema.optional(),
        }),
        response: answers(listOf(recordSchema)),
      },
    },
    async ({ params, query }) => {
      const key = await modelKey(params);
      const filter = {
        isPage: true,
        after: query.cursor,
        includeDeleted: query.include_deleted,
        updatedAfter: query.updated_after,
      };
      const read = (limit: number) => listRecords(db, key, { ...filter, limit });
      return success(await paginate(query.page_size, read, ({ id }) => id));
    },
  );

  app.get(
    '/v1/integrations/:id/records/:model/:record_id',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'Show a record, deleted or not',
        params: recordParams,
        response: answers(recordSchema),
      },
    },
    async ({ params }) => {
      const record = (await readRecords(db, await modelKey(params), [params.record_id])).get(
        params.record_id,
      );
      if (!record)
        throw new NotFoundError(`${params.model} has no record with the id "${params.record_id}".`);
      return success(record);
    },
  );

  app.get(
    '/v1/integrations/:id/held/:model',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List the removals that the deletion guard holds',
        params: modelParams,
        querystring: pageQuery(),
        response: answers(listOf(z.object({ id: z.string(), evidence: z.enum(EVIDENCE) }))),
      },
    },
    async ({ params, query }) => {
      const key = await modelKey(params);
      const read = (limit: number) => listHeld(db, key, query.cursor ?? '', limit);
      return success(await paginate(query.page_size, read, ({ id }) => id));
    },
  );

  app.post(
    '/v1/integrations/:id/confirm',
    {
      config: { scope: 'write' },
      schema: {
        tags,
        summary: 'Let held removals and leavers go ahead',
        description:
          'The provider is listed again first. Records that have returned stay. Leavers are announced at once.',
        params: idParams,
        body: optionalBody(
          z.strictObject({
            model: z.string().optional().describe('Only the removals of this model, or `leavers`'),
            held_at: z.iso
              .datetime()
              .optional()
              .describe('The one that you read. If the hold has grown since, the answer is 409'),
          }),
        ),
        response: answers(z.object({ confirmed: z.int() })),
      },
    },
    async ({ params, body: { model, held_at: heldAt } }) => {
      const askedAt = heldAt === undefined ? undefined : new Date(heldAt);
      return success({ confirmed: await client.integrations.confirmRemovals(params.id, { model, askedAt }) });
    },
  );
}
