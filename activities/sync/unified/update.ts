import {
  mappingsOf,
  unifiedIds,
  unifiedListOf,
  viewsIn,
  type Mapping,
} from '../../../connectors/engine/unified.js';
import { batches } from '../../../core/batches.js';
import type { Transaction } from '../../../store/database.js';
import { reviewLinks } from '../../../store/jobs/job-links.js';
import type { EncodedRecord, StoredRecord } from '../../../store/sync/records.js';
import { replaceReferences } from '../../../store/sync/references.js';
import { saveUnified, type UnifiedRecord } from '../../../store/sync/unified.js';
import type { ModelSync } from '../model-sync.js';
import { idsIn, Joins, type Edit } from './joins.js';

const RECORDS_PER_BUILD = 500;

type Written = Pick<EncodedRecord, 'id' | 'data' | 'deleted'>;

/**
 * Rebuilds the unified records that show the written ones, in the same transaction: whoever hears of a change
 * finds it in the unified API. Returns warnings.
 */
export async function updateUnified(
  sync: ModelSync,
  tx: Transaction,
  written: readonly Written[],
  previous: ReadonlyMap<string, StoredRecord>,
): Promise<string[]> {
  const { key, source, attempt } = sync;
  const { unified } = source.provider;
  if (written.length === 0) return [];
  if (unified?.lists[key.model] === 'verbatim' && key.model === 'ats_jobs')
    await reviewLinks(
      tx,
      attempt.integration,
      unifiedListOf(unified, key.integrationId, 'ats_jobs'),
      written.map(({ id }) => id),
    );
  const mappings = mappingsOf(unified);
  if (mappings.length === 0) return [];

  await indexReferences(sync, tx, written);
  const joins = new Joins(tx, key.integrationId, attempt.integration.config.models);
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
    const list = unifiedListOf(unified, key.integrationId, name);
    for (const ids of batches(await joins.affected(mapping.view, key.model, edits), {
      count: RECORDS_PER_BUILD,
    })) {
      const { records, unmapped } = await build(sync, joins, name, mapping, ids);
      const changed = await saveUnified(tx, list, records);
      if (name === 'ats_jobs' && changed.length > 0)
        await reviewLinks(tx, attempt.integration, list, changed);
      warnings.push(
        ...unmapped.map(
          (id) => `${mapping.view.model}: ${id} is mirrored, but does not fit the mapping to ${name}.`,
        ),
      );
    }
  }
  return warnings;
}

async function build({ key }: ModelSync, joins: Joins, list: string, mapping: Mapping, ids: string[]) {
  const idOf = unifiedIds(key.integrationId);
  const sources = await joins.read(mapping.view.model, ids);
  const rows = await joins.rowsOf(mapping.view, sources);
  const records: UnifiedRecord[] = [];
  const unmapped: string[] = [];
  for (const { id: remoteId, deleted_at: deletedAt } of sources) {
    const id = idOf(list, remoteId);
    const fields = tryMapping(mapping, rows.get(remoteId), idOf);
    if (fields) records.push({ id, data: { ...fields, id }, deletedAt });
    else unmapped.push(remoteId);
  }
  return { records, unmapped };
}

/** One odd record must not stop the mirror. */
function tryMapping(mapping: Mapping, ...[row, idOf]: Parameters<Mapping['map']>): object | undefined {
  try {
    return row ? mapping.map(row, idOf) : undefined;
  } catch {
    return undefined;
  }
}

async function indexReferences(
  { key, source }: ModelSync,
  tx: Transaction,
  written: readonly Written[],
): Promise<void> {
  const views = mappingsOf(source.provider.unified).flatMap(([, { view }]) => viewsIn(view));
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
