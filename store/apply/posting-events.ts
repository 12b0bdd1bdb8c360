import { batches } from '../../core/batches.js';
import { execute, transaction, type Database, type Transaction } from '../database.js';
import { appendEvent, appendEvents } from '../events/events.js';
import { listPostings } from './postings.js';

/** One event for each posting, in batches, since an import can archive a whole feed. */
export async function reportStatuses(tx: Transaction, postingIds: string[]): Promise<void> {
  for (const ids of batches(postingIds, { count: 1000 })) {
    const postings = await listPostings(tx, { ids, limit: ids.length });
    await appendEvents(
      tx,
      'ai-apply-job-posting-status-updated',
      postings.map(({ problem, review, ...payload }) => payload),
    );
  }
}

/** Call it in each transaction that moves a posting's `updated_at`. */
export async function notePostingNews(tx: Transaction): Promise<void> {
  await execute(tx, 'insert into syncline.posting_news default values');
}

/** One event for all that was noted since the last. */
export function announcePostingNews(db: Database): Promise<void> {
  return transaction(db, async (tx) => {
    if ((await execute(tx, 'delete from syncline.posting_news')) === 0) return;
    await appendEvent(tx, 'ai-apply-data-changed', {
      environment_id: 'syncline',
      changed_models: [{ name: 'job_postings' }],
    });
  });
}
