import { z } from 'zod';
import { apiKeySchema, newApiKeySchema } from '../../core/api-keys.js';
import { createApiKey, listApiKeys, revokeApiKey } from '../../store/access/api-keys.js';
import { countStaleSecrets, resealSecrets } from '../../store/access/key-rotation.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, listOf, success } from '../envelope.js';

export function keyRoutes(app: App, { db, vault }: ServerDependencies): void {
  const tags = ['Access'];

  app.post(
    '/v1/keys',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Make a named API key',
        body: newApiKeySchema,
        response: answers(apiKeySchema.extend({ key: z.string().describe('Shown only now') })),
      },
    },
    async ({ body }) => success(await createApiKey(db, body)),
  );

  app.get(
    '/v1/keys',
    {
      config: { scope: 'admin' },
      schema: { tags, summary: 'List API keys', response: answers(listOf(apiKeySchema)) },
    },
    async () => success({ results: await listApiKeys(db), next: null }),
  );

  app.delete(
    '/v1/keys/:id',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Revoke a key by id or name, with its sessions and sockets',
        params: idParams,
        response: answers(apiKeySchema),
      },
    },
    async ({ params }) => success(await revokeApiKey(db, params.id)),
  );

  app.post(
    '/v1/encryption/reseal',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Encrypt every stored secret under the current SYNCLINE_ENCRYPTION_KEY',
        response: answers(
          z.object({
            resealed: z.int(),
            stale: z.int().describe('Still under another key'),
            unreadable: z.int(),
          }),
        ),
      },
    },
    async () =>
      success({ resealed: await resealSecrets(db, vault), ...(await countStaleSecrets(db, vault)) }),
  );
}
