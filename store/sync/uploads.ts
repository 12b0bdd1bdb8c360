import { randomUUID } from 'node:crypto';
import { parseJson, stringifyJson } from '../../core/json.js';
import type { Upload } from '../../core/uploads.js';
import { execute, queryRow, type Queryable, type Transaction } from '../database.js';
import type { ModelKey } from './model-states.js';
import { recordIdOf } from './records.js';
import { stageOutOfScope } from './removals.js';

export interface SievedUpload {
  upload: Upload;
  /** The keys of the rows that `employee_filter` has turned down. */
  outside: string[];
}

export async function saveUpload(
  tx: Transaction,
  key: ModelKey,
  { upload, outside }: SievedUpload,
): Promise<void> {
  await execute(
    tx,
    `insert into syncline.uploads values ($1, $2, $3)
     on conflict (integration_id) do update set id = excluded.id, page = excluded.page`,
    [key.integrationId, randomUUID(), stringifyJson(upload)],
  );
  await stageOutOfScope(tx, key, outside.map(recordIdOf));
}

/** `upload` is absent if the latest is the one that is known already. */
export async function findUpload(
  db: Queryable,
  integrationId: string,
  knownId: string | null = null,
): Promise<{ id: string; upload?: Upload } | undefined> {
  const row = await queryRow<{ id: string; page: string | null }>(
    db,
    'select id, case when id::text is distinct from $2 then page end as page from syncline.uploads where integration_id = $1',
    [integrationId, knownId],
  );
  return (
    row && { id: row.id, upload: row.page === null ? undefined : (parseJson(row.page) as unknown as Upload) }
  );
}

export async function deleteUpload(tx: Transaction, integrationId: string): Promise<void> {
  await execute(tx, 'delete from syncline.uploads where integration_id = $1', [integrationId]);
}
