import { unifiedIds } from '../../connectors/engine/unified.js';
import { wholeRecordDifference, type Difference } from '../../core/changes/difference.js';
import { MINUTE } from '../../core/duration.js';
import { heldRemovalsAction, tripsGuard } from '../../core/integrations/deletion-guard.js';
import type { Listing, ModelState } from '../../core/integrations/integration.js';
import { EMPLOYEES } from '../../core/privacy/people.js';
import { allowLongQueries, type Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { confirmHeld } from '../../store/sync/employee-trackers.js';
import { deleteFiles } from '../../store/sync/files.js';
import { forgetCursors } from '../../store/sync/listing-pages.js';
import {
  countLiveRecords,
  EncodedRecord,
  readRecords,
  replaceRecords,
  type StoredRecord,
} from '../../store/sync/records.js';
import {
  approveCertain,
  cancelRemovals,
  countAbsent,
  countRepadded,
  countUnapproved,
  markHeld,
  readApproved,
  stageAbsent,
} from '../../store/sync/removals.js';
import { addToRun, warnFirst } from '../../store/sync/runs.js';
import { trackMirrored } from '../employees/track.js';
import { eraseRecords } from '../erase/people.js';
import { eraseFromPushed } from '../erase/pushed.js';
import { projectEdits } from '../projection/project-edits.js';
import type { ModelSync } from './model-sync.js';
import { deactivateRecords } from './write-records.js';

const REMOVALS_PER_TRANSACTION = 500;

/**
 * Where pages can shift, a live record can slip between two of them. So while records are absent, the list is read
 * again, until a pass finds none of them. True if another pass is due.
 */
export async function mustConfirmAbsences(sync: ModelSync, listing: Listing): Promise<boolean> {
  if (!listing.canShift || !listing.exhaustive || listing.beganEmpty) return false;
  await sync.commit(async (tx) => {
    await allowLongQueries(tx, 30 * MINUTE);
    const absent = await countAbsent(tx, sync.key);
    if (absent === 0 || absent >= (listing.absent ?? Infinity)) return { listing: { ...listing, absent } };
    await forgetCursors(tx, sync.key);
    // The listing's own bookmark would ask only for what has changed since.
    const { bookmark } = sync.state;
    return { listing: { ...listing, absent, bookmark, cursor: null, complete: false } };
  });
  return sync.state.listing?.complete === false;
}

/** At the end of a complete listing: approves the staged removals, or holds them for an operator. */
export async function judgeRemovals(
  sync: ModelSync,
  tx: Transaction,
  listing: Listing,
): Promise<ModelState['held']> {
  const { key, state, attempt } = sync;
  if (listing.exhaustive && !listing.beganEmpty && state.listing?.absent !== 0)
    await stageAbsent(tx, key, listing.rowsWithoutKey > 0 ? 'doubtful' : 'absent');
  const { total, doubtful } = await countUnapproved(tx, key);
  if (total === 0) return null;
  const repadded = sync.source.model.isSnapshot && listing.added > 0 ? await countRepadded(tx, key) : 0;
  if (repadded > 0)
    await warnFirst(tx, attempt.run.id, [
      `${key.model}: ${repadded} of the keys seem to have lost or gained leading zeros, as after saving in a spreadsheet. Each counts as one record removed and one added. Export the keys as text, as they were.`,
    ]);

  // Additions do not dilute the share, or a provider that changed every id would pass the guard.
  const ofLive = Math.max(
    total,
    Math.min((await countLiveRecords(tx, key)) - listing.added, state.held?.ofLive ?? Infinity),
  );
  const guard = attempt.integration.config.deletion_guard;
  // A confirmation covers only what the operator was shown.
  const trips = (state.isRechecking === true && guard.enabled) || tripsGuard(total, ofLive, guard, listing);
  if (!trips) await approveCertain(tx, key);
  const count = trips ? total : doubtful;
  if (count === 0) return null;

  const reason = trips
    ? `Holding the ${sync.source.model.activeField ? 'deactivation or ' : ''}removal of ${count} of the ${ofLive} records of ${key.model}.`
    : `Holding the removal of ${count} records of ${key.model}: they are missing from a listing that had rows without an id.`;
  await addToRun(tx, attempt.run.id, { held: count });
  const hasGrown = (await markHeld(tx, key)) > 0;
  if (hasGrown) {
    const action = heldRemovalsAction(key.integrationId);
    await appendEvent(tx, 'removals_held', { ...sync.about, held: count, reason, action });
  }
  return { count, ofLive, reason, grewAt: hasGrown ? Date.now() : state.held?.grewAt };
}

export async function applyApprovedRemovals(sync: ModelSync): Promise<void> {
  const { key, attempt } = sync;
  if (sync.state.isRechecking) return;
  for (let after = ''; ;) {
    const removals = await readApproved(attempt.db, key, after, REMOVALS_PER_TRANSACTION);
    const ids = removals.map(({ id }) => id);
    if (ids.length === 0) return;
    after = ids.at(-1) ?? after;

    await sync.commit(async (tx) => {
      const outside = removals.flatMap(({ id, evidence }) => (evidence === 'left_scope' ? id : []));
      const erasing = {
        tx,
        vault: attempt.deps.vault,
        projection: attempt.projection,
        runId: attempt.run.id,
      };
      if (outside.length > 0) {
        // A renamed group or a passing date takes someone out with no push of their own.
        await eraseFromPushed(tx, erasing.vault, erasing.projection, { model: key.model, ids: outside });
        await eraseRecords(erasing, new Map([[key.model, outside]]), 'left_scope');
      }
      const records = await readRecords(tx, key, ids);
      const deleted: EncodedRecord[] = [];
      const differences: Difference[] = [];
      const inactive = removals.filter(
        ({ id, evidence }) => evidence === 'deactivated' && records.get(id)?.deleted_at === null,
      );
      if (inactive.length > 0) await deactivate(sync, tx, inactive, records);
      for (const { id, evidence, tombstone } of removals) {
        const record = records.get(id);
        if (record?.deleted_at !== null || evidence === 'deactivated') continue;
        deleted.push(new EncodedRecord(id, tombstone ?? record.data, true));
        differences.push(wholeRecordDifference('removed', { model: key.model, recordId: id }, record.data));
      }
      await replaceRecords(tx, key, deleted);
      if (deleted.length > 0) await sync.noteWritten(tx);
      const warnings = await projectEdits(tx, sync.attempt, key.model, deleted, records);
      await trackMirrored(sync, tx, deleted, records);
      if (sync.source.model.file) await deleteFiles(tx, key, ids);
      await cancelRemovals(tx, key, ids);
      await sync.logChanges(tx, differences);
      await addToRun(tx, attempt.run.id, { removed: deleted.length + outside.length, warnings });
    });
  }
}

async function deactivate(
  sync: ModelSync,
  tx: Transaction,
  approved: { id: string; held: boolean }[],
  records: ReadonlyMap<string, StoredRecord>,
): Promise<void> {
  const { integrationId } = sync.key;
  const tally = await deactivateRecords(
    sync,
    tx,
    approved.flatMap(({ id }) => records.get(id) ?? []),
  );
  await addToRun(tx, sync.attempt.run.id, tally);
  // An operator has confirmed these, and is not asked again about their events.
  const idOf = unifiedIds(integrationId);
  await confirmHeld(
    tx,
    integrationId,
    approved.flatMap(({ id, held }) => (held ? idOf(EMPLOYEES, id) : [])),
  );
}
