import { z } from 'zod';
import { defaultKeyFields } from '../../connectors/engine/default-key.js';
import { keyOf } from '../../core/changes/keys.js';
import { getIntegration } from '../../store/integrations.js';
import { countLiveRecords, readModel, recordIdOf } from '../../store/sync/records.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, idParams, success } from '../envelope.js';

const SAMPLE = 1000;

const previewSchema = z.array(
  z.object({
    model: z.string(),
    records: z.int(),
    sampled: z.int().describe(`The counts that follow are among the first ${SAMPLE} records`),
    rekeyed: z.int().describe('Would be removed under their id, and added under another'),
    without_key: z.int(),
    sharing_key: z.int().describe('Have the key of an earlier record'),
  }),
);
export type KeyPreview = z.output<typeof previewSchema>;

export function keyPreviewRoute(app: App, { db, catalog }: ServerDependencies): void {
  app.post(
    '/v1/integrations/:id/key-preview',
    {
      config: { scope: 'read', onlyReads: true },
      schema: {
        tags: ['Records'],
        summary: 'Show what other key fields would do to the mirrored records',
        params: idParams,
        body: z.strictObject({ key_fields: z.array(z.string().max(200)).max(50) }),
        response: answers(previewSchema),
      },
    },
    async ({ params: { id }, body: { key_fields: chosen } }) => {
      const { provider, config } = await getIntegration(db, id);
      const preview: KeyPreview = [];
      for (const model of config.models) {
        const keyFields = chosen.length > 0 ? chosen : defaultKeyFields(catalog.get(provider).models[model]);
        const records = await readModel(db, { integrationId: id, model }, SAMPLE);
        const keyed = records.flatMap(({ id: was, data }) => {
          const key = keyOf(data, keyFields);
          return key === undefined ? [] : { was, is: recordIdOf(key) };
        });
        preview.push({
          model,
          records: await countLiveRecords(db, { integrationId: id, model }),
          sampled: records.length,
          rekeyed: keyed.filter(({ was, is }) => was !== is).length,
          without_key: records.length - keyed.length,
          sharing_key: keyed.length - new Set(keyed.map(({ is }) => is)).size,
        });
      }
      return success(preview);
    },
  );
}
