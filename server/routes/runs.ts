import { z } from 'zod';
import { NotFoundError } from '../../core/errors.js';
import { runSchema } from '../../core/integrations/runs.js';
import { getIntegration } from '../../store/integrations.js';
import { findRun, listRuns } from '../../store/sync/runs.js';
import type { App, ServerDependencies } from '../dependencies.js';
import {
  answers,
  idParams,
  listOf,
  optionalBody,
  pageQuery,
  paginate,
  SEQUENCE_NUMBER,
  success,
} from '../envelope.js';
import { ApiError } from '../errors.js';

const syncBodySchema = z.strictObject({
  full: z.boolean().default(false).describe('Fetch everything, not only what has changed'),
  wait: z.boolean().default(false).describe('Answer with the finished run'),
});
const requestSchema = z.object({
  request_id: z.string(),
  run: runSchema.nullable().describe('Null until it begins'),
});

export function runRoutes(app: App, { db, client: { integrations } }: ServerDependencies): void {
  const tags = ['Runs'];

  app.post(
    '/v1/integrations/:id/sync',
    {
      config: { scope: 'write' },
      schema: {
        tags,
        summary: 'Sync now',
        params: idParams,
        body: optionalBody(syncBodySchema),
        response: answers(z.union([runSchema, requestSchema])),
      },
    },
    async ({ params: { id }, body: { full, wait }, visit: { signal } }) => {
      if (!wait) return success({ request_id: await integrations.sync(id, { full }), run: null });
      try {
        return success(await integrations.syncAndWait(id, { full, signal }));
      } catch (error) {
        if (!signal.aborted) throw error;
        throw new ApiError(
          503,
          null,
          'The server is shutting down. The sync is stored and goes on; look it up in the runs.',
        );
      }
    },
  );

  app.get(
    '/v1/integrations/:id/sync/:request_id',
    {
      config: { scope: ['read', 'write'] },
      schema: {
        tags,
        summary: 'Follow a sync that was asked for',
        params: idParams.extend({ request_id: z.string().regex(SEQUENCE_NUMBER) }),
        response: answers(requestSchema),
      },
    },
    async ({ params: { id, request_id } }) =>
      success({ request_id, run: (await integrations.runOf(id, request_id)) ?? null }),
  );

  app.get(
    '/v1/integrations/:id/runs',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'List runs, newest first',
        params: idParams,
        querystring: pageQuery(SEQUENCE_NUMBER),
        response: answers(listOf(runSchema)),
      },
    },
    async ({ params: { id }, query }) => {
      await getIntegration(db, id);
      const read = (limit: number) => listRuns(db, id, limit, query.cursor);
      const { results, next } = await paginate(query.page_size, read, ({ seq }) => seq);
      return success({ results: results.map(({ seq, ...run }) => run), next });
    },
  );

  app.get(
    '/v1/integrations/:id/runs/:run_id',
    {
      config: { scope: 'read' },
      schema: {
        tags,
        summary: 'Show a run',
        params: idParams.extend({ run_id: z.uuid() }),
        response: answers(runSchema),
      },
    },
    async ({ params: { id, run_id } }) => {
      await getIntegration(db, id);
      const run = await findRun(db, id, run_id);
      if (!run) throw new NotFoundError(`${id} has no run ${run_id}. It may be past the retention period.`);
      return success(run);
    },
  );
}
