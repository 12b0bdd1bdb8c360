import { z } from 'zod';
import { MAX_FEED_BYTES } from '../../connectors/providers/feed/settings.js';
import { ConflictError, InputError } from '../../core/errors.js';
import { parseInput } from '../../core/validation.js';
import { getIntegration } from '../../store/integrations.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';
import { storeUpload } from '../privacy/uploads.js';

const uploadedSchema = z.object({
  rows: z.int(),
  warnings: z.array(z.string()),
  request_id: z
    .string()
    .describe('Of the sync that follows, for GET /v1/integrations/{id}/sync/{request_id}'),
});
export type Uploaded = z.output<typeof uploadedSchema>;

export function uploadRoutes(app: App, deps: ServerDependencies): void {
  const { db, catalog, client } = deps;
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) => done(null, body));

  app.put(
    '/v1/integrations/:id/file',
    {
      config: { scope: 'write' },
      bodyLimit: MAX_FEED_BYTES,
      schema: {
        tags: ['Integrations'],
        summary: 'Send the whole list to a feed that has no URL',
        description:
          'The body is the file itself, in any format that a feed reads. One that cannot be read changes nothing.',
        params: idParams,
        querystring: z.object({
          name: z.string().optional().describe("The file's name, as a hint at its format"),
        }),
        response: answers(uploadedSchema),
      },
    },
    async ({ params: { id }, query: { name }, headers, body }) => {
      const integration = await getIntegration(db, id);
      const provider = catalog.get(integration.provider);
      const settings =
        provider.uploads && parseInput(provider.settings, integration.config.settings, 'settings');
      if (!settings || !provider.uploads?.areTaken(settings))
        throw new ConflictError(
          `${id} fetches its data itself. Only a feed without settings.url takes files.`,
        );
      const contentType = headers['content-type'];
      if (contentType?.startsWith('multipart/'))
        throw new InputError(
          'Send the file itself as the body, and not as a form. With curl, use --data-binary @FILE.',
        );

      const bytes = Buffer.isBuffer(body) ? body : Buffer.alloc(0);
      const {
        rows,
        isTable,
        keyFields,
        warnings = [],
      } = await provider.uploads.read({ bytes, name, contentType }, settings);
      const requestId = await client.integrations.upload(id, (tx, claimed) =>
        storeUpload(deps, tx, claimed, { rows, isTable, keyFields, warnings }),
      );
      return success({ rows: rows.length, warnings, request_id: requestId });
    },
  );
}
