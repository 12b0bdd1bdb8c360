import { areIdentical } from '../../core/changes/equality.js';
import { withoutPaths } from '../../core/changes/field-paths.js';
import { omitFromDifference } from '../../core/changes/omit.js';
import { readDifferencesOf, replaceDifferences } from '../../store/events/changes.js';
import { EncodedRecord, listRecords, replaceRecords } from '../../store/sync/records.js';
import { forgetTombstoneData } from '../../store/sync/removals.js';
import { addToRun } from '../../store/sync/runs.js';
import type { ModelSync } from './model-sync.js';

/** Erases newly omitted fields from what is stored already: records, deleted ones too, and their history. */
export async function scrubOmittedFields(sync: ModelSync): Promise<void> {
  const { key, omitted, attempt } = sync;
  for (let after: string | undefined; sync.state.needsScrub;) {
    await sync.commit(async (tx) => {
      const records = await listRecords(tx, key, { after, limit: 250, includeDeleted: true });
      if (records.length === 0) {
        await forgetTombstoneData(tx, key);
        return { needsScrub: false };
      }
      after = records.at(-1)?.id;

      const scrubbed = records.flatMap(({ id, data, deleted_at }) => {
        const kept = withoutPaths(data, omitted);
        return areIdentical(data, kept) ? [] : [new EncodedRecord(id, kept, deleted_at !== null)];
      });
      await replaceRecords(tx, key, scrubbed);
      const history = await readDifferencesOf(
        tx,
        key,
        records.map(({ id }) => id),
      );
      await replaceDifferences(
        tx,
        history.map((row) => ({ ...row, difference: omitFromDifference(row.difference, omitted) })),
      );
      await addToRun(tx, attempt.runId, {});
    });
  }
}
