import { copyRows } from '../copy.js';
import { execute, queryRows, type Queryable, type Transaction } from '../database.js';
import type { ModelKey } from './model-states.js';

/** A record's `field` holds the id `targetId`. */
export interface Reference {
  recordId: string;
  field: string;
  targetId: string;
}

export async function deleteReferences(tx: Transaction, key: ModelKey, recordIds: string[]): Promise<void> {
  if (recordIds.length === 0) return;
  // One index probe per id, as in records.ts. `offset 0` keeps the planner from making a join of it.
  await execute(
    tx,
    `delete from syncline.record_references where ctid = any(array(
       select found.ctid from unnest($3::text[]) as wanted (id) cross join lateral (
         select ctid from syncline.record_references
         where integration_id = $1 and model = $2 and record_id = wanted.id and record_id > '' offset 0) as found))`,
    [key.integrationId, key.model, recordIds],
  );
}

export function insertReferences(
  tx: Transaction,
  key: ModelKey,
  references: readonly Reference[],
): Promise<void> {
  return copyRows(
    tx,
    'syncline.record_references',
    { integration_id: 'text', model: 'text', record_id: 'text', field: 'text', target_id: 'text' },
    references.map(({ recordId, field, targetId }) => [
      key.integrationId,
      key.model,
      recordId,
      field,
      targetId,
    ]),
  );
}

/** The ids of the records, deleted ones too, whose `field` holds one of `targetIds`. */
export async function findReferrers(
  db: Queryable,
  key: ModelKey,
  field: string,
  targetIds: string[],
): Promise<string[]> {
  if (targetIds.length === 0) return [];
  const rows = await queryRows<{ id: string }>(
    db,
    `select distinct record_id as id from unnest($4::text[]) as wanted (id) cross join lateral (
       select record_id from syncline.record_references
       where target_id = wanted.id and field = $3 and integration_id = $1 and model = $2 offset 0) as found`,
    [key.integrationId, key.model, field, targetIds],
  );
  return rows.map(({ id }) => id);
}

/**
 * A page of the same, by target and then by id. `after` is the last that is done for the first target, and `target`
 * an index into `targetIds`.
 */
export function listReferrers(
  db: Queryable,
  key: ModelKey,
  field: string,
  targetIds: string[],
  { after = '', limit }: { after?: string; limit: number },
): Promise<{ id: string; target: number }[]> {
  return queryRows(
    db,
    `select record_id as id, place::int - 1 as target
     from unnest($4::text[]) with ordinality as wanted (id, place) cross join lateral (
       select record_id from syncline.record_references
       where target_id = wanted.id and field = $3 and integration_id = $1 and model = $2
         and record_id > case place when 1 then $5 else '' end
       order by record_id limit $6) as found
     order by place, record_id limit $6`,
    [key.integrationId, key.model, field, targetIds, after, limit],
  );
}
