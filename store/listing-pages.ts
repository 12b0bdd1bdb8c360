import { execute, type Transaction } from './database.js';
import type { ModelKey } from './model-states.js';

export interface ListingPage {
  nextCursorDigest: string | null;
  contentDigest: string | null;
  recordIds: string[];
}

/** False if the listing has had this cursor or this very content before, which means that it loops. */
export async function recordPage(tx: Transaction, key: ModelKey, page: ListingPage): Promise<boolean> {
  const inserted = await execute(
    tx,
    `insert into syncline.listing_pages (integration_id, model, next_cursor_digest, content_digest, record_ids)
     values ($1, $2, $3, $4, $5) on conflict do nothing`,
    [key.integrationId, key.model, page.nextCursorDigest, page.contentDigest, page.recordIds],
  );
  return inserted > 0;
}

export async function forgetPages(tx: Transaction, key: ModelKey): Promise<void> {
  await execute(tx, 'delete from syncline.listing_pages where integration_id = $1 and model = $2', [
    key.integrationId,
    key.model,
  ]);
}
