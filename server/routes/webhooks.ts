import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import type { InboundWebhook } from '../../connectors/engine/provider.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, success } from '../envelope.js';
import { receiveWebhook } from '../receive-webhook.js';

function inbound({ body, headers }: FastifyRequest): InboundWebhook {
  return {
    body: Buffer.isBuffer(body) ? body : Buffer.alloc(0),
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, value?.toString()])),
  };
}

export function webhookRoutes(app: App, deps: ServerDependencies): void {
  // Signatures cover the bytes as they were sent.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  function customerIn(request: FastifyRequest): string | undefined {
    const { provider, id } = request.params as { provider: string; id?: string };
    return id ?? deps.catalog.find(provider)?.webhooks?.read(inbound(request))?.accountId;
  }

  const provider = z.string();
  const routes = [
    ['/webhooks/:provider', 'Receive a webhook that names its customer', z.object({ provider })],
    [
      '/webhooks/:provider/:id',
      'Receive a webhook for one integration',
      z.object({ provider, id: z.string() }),
    ],
  ] as const;
  for (const [path, summary, params] of routes) {
    app.post(
      path,
      {
        config: { open: true, lane: 'inbound', customerIn, isNamedInBody: true },
        bodyLimit: 5 * 2 ** 20,
        schema: { tags: ['Webhooks'], summary, security: [], params, response: answers(z.object({})) },
      },
      async (request) => {
        await receiveWebhook(deps, request.params, inbound(request));
        return success({});
      },
    );
  }
}
