import { escapeLiteral } from 'pg';
import {
  execute,
  prepared,
  queryRow,
  transaction,
  type Database,
  type Queryable,
  type Transaction,
} from './database.js';

/**
 * Temporal may start a new attempt while an old one still runs, and a user's command may come at any time. Each
 * of them claims the row, which moves its fence. A transaction commits only while its claim is the latest.
 */

type FencedTable = 'integrations' | 'endpoints' | 'writes' | 'applications' | 'postings';

export interface Fence {
  table: FencedTable;
  id: string;
  value: string;
}

export type Claimed<Row> = Row & { fence: Fence };

export class FencedError extends Error {
  override name = 'FencedError';
}

/** An assignment for an update. Writes from before the sequence served them have counted by themselves. */
export const MOVE_FENCE = "fence = greatest(nextval('syncline.fences'), fence + 1)";

/** Every activity of a sync makes a claim. The other tables grow too fast for a plan to be kept. */
const on = (table: FencedTable, sql: string) => (table === 'integrations' ? prepared(sql) : sql);

/** Shuts out any attempt under way. In a transaction, the row stays locked until its end. */
export async function claim<Row extends { id: string }>(
  db: Queryable,
  table: FencedTable,
  id: string,
  { columns, where = 'true' }: { columns: string; where?: string },
): Promise<Claimed<Row> | undefined> {
  const row = await queryRow<Row & { fence: string }>(
    db,
    on(
      table,
      `update syncline.${table} set ${MOVE_FENCE} where id = $1 and ${where} returning fence, ${columns}`,
    ),
    [id],
  );
  return row && { ...row, fence: { table, id, value: row.fence } };
}

/** In a transaction, it also holds off the next claim until the end. */
const fenceCheckSql = ({ table, id, value }: Fence) =>
  `select from syncline.${table} where id = ${escapeLiteral(id)} and fence = ${escapeLiteral(value)} for no key update`;

export async function isLatest(db: Queryable, fence: Fence): Promise<boolean> {
  return (await execute(db, fenceCheckSql(fence))) > 0;
}

function fencedOut({ id, table }: Fence): FencedError {
  return new FencedError(`A newer attempt or a command has taken over ${id} in ${table}`);
}

export async function assertLatest(db: Queryable, fence: Fence): Promise<void> {
  if (!(await isLatest(db, fence))) throw fencedOut(fence);
}

export function withFence<T>(
  db: Database,
  { fence }: { fence: Fence },
  work: (tx: Transaction) => Promise<T>,
): Promise<T> {
  return transaction(
    db,
    (tx, hasPassed) => (hasPassed ? work(tx) : Promise.reject(fencedOut(fence))),
    fenceCheckSql(fence),
  );
}
