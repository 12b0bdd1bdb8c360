/** See core/changes/former-reading.ts. */
import type { Page } from '../../connectors/engine/provider.js';
import { listsMadeOf } from '../../connectors/engine/unified.js';
import { areIdentical } from '../../core/changes/equality.js';
import { corrected, type Misreadings } from '../../core/changes/former-reading.js';
import type { Transaction } from '../../store/database.js';
import { findFormerKeys } from '../../store/sync/former-keys.js';
import { EncodedRecord, readRecords, replaceRecords } from '../../store/sync/records.js';
import { storedMirror } from '../../store/sync/stored-mirror.js';
import { build } from '../projection/build.js';
import { saveBuilt } from '../projection/save.js';
import { keyFieldsOf } from './identify-snapshot.js';
import type { ModelSync } from './model-sync.js';

/** Before a listing's first row gets its id. */
export async function keepFormerIds(sync: ModelSync, page: Page): Promise<void> {
  const { attempt, key, state } = sync;
  const formerKeys = await findFormerKeys(attempt.db, key, state, keyFieldsOf(sync, page), page.misread);
  if (formerKeys === state.formerKeys) return;
  await sync.commit(() => Promise.resolve({ formerKeys }));
  for (const planned of attempt.projection.models)
    if (planned.model === key.model) planned.formerKeys = formerKeys;
}

/** Puts right what was misread of these records, and rebuilds them as a new mapping would. What then differs is an edit. */
export async function correctMirror(
  { key, attempt: { projection }, unified }: ModelSync,
  tx: Transaction,
  records: readonly EncodedRecord[],
  misread: Misreadings,
): Promise<void> {
  const stored = await readRecords(
    tx,
    key,
    records.map(({ id }) => id),
  );
  const corrections = records.flatMap(({ id, data }) => {
    const before = stored.get(id);
    if (before?.deleted_at !== null) return [];
    const right = corrected(before.data, data, misread);
    return areIdentical(right, before.data) ? [] : new EncodedRecord(id, right, false);
  });
  await replaceRecords(tx, key, corrections);
  const sources = corrections.map(({ id, data }) => ({ id, data, deleted_at: null }));
  const mirror = storedMirror(tx, key.integrationId);
  for (const list of listsMadeOf(unified, key.model))
    await saveBuilt(tx, projection, await build(tx, mirror, projection, { list, sources, cause: 'mapping' }));
}
