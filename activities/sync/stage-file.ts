/**
 * A large file is read once. Its records then wait in Postgres as pages, so that any slice or attempt can go on with
 * them. They have been through the intake, so nothing waits there that the mirror would not store.
 */
import { randomUUID } from 'node:crypto';
import { ProviderError, RETRIES_BY_ITSELF } from '../../connectors/engine/errors.js';
import { batches } from '../../core/batches.js';
import { PART } from '../../core/parts.js';
import { noteProgress } from '../../store/sync/runs.js';
import {
  findStagedPage,
  forgetStagedPages,
  stagePage,
  type StagedPage,
} from '../../store/sync/staged-pages.js';
import type { IdentifiedRows } from './identify-rows.js';
import type { ModelSync } from './model-sync.js';
import { applyExclusions } from './screen-rows.js';

const STAGED = 'staged by syncline ';

export const isStaged = (cursor: string | null): cursor is string => cursor?.startsWith(STAGED) ?? false;

/** Returns a page without records, which leads to the staged ones. The last of those leads to `next`. */
export async function stageFile(
  sync: ModelSync,
  parts: AsyncIterable<IdentifiedRows>,
  { isFirst, next }: { isFirst: boolean; next: string | null },
): Promise<IdentifiedRows & { next: string }> {
  const { attempt, key } = sync;
  const file = randomUUID();
  const cursorAt = (index: number) => `${STAGED}${file} ${index}`;
  let [staged, rowsWithoutKey] = [0, 0];
  const warnings = new Set<string>();
  // The pages of an earlier file of the same listing may still be on their way to the mirror.
  if (isFirst) await attempt.commit((tx) => forgetStagedPages(tx, key));
  for await (const part of parts) {
    attempt.signal.throwIfAborted();
    rowsWithoutKey += part.rowsWithoutKey;
    for (const warning of part.warnings) warnings.add(warning);
    await attempt.commit(async (tx) => {
      await applyExclusions(sync, tx, part.excluded);
      for (const records of batches(part.records, PART))
        await stagePage(tx, key, cursorAt(staged++), { records, next: cursorAt(staged) });
      await noteProgress(tx, attempt.run.id, []);
    });
    attempt.report({ model: key.model, staged });
  }
  await attempt.commit((tx) => stagePage(tx, key, cursorAt(staged), { records: [], next }));
  return { records: [], excluded: new Map(), rowsWithoutKey, warnings: [...warnings], next: cursorAt(0) };
}

export async function readStaged({ attempt, key }: ModelSync, cursor: string): Promise<StagedPage> {
  const page = await findStagedPage(attempt.db, key, cursor);
  if (page) return page;
  const reason = 'An erasure or a new upload has discarded the rest of the file that was being read.';
  throw new ProviderError({ kind: 'stale_cursor', reason, action: RETRIES_BY_ITSELF });
}
