import { createHash, randomBytes } from 'node:crypto';
import type { ApiKey, Rights } from '../../core/api-keys.js';
import { ConflictError, NotFoundError } from '../../core/errors.js';
import { queryRow, queryRows, type Queryable } from '../database.js';

const COLUMNS = 'id, name, read_only, scopes, integrations, created_at, last_used_at, revoked_at';

export const randomSecret = () => randomBytes(24).toString('hex');
export const hashSecret = (secret: string) => createHash('sha256').update(secret).digest('hex');

/** The only time that the key itself is known. */
export async function createApiKey(
  db: Queryable,
  { name, read_only, scopes, integrations }: Rights & { name: string },
): Promise<ApiKey & { key: string }> {
  const key = `sl_${randomSecret()}`;
  const created = await queryRow<ApiKey>(
    db,
    `insert into syncline.api_keys (name, digest, read_only, scopes, integrations) values ($1, $2, $3, $4, $5)
     on conflict do nothing returning ${COLUMNS}`,
    [name, hashSecret(key), read_only, scopes, integrations],
  );
  if (!created) throw new ConflictError(`A key named "${name}" exists. Revoke it, or choose another name.`);
  return { ...created, key };
}

export function listApiKeys(db: Queryable): Promise<ApiKey[]> {
  return queryRows(db, `select ${COLUMNS} from syncline.api_keys order by created_at`);
}

export async function revokeApiKey(db: Queryable, idOrName: string): Promise<ApiKey> {
  const revoked = await queryRow<ApiKey>(
    db,
    `update syncline.api_keys set revoked_at = now() where $1 in (id::text, name) and revoked_at is null returning ${COLUMNS}`,
    [idOrName],
  );
  if (!revoked)
    throw new NotFoundError(
      `No live key has the name or id "${idOrName}". \`syncline keys list\` shows them.`,
    );
  return revoked;
}

/** Finds a live key and notes that it was used. */
export function useApiKey(db: Queryable, by: { key: string } | { id: string }): Promise<ApiKey | undefined> {
  return queryRow(
    db,
    `with found as (
       select ${COLUMNS} from syncline.api_keys where (digest = $1 or id::text = $2) and revoked_at is null
     ), noted as (
       update syncline.api_keys set last_used_at = now()
       where id = (select id from found where coalesce(last_used_at < now() - interval '1 minute', true))
     )
     select * from found`,
    'key' in by ? [hashSecret(by.key), null] : [null, by.id],
  );
}
