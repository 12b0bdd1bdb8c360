import { DAY, HOUR } from '../../core/duration.js';
import { hashSecret, randomSecret } from './api-keys.js';
import { execute, queryRow, type Queryable } from '../database.js';

export const LIFETIMES_MS = { session: 7 * DAY, link: HOUR };

/** Returns the secret that opens it. */
export async function createSession(
  db: Queryable,
  kind: keyof typeof LIFETIMES_MS,
  keyId: string,
): Promise<string> {
  const secret = randomSecret();
  await execute(
    db,
    `with expired as (delete from syncline.sessions where expires_at < now())
     insert into syncline.sessions values ($1, $2, $3, now() + $4 * interval '1 ms')`,
    [hashSecret(secret), kind, keyId, LIFETIMES_MS[kind]],
  );
  return secret;
}

const LIVE = 'digest = $1 and kind = $2 and expires_at > now()';

/** The id of the key that a session stands for. */
export async function findSession(db: Queryable, secret: string): Promise<string | undefined> {
  const sql = `select key_id from syncline.sessions where ${LIVE}`;
  return (await queryRow<{ key_id: string }>(db, sql, [hashSecret(secret), 'session']))?.key_id;
}

/** Ends a session or spends a link. Returns the id of the key that it stood for. */
export async function takeSession(
  db: Queryable,
  kind: keyof typeof LIFETIMES_MS,
  secret: string,
): Promise<string | undefined> {
  const sql = `delete from syncline.sessions where ${LIVE} returning key_id`;
  return (await queryRow<{ key_id: string }>(db, sql, [hashSecret(secret), kind]))?.key_id;
}
