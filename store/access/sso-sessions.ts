import { execute, queryRow, type Queryable } from '../database.js';
import { hashSecret, randomSecret } from './api-keys.js';

export interface Person {
  id: string;
  name: string;
  groups: string[];
}

/** A session counts only under the client that opened it, and for no longer than today's lifetime. */
export interface SessionTerms {
  client: string;
  lifetimeMs: number;
}

/** Returns the secret that opens it. The person's other sessions take on the new name and groups. */
export async function createSsoSession(
  db: Queryable,
  { id, name, groups }: Person,
  { client, lifetimeMs }: SessionTerms,
): Promise<string> {
  const secret = randomSecret();
  await execute(
    db,
    `with expired as (delete from syncline.sso_sessions where expires_at < now()),
       others as (update syncline.sso_sessions set name = $4, groups = $5 where person_id = $2 and expires_at >= now())
     insert into syncline.sso_sessions (digest, person_id, client, name, groups, expires_at)
     values ($1, $2, $3, $4, $5, now() + $6::float8 * interval '1 ms')`,
    [hashSecret(secret), id, client, name, groups, lifetimeMs],
  );
  return secret;
}

/** `digest` is that of the session's secret. Finds someone only while that session is live. */
export function findPerson(
  db: Queryable,
  digest: string,
  { client, lifetimeMs }: SessionTerms,
): Promise<Person | undefined> {
  return queryRow(
    db,
    `select person_id as id, name, groups from syncline.sso_sessions
     where digest = $1 and client = $2
       and expires_at > now() and created_at > now() - $3::float8 * interval '1 ms'`,
    [digest, client, lifetimeMs],
  );
}

export async function endSsoSessions(db: Queryable, personId: string): Promise<void> {
  await execute(db, 'delete from syncline.sso_sessions where person_id = $1', [personId]);
}
