import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { promptly } from '../../client/temporal.js';
import { SECOND } from '../../core/duration.js';
import type { App, ServerDependencies } from '../dependencies.js';

const readinessSchema = z.object({ postgres: z.boolean(), temporal: z.boolean() });
const READINESS_WAIT_MS = 5 * SECOND;

async function rejectAfter(ms: number): Promise<never> {
  await sleep(ms, undefined, { ref: false });
  throw new Error('No answer in time');
}

export function healthRoutes(app: App, { db, client }: ServerDependencies): void {
  const config = { open: true, lane: 'none' } as const;
  const schema = { tags: ['Health'], security: [] };

  app.get('/healthz', { config, schema: { ...schema, summary: 'The process is alive' } }, () => ({
    status: 'ok',
  }));

  app.get(
    '/readyz',
    {
      config,
      schema: {
        ...schema,
        summary: 'Postgres and Temporal answer, and the server is not stopping',
        response: { 200: readinessSchema, 503: readinessSchema },
      },
    },
    async (_request, reply) => {
      const { temporal } = client.context;
      const [postgres, namespace] = await Promise.allSettled([
        Promise.race([db.query('select'), rejectAfter(READINESS_WAIT_MS)]),
        promptly(temporal, () =>
          temporal.workflowService.describeNamespace({ namespace: temporal.options.namespace }),
        ),
      ]);
      const readiness = {
        postgres: postgres.status === 'fulfilled',
        temporal: namespace.status === 'fulfilled',
      };
      const isReady = readiness.postgres && readiness.temporal && !app.isDraining();
      return reply.code(isReady ? 200 : 503).send(readiness);
    },
  );
}
