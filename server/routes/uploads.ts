import { z } from 'zod';
import { ConflictError, InputError } from '../../core/errors.js';
import { closing, countOf } from '../../core/parts.js';
import { parseInput } from '../../core/validation.js';
import { getIntegration } from '../../store/integrations.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';
import { storeUpload } from '../privacy/uploads.js';
import { takeFiles, withUploadedFile } from '../uploaded-file.js';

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
  takeFiles(app);

  app.put(
    '/v1/integrations/:id/file',
    {
      config: { scope: 'write' },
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
    async (request) => {
      const { id } = request.params;
      const integration = await getIntegration(db, id);
      const { uploads, settings: schema } = catalog.get(integration.provider);
      const settings = uploads && parseInput(schema, integration.config.settings, 'settings');
      if (!settings || !uploads.areTaken(settings))
        throw new ConflictError(
          `${id} fetches its data itself. Only a feed without settings.url takes files.`,
        );
      const contentType = request.headers['content-type'];
      if (contentType?.startsWith('multipart/'))
        throw new InputError(
          'Send the file itself as the body, and not as a form. With curl, use --data-binary @FILE.',
        );

      const page = await withUploadedFile(request, (file) =>
        uploads.read(Object.assign(file, { contentType }), settings),
      );
      const requestId = await closing(page, () =>
        client.integrations.upload(id, (tx, claimed) => storeUpload(deps, tx, claimed, page)),
      );
      return success({ rows: countOf(page), warnings: page.warnings ?? [], request_id: requestId });
    },
  );
}
