import { execute, queryRow, type Queryable } from '../database.js';

/** Takes or renews the lease on a provider's event stream. Undefined while another worker holds it. */
export function holdStream(
  db: Queryable,
  key: string,
  owner: string,
  leaseMs: number,
): Promise<{ cursor: string | null } | undefined> {
  return queryRow(
    db,
    `insert into syncline.streams as stream values ($1, $2, now() + $3 * interval '1 ms')
     on conflict (key) do update set owner = $2, expires_at = excluded.expires_at
     where stream.owner = $2 or stream.expires_at < now() returning cursor`,
    [key, owner, leaseMs],
  );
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

export async function releaseStream(db: Queryable, key: string, owner: string): Promise<void> {
  await execute(db, "update syncline.streams set expires_at = '-infinity' where key = $1 and owner = $2", [
    key,
    owner,
  ]);
}
