import { mappingsOf, modelsBehind } from '../../../connectors/engine/unified.js';
import { digestOf, listRecords } from '../../../store/sync/records.js';
import { addToRun } from '../../../store/sync/runs.js';
import type { ModelSync } from '../model-sync.js';
import { updateUnified } from './update.js';

/**
 * Rebuilds from the mirror what is made of this model, after a change to the mappings, to the models that they
 * can join or to the fields that are omitted. False if it yielded first; the next call goes on from there.
 */
export async function remapIfOutdated(sync: ModelSync): Promise<boolean> {
  const { key, attempt } = sync;
  const { unified } = sync.source.provider;
  const used = new Set(mappingsOf(unified).flatMap(([list]) => modelsBehind(unified, list)));
  if (!used.has(key.model)) return true;
  const { models, omit_fields: omitted } = attempt.integration.config;
  const inputs = digestOf(
    JSON.stringify([unified?.version, models.filter((model) => used.has(model)).sort(), omitted]),
  );

  for (;;) {
    const { mapped } = sync.state;
    const after = mapped?.inputs === inputs ? mapped.resumeAfter : '';
    if (after === null) return true;
    if (attempt.shouldYield()) return false;
    await sync.commit(async (tx) => {
      const records = await listRecords(tx, key, { after, limit: 500, includeDeleted: true });
      const written = records.map(({ id, data, deleted_at }) => ({ id, data, deleted: deleted_at !== null }));
      await addToRun(tx, attempt.runId, {
        warnings: await updateUnified(tx, sync.mirror, key.model, written, new Map()),
      });
      return { mapped: { inputs, resumeAfter: records.at(-1)?.id ?? null } };
    });
  }
}
