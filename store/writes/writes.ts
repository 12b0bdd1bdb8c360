import { NotFoundError } from '../../core/errors.js';
import { aboutIntegration } from '../../core/events.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { Journal, WriteRequest, WriteStatus } from '../../core/writes.js';
import { execute, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import { appendEvent } from '../events/events.js';
import { FencedError } from '../integrations.js';
import { jsonb } from '../storable.js';
import type { Vault } from '../access/vault.js';

const COLUMNS = 'id, integration_id, action, status, error, created_at, finished_at, sealed_journal';

type Row = Omit<WriteStatus, 'result'> & { sealed_journal: string };

const ownerOf = (id: string) => `write ${id}`;

function statusOf(vault: Vault, { sealed_journal: sealed, ...write }: Row): WriteStatus {
  return { ...write, result: vault.open<Journal>(sealed, ownerOf(write.id)).result ?? null };
}

export interface WriteIdentity {
  integrationId: string;
  idempotencyKey: string | null;
  /** The request as the caller sent it. Only its digest is stored. */
  fingerprint: string;
}

/** False if another write has the same identity. */
export async function insertWrite(
  db: Queryable,
  vault: Vault,
  { id, action, request, ...identity }: WriteIdentity & { id: string; action: string; request: WriteRequest },
): Promise<boolean> {
  const inserted = await execute(
    db,
    `insert into syncline.writes (id, integration_id, action, idempotency_key, request_digest, sealed_request, sealed_journal)
     values ($1, $2, $3, $4, $5, $6, $7) on conflict do nothing`,
    [
      id,
      identity.integrationId,
      action,
      identity.idempotencyKey,
      vault.digest(identity.fingerprint),
      vault.seal(request, ownerOf(id)),
      vault.seal({ done: {} } satisfies Journal, ownerOf(id)),
    ],
  );
  return inserted > 0;
}

export function findEarlierWrite(
  db: Queryable,
  vault: Vault,
  { integrationId, idempotencyKey, fingerprint }: WriteIdentity,
): Promise<{ id: string; isSameRequest: boolean } | undefined> {
  return queryRow(
    db,
    `select id, request_digest = any($3) as "isSameRequest" from syncline.writes
     where integration_id = $1 and (idempotency_key = $2
       or ($2::text is null and idempotency_key is null and request_digest = any($3) and status <> 'FAILED'))`,
    [integrationId, idempotencyKey, vault.digests(fingerprint)],
  );
}

export async function getWrite(db: Queryable, vault: Vault, id: string): Promise<WriteStatus> {
  const row = await queryRow<Row>(db, `select ${COLUMNS} from syncline.writes where id = $1`, [id]);
  if (!row) throw new NotFoundError(`No write has the id "${id}".`);
  return statusOf(vault, row);
}

/** Newest first. */
export async function listWrites(
  db: Queryable,
  vault: Vault,
  integrationId: string,
  { before, status, limit }: { before?: string; status?: WriteStatus['status']; limit: number },
): Promise<(WriteStatus & { seq: string })[]> {
  const rows = await queryRows<Row & { seq: string }>(
    db,
    `select ${COLUMNS}, seq from syncline.writes
     where integration_id = $1 and ($2::bigint is null or seq < $2) and ($3::text is null or status = $3)
     order by seq desc limit $4`,
    [integrationId, before, status, limit],
  );
  return rows.map((row) => ({ ...statusOf(vault, row), seq: row.seq }));
}

export async function findPendingWriteIds(db: Queryable): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(db, "select id from syncline.writes where status = 'PENDING'");
  return rows.map(({ id }) => id);
}

export interface ClaimedWrite extends Pick<WriteStatus, 'id' | 'action'> {
  integrationId: string;
  fence: string;
  request: WriteRequest;
  journal: Journal;
}

/** Moves the fence of a write in this status, which shuts out any attempt under way. */
export async function claimWrite(
  db: Queryable,
  vault: Vault,
  id: string,
  status: 'PENDING' | 'UNKNOWN',
): Promise<ClaimedWrite | undefined> {
  const row = await queryRow<
    Omit<ClaimedWrite, 'request' | 'journal'> & { request: string; journal: string }
  >(
    db,
    `update syncline.writes set fence = fence + 1 where id = $1 and status = $2
     returning id, action, integration_id as "integrationId", fence, sealed_request as request, sealed_journal as journal`,
    [id, status],
  );
  return (
    row && {
      ...row,
      request: vault.open(row.request, ownerOf(id)),
      journal: vault.open(row.journal, ownerOf(id)),
    }
  );
}

/** Saves the claimed write's journal. A final status also erases the request. */
export async function saveWrite(
  db: Queryable,
  vault: Vault,
  { id, fence, journal }: ClaimedWrite,
  { status, error }: Pick<WriteStatus, 'status' | 'error'> = { status: 'PENDING', error: null },
): Promise<void> {
  const saved = await execute(
    db,
    `update syncline.writes set sealed_journal = $3, status = $4, error = $5,
       finished_at = case when $6 then now() end, sealed_request = case when not $6 then sealed_request end
     where id = $1 and fence = $2`,
    [
      id,
      fence,
      vault.seal(journal, ownerOf(id)),
      status,
      jsonb(error),
      status === 'SUCCEEDED' || status === 'FAILED',
    ],
  );
  if (!saved) throw new FencedError(`A newer attempt has taken over write ${id}`);
}

/** Takes a write out of PENDING, and logs that. */
export async function concludeWrite(
  tx: Transaction,
  vault: Vault,
  integration: Integration,
  write: ClaimedWrite,
  { status, error }: Pick<WriteStatus, 'status' | 'error'>,
): Promise<void> {
  // An intent can quote the request.
  const journal = status === 'UNKNOWN' ? write.journal : { done: {}, result: write.journal.result };
  await saveWrite(tx, vault, { ...write, journal }, { status, error });
  await appendEvent(tx, 'write_finished', {
    ...aboutIntegration(integration),
    writeId: write.id,
    action: write.action,
    status,
    reason: error?.reason ?? null,
  });
}
