import { execute, queryRow, type Queryable } from './database.js';

/** The sole right to do something, for a time. Unlike a lock, it holds no connection while its owner calls out. */
export interface Lease {
  table: 'streams' | 'token_leases';
  key: string;
  owner: string;
}

/** Takes or renews it, and returns its row. Undefined while someone else has it. */
export function holdLease<Row>(
  db: Queryable,
  { table, key, owner }: Lease,
  ms: number,
): Promise<Row | undefined> {
  return queryRow(
    db,
    `insert into syncline.${table} as lease values ($1, $2, now() + $3 * interval '1 ms')
     on conflict (key) do update set owner = $2, expires_at = excluded.expires_at
     where lease.owner = $2 or lease.expires_at < now() returning *`,
    [key, owner, ms],
  );
}

export async function releaseLease(db: Queryable, { table, key, owner }: Lease): Promise<void> {
  await execute(db, `update syncline.${table} set expires_at = '-infinity' where key = $1 and owner = $2`, [
    key,
    owner,
  ]);
}
