import { Readable } from 'node:stream';
import { isFileOmitted, openFile } from '../../connectors/engine/download.js';
import { NotFoundError } from '../../core/errors.js';
import { policyIn } from '../../core/privacy/adopt.js';
import { getIntegration } from '../../store/integrations.js';
import { findFile, readChunks } from '../../store/sync/files.js';
import { readRecords } from '../../store/sync/records.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { asApiError, openProvider } from '../provider-access.js';
import { recordParams } from './records.js';

function asAttachment(name: string): string {
  const encoded = [...Buffer.from(name)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('');
  return `attachment; filename="${name.replace(/[^\w. -]/g, '_')}"; filename*=UTF-8''${encoded}`;
}

export function fileRoutes(app: App, deps: ServerDependencies): void {
  const { db } = deps;

  app.get(
    '/v1/integrations/:id/records/:model/:record_id/file',
    {
      config: { scope: 'read' },
      schema: {
        tags: ['Records'],
        summary: 'Download an attachment, from Postgres or else from the provider',
        params: recordParams,
      },
    },
    async ({ params }, reply) => {
      const integration = await getIntegration(db, params.id);
      const { provider, api, settings } = openProvider(deps, integration);
      const key = { integrationId: params.id, model: params.model };
      const record = (await readRecords(db, key, [params.record_id])).get(params.record_id);
      const model = record && provider.models[params.model];
      if (!model?.file || record?.deleted_at !== null)
        throw new NotFoundError(
          `${params.model} has no live record "${params.record_id}" that stands for a file.`,
        );

      const stored = await findFile(db, key, record.id);
      if (!stored && isFileOmitted(model, record.data, policyIn(integration)))
        throw new NotFoundError(
          `omit_fields or keep_fields leaves out the link to this file, so the file is not served either.`,
        );
      const { contentType, body } = stored
        ? { ...stored, body: Readable.from(readChunks(db, key, record.id, stored), { objectMode: false }) }
        : await openFile({ api, settings, model }, record).catch(asApiError);
      if (stored) void reply.header('content-length', stored.size);
      return reply
        .type(contentType)
        .header('content-disposition', asAttachment(model.file.of(record.data)?.name ?? record.id))
        .send(body);
    },
  );
}
