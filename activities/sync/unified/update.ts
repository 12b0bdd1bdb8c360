import { mappingsOf, unifiedListOf, viewsIn } from '../../../connectors/engine/unified.js';
import { batches } from '../../../core/batches.js';
import type { Transaction } from '../../../store/database.js';
import { reviewLinks } from '../../../store/jobs/job-links.js';
import type { EncodedRecord, StoredRecord } from '../../../store/sync/records.js';
import { replaceReferences } from '../../../store/sync/references.js';
import { rebuild, RECORDS_PER_BUILD, type Mirror } from './build.js';
import { idsIn, Joins, remembering, storedMirror, type Edit } from './joins.js';

type Written = Pick<EncodedRecord, 'id' | 'data' | 'deleted'>;

/**
 * Rebuilds the unified records that show the written ones, in the same transaction: whoever hears of a change
 * finds it in the unified API. Returns warnings.
 */
export async function updateUnified(
  tx: Transaction,
  mirror: Mirror,
  model: string,
  written: readonly Written[],
  previous: ReadonlyMap<string, StoredRecord>,
): Promise<string[]> {
  const { integration, unified } = mirror;
  if (written.length === 0) return [];
  if (unified?.lists[model] === 'verbatim' && model === 'ats_jobs')
    await reviewLinks(
      tx,
      integration,
      unifiedListOf(unified, integration.id, 'ats_jobs'),
      written.map(({ id }) => id),
    );
  const mappings = mappingsOf(unified);
  if (mappings.length === 0) return [];

  await indexReferences(tx, mirror, model, written);
  const stored = remembering(storedMirror(tx, integration));
  const joins = new Joins(stored);
  const edits = written.map((after): Edit => {
    const before = previous.get(after.id);
    return {
      id: after.id,
      after,
      before: before && { data: before.data, deleted: before.deleted_at !== null },
    };
  });
  const warnings: string[] = [];
  for (const [name, mapping] of mappings) {
    if (mirror.isBuiltLater?.(mapping.view.model)) continue;
    const affected = await joins.affected(mapping.view, model, edits);
    for (const ids of batches(affected, { count: RECORDS_PER_BUILD }))
      warnings.push(...(await rebuild(tx, mirror, [name, mapping], ids, stored)).warnings);
  }
  return warnings;
}

export async function indexReferences(
  tx: Transaction,
  { integration, unified }: Mirror,
  model: string,
  written: readonly Omit<Written, 'deleted'>[],
): Promise<void> {
  const key = { integrationId: integration.id, model };
  const views = mappingsOf(unified).flatMap(([, { view }]) => viewsIn(view));
  const fields = new Set<string>();
  for (const view of views)
    for (const { kind, field, view: joined } of Object.values(view.joins))
      if (kind !== 'all' && (kind === 'many' ? joined : view).model === key.model) fields.add(field);
  if (fields.size === 0) return;
  const references = written.flatMap(({ id, data }) =>
    [...fields].flatMap((field) => idsIn(data, field).map((targetId) => ({ recordId: id, field, targetId }))),
  );
  await replaceReferences(
    tx,
    key,
    written.map(({ id }) => id),
    references,
  );
}
