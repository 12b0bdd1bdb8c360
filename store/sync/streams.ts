import { execute, type Queryable } from '../database.js';
import { holdLease, releaseLease } from '../leases.js';

/** Takes or renews the lease on a provider's event stream. Undefined while another worker holds it. */
export function holdStream(
  db: Queryable,
  key: string,
  owner: string,
  leaseMs: number,
): Promise<{ cursor: string | null } | undefined> {
  return holdLease(db, { table: 'streams', key, owner }, leaseMs);
}

export async function saveStreamCursor(
  db: Queryable,
  key: string,
  owner: string,
  cursor: string,
): Promise<void> {
  await execute(db, 'update syncline.streams set cursor = $3 where key = $1 and owner = $2', [
    key,
    owner,
    cursor,
  ]);
}

export function releaseStream(db: Queryable, key: string, owner: string): Promise<void> {
  return releaseLease(db, { table: 'streams', key, owner });
}
