import { execute, type Transaction } from '../database.js';
import type { ModelKey } from './model-states.js';

export interface ListingPage {
  nextCursorDigest: string;
  contentDigest: string | null;
}

/** False if the listing has had one of these cursors, or this very content, before. It then loops. */
export async function recordPages(
  tx: Transaction,
  key: ModelKey,
  pages: ListingPage[],
  recordIds: string[],
): Promise<boolean> {
  if (pages.length === 0 && recordIds.length === 0) return true;
  const inserted = await execute(
    tx,
    `insert into syncline.listing_pages (integration_id, model, next_cursor_digest, content_digest, record_ids)
     select $1, $2, cursor, content, '{}' from unnest($3::uuid[], $4::uuid[]) as page (cursor, content)
     union all select $1, $2, null, null, $5::text[] on conflict do nothing`,
    [
      key.integrationId,
      key.model,
      pages.map((page) => page.nextCursorDigest),
      pages.map((page) => page.contentDigest),
      recordIds,
    ],
  );
  return inserted > pages.length;
}

export async function forgetPages(tx: Transaction, key: ModelKey): Promise<void> {
  await execute(tx, 'delete from syncline.listing_pages where integration_id = $1 and model = $2', [
    key.integrationId,
    key.model,
  ]);
}

/** For a second pass over the list. The ids that it has shown stay. */
export async function forgetCursors(tx: Transaction, key: ModelKey): Promise<void> {
  await execute(
    tx,
    'delete from syncline.listing_pages where integration_id = $1 and model = $2 and next_cursor_digest is not null',
    [key.integrationId, key.model],
  );
}
