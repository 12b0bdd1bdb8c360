/** The one rule for repeats: the same key, or without a key an equal request, unless the first has failed. */
import { ConflictError } from '../../core/errors.js';
import type { Vault } from '../access/vault.js';
import { execute, queryRow, type Queryable, type Transaction } from '../database.js';

export interface SendIdentity {
  /** Of a write. Each integration has its own keys, and all applications share theirs. */
  integrationId?: string;
  idempotencyKey: string | null;
  /** The request as the caller sent it. Only its digest is stored. */
  fingerprint: string;
}

/** The id of the send that a request repeats. */
export async function findRepeated(
  db: Queryable,
  vault: Vault,
  { integrationId, idempotencyKey, fingerprint }: SendIdentity,
): Promise<string | undefined> {
  const among = integrationId ? 'writes where integration_id = $3 and' : 'applications where';
  const earlier = await queryRow<{ id: string; isSameRequest: boolean }>(
    db,
    `select id, request_digest = any($2) as "isSameRequest" from syncline.${among} (idempotency_key = $1
       or ($1::text is null and idempotency_key is null and request_digest = any($2) and status <> 'FAILED'))`,
    [idempotencyKey, vault.digests(fingerprint), ...(integrationId ? [integrationId] : [])],
  );
  if (earlier && !earlier.isSameRequest)
    throw new ConflictError(
      `This Idempotency-Key was used for another request, which made ${earlier.id}. Send a new key.`,
    );
  return earlier?.id;
}

/** Runs `insert` unless the request is a repeat. Of two at once, the second waits for the first. Returns the id. */
export async function insertOnce(
  tx: Transaction,
  vault: Vault,
  identity: SendIdentity,
  insert: () => Promise<string>,
): Promise<string> {
  const name = vault.digest(identity.idempotencyKey ?? identity.fingerprint);
  await execute(tx, 'select pg_advisory_xact_lock(hashtextextended($1, 0))', [name]);
  return (await findRepeated(tx, vault, identity)) ?? insert();
}
