import { showsRecord } from '../../core/write-results.js';
import type { Transaction } from '../../store/database.js';
import type { SuspectWrite } from '../../store/housekeeping/erasure.js';
import { deleteWrites } from '../../store/writes/writes.js';
import type { Dependencies } from '../dependencies.js';

/** Erases the writes whose results show a record that retention has erased. */
export function eraseWritesShowing(
  { catalog, vault }: Dependencies,
  tx: Transaction,
  suspects: readonly SuspectWrite[],
): Promise<void> {
  const byWrite = new Map<string, SuspectWrite[]>();
  for (const suspect of suspects)
    byWrite.set(suspect.writeId, [...(byWrite.get(suspect.writeId) ?? []), suspect]);
  return deleteWrites(tx, vault, [...byWrite.keys()], ({ id, action, result }) =>
    (byWrite.get(id) ?? []).some((record) => {
      const provider = catalog.find(record.provider);
      // Without the definition, erasing too much is the safer mistake.
      const changed = provider?.writes?.[action]?.changes ?? [record.model];
      return showsRecord(result ?? undefined, record, {
        changed,
        models: Object.keys(provider?.models ?? {}),
      });
    }),
  );
}
