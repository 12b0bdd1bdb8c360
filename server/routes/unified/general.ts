/** Kombo's routes that belong to no category. */
import { z } from 'zod';
import type { App, ServerDependencies } from '../../dependencies.js';
import { answers, idParams, optionalBody, success } from '../../envelope.js';
import { toolOf, toolSchema } from './coverage.js';
import { integrationHeader } from './open-list.js';

const syncType = z.enum(['FULL', 'DELTA']);

export function generalRoutes(app: App, { client, catalog }: ServerDependencies): void {
  const tags = ['Unified API'];
  const { integrations } = client;

  app.get(
    '/v1/check-api-key',
    {
      config: { scope: 'any key', confinesItself: true },
      schema: {
        tags,
        summary: 'Check that the API key works',
        response: answers(z.object({ environment_id: z.string(), customer_id: z.string() })),
      },
    },
    () => success({ environment_id: 'syncline', customer_id: 'syncline' }),
  );

  app.post(
    '/v1/force-sync',
    {
      config: { scope: 'write' },
      schema: {
        tags,
        summary: 'Start a sync',
        headers: integrationHeader,
        body: optionalBody(z.object({ type: syncType.nullish() })),
        response: answers(
          z.object({
            already_queued: z
              .literal(false)
              .describe('Each call gets a run that begins after it. Those that wait share one'),
            sync_id: z.string().describe("The request's id"),
            type: syncType,
          }),
        ),
      },
    },
    async ({ headers, body }) => {
      const type = body.type ?? 'FULL';
      const requestId = await integrations.sync(headers['x-integration-id'], { full: type === 'FULL' });
      return success({ already_queued: false as const, sync_id: requestId, type });
    },
  );

  app.put(
    '/v1/integrations/:id/enabled',
    {
      config: { scope: 'write' },
      schema: {
        tags,
        summary: 'Pause or resume an integration',
        params: idParams,
        body: z.object({ value: z.boolean() }),
        response: answers(z.object({})),
      },
    },
    async ({ params, body }) => {
      await integrations.setPaused(params.id, !body.value);
      return success({});
    },
  );

  app.get(
    '/v1/tools/:category',
    {
      config: { scope: 'any key', confinesItself: true },
      schema: {
        tags,
        summary: "List the providers that have a category's lists, with what each reads and writes",
        params: z.object({ category: z.enum(['ats', 'hris', 'lms', 'assessment']) }),
        response: answers(z.object({ tools: z.array(toolSchema) })),
      },
    },
    ({ params: { category } }) => {
      const tools = catalog.providers.map((provider) => toolOf(provider, category));
      const reads = ({ coverage }: (typeof tools)[number]) =>
        coverage.read_models.some(({ coverage_status }) => coverage_status === 'SUPPORTED');
      return success({ tools: tools.filter(reads) });
    },
  );
}
