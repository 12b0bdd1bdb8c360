/** For a file that someone has previewed and accepted. */
import { execute, queryRow, type Queryable, type Transaction } from '../database.js';
import type { ModelKey } from './model-states.js';

export async function findUploadId(db: Queryable, integrationId: string): Promise<string | undefined> {
  const sql = 'select id from syncline.uploads where integration_id = $1';
  return (await queryRow<{ id: string }>(db, sql, [integrationId]))?.id;
}

/** Lets these removals pass the deletion guard, and drops any other that an earlier file has staged. */
export async function approveOnly(tx: Transaction, key: ModelKey, recordIds: string[]): Promise<void> {
  await execute(
    tx,
    `with others as (
       delete from syncline.removals
       where integration_id = $1 and model = $2 and record_id not in (select unnest($3::text[])))
     insert into syncline.removals (integration_id, model, record_id, evidence, approved)
     select $1, $2, unnest($3::text[]), 'absent', true
     on conflict (integration_id, model, record_id) do update set approved = true`,
    [key.integrationId, key.model, recordIds],
  );
}
