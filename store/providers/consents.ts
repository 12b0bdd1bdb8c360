import { randomBytes } from 'node:crypto';
import { hashSecret } from '../access/api-keys.js';
import { queryOne, queryRow, type Queryable } from '../database.js';
import type { Vault } from '../access/vault.js';

const OWNER = 'a consent';

/** Keeps a request until the customer returns with `state`. */
export async function saveConsent(
  db: Queryable,
  vault: Vault,
  integrationId: string,
  request: unknown,
): Promise<{ state: string; expires_at: string }> {
  const state = randomBytes(32).toString('base64url');
  const { expires_at } = await queryOne<{ expires_at: string }>(
    db,
    "insert into syncline.consents values ($1, $2, $3, now() + interval '1 hour') returning expires_at",
    [hashSecret(state), integrationId, vault.seal(request, OWNER)],
  );
  return { state, expires_at };
}

/** Each state works once. */
export async function takeConsent<Request>(
  db: Queryable,
  vault: Vault,
  state: string,
): Promise<Request | undefined> {
  const row = await queryRow<{ sealed: string }>(
    db,
    'delete from syncline.consents where state_digest = $1 and expires_at > now() returning sealed_request as sealed',
    [hashSecret(state)],
  );
  return row && vault.open<Request>(row.sealed, OWNER);
}
