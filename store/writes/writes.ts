import { randomUUID } from 'node:crypto';
import { NotFoundError } from '../../core/errors.js';
import { aboutIntegration } from '../../core/events.js';
import type { Integration } from '../../core/integrations/integration.js';
import { policyIn } from '../../core/privacy/adopt.js';
import type { Move, Progress } from '../../core/sends/lifecycle.js';
import { progressOf, writeAfter } from '../../core/sends/write-progress.js';
import { blankWithheld, idsInResult } from '../../core/write-results.js';
import { aboutIn, withoutWithheld, type About } from '../../core/write-subjects.js';
import type { Journal, WriteRequest, WriteStatus } from '../../core/writes.js';
import { storableText } from '../../core/storable-text.js';
import type { Vault } from '../access/vault.js';
import { execute, queryOne, queryRow, queryRows, type Queryable, type Transaction } from '../database.js';
import { appendEvent } from '../events/events.js';
import { claim, FencedError, type Claimed } from '../fence.js';
import { findIntegration } from '../integrations.js';
import type { SendIdentity } from '../sends/repeats.js';
import { jsonb } from '../storable.js';

const COLUMNS =
  'id, integration_id, action, status, error, created_at, finished_at, sealed_journal, sealed_about';

type Row = Omit<WriteStatus, 'result' | 'about'> & { sealed_journal: string; sealed_about: string | null };

const ownerOf = (id: string) => `write ${id}`;

function statusOf(
  vault: Vault,
  { sealed_journal: journal, sealed_about: about, ...write }: Row,
): WriteStatus {
  const result = vault.open<Journal>(journal, ownerOf(write.id)).result ?? null;
  // Of a write that 0.1.0 took, only the result tells.
  return {
    ...write,
    about: about ? vault.open<About>(about, ownerOf(write.id)) : aboutIn(result?.data),
    result,
  };
}

export type WriteIdentity = Required<SendIdentity>;

/** Returns its id. */
export async function insertWrite(
  tx: Transaction,
  vault: Vault,
  { integrationId, idempotencyKey, fingerprint }: WriteIdentity,
  action: string,
  request: WriteRequest,
): Promise<string> {
  const id = randomUUID();
  await execute(
    tx,
    `insert into syncline.writes (id, integration_id, action, idempotency_key, request_digest, sealed_request, sealed_journal, sealed_about)
     values ($1, $2, $3, $4, $5, $6, $7, $8)`,
    [
      id,
      integrationId,
      action,
      idempotencyKey,
      vault.digest(fingerprint),
      vault.seal(request, ownerOf(id)),
      vault.seal({ done: {} } satisfies Journal, ownerOf(id)),
      request.about && vault.seal(request.about, ownerOf(id)),
    ],
  );
  return id;
}

export async function findWrite(db: Queryable, vault: Vault, id: string): Promise<WriteStatus | undefined> {
  const row = await queryRow<Row>(db, `select ${COLUMNS} from syncline.writes where id = $1`, [id]);
  return row && statusOf(vault, row);
}

/** One that is not of the integrations in `among` is not found. */
export async function getWrite(
  db: Queryable,
  vault: Vault,
  id: string,
  among: string[] | null = null,
): Promise<WriteStatus> {
  const write = await findWrite(db, vault, id);
  if (write && (among?.includes(write.integration_id) ?? true)) return write;
  throw new NotFoundError(`No write has the id "${id}".`);
}

/** Newest first. */
export async function listWrites(
  db: Queryable,
  vault: Vault,
  among: string[] | null,
  { before, status, limit }: { before?: string; status?: WriteStatus['status']; limit: number },
): Promise<(WriteStatus & { seq: string })[]> {
  const rows = await queryRows<Row & { seq: string }>(
    db,
    `select ${COLUMNS}, seq from syncline.writes
     where ($1::text[] is null or integration_id = any($1)) and ($2::bigint is null or seq < $2) and ($3::text is null or status = $3)
     order by seq desc limit $4`,
    [among, before, status, limit],
  );
  return rows.map((row) => ({ ...statusOf(vault, row), seq: row.seq }));
}

export interface OpenWrite extends Pick<WriteStatus, 'id' | 'action' | 'status' | 'error'> {
  integrationId: string;
  request: WriteRequest;
  journal: Journal;
}

export type ClaimedWrite = Claimed<OpenWrite> & {
  kind: 'write';
  progress: Progress;
  isOrderSensitive?: boolean;
};

type SealedWrite = Omit<OpenWrite, 'request' | 'journal'> & { request: string; journal: string };

const OPEN_COLUMNS = `id, action, status, error, integration_id as "integrationId", sealed_request as request, sealed_journal as journal`;

function unseal<Write extends SealedWrite>(vault: Vault, row: Write) {
  const request = vault.open<WriteRequest>(row.request, ownerOf(row.id));
  return { ...row, request, journal: vault.open<Journal>(row.journal, ownerOf(row.id)) };
}

/** Of a write that has not ended. */
export async function readOpenWrite(db: Queryable, vault: Vault, id: string): Promise<OpenWrite> {
  return unseal(
    vault,
    await queryOne<SealedWrite>(db, `select ${OPEN_COLUMNS} from syncline.writes where id = $1`, [id]),
  );
}

/** Undefined unless the write has this status. */
export async function claimWrite(
  db: Queryable,
  vault: Vault,
  id: string,
  status: 'PENDING' | 'UNKNOWN',
): Promise<ClaimedWrite | undefined> {
  const row = await claim<SealedWrite>(db, 'writes', id, {
    columns: OPEN_COLUMNS,
    where: `status = '${status}'`,
  });
  if (!row) return undefined;
  const write = unseal(vault, row);
  return { ...write, kind: 'write', progress: progressOf(write) };
}

export async function findIntegrationOfWrite(db: Queryable, id: string): Promise<Integration | undefined> {
  const row = await queryRow<{ id: string }>(
    db,
    'select integration_id as id from syncline.writes where id = $1',
    [id],
  );
  return row && findIntegration(db, row.id);
}

/** Saves the write's journal. A final status also erases the request. */
export async function saveWrite(
  tx: Transaction,
  vault: Vault,
  write: ClaimedWrite,
  { progress, problem }: Move = write,
): Promise<Pick<WriteStatus, 'status' | 'error'>> {
  const { id } = write;
  const { status, error, journal } = writeAfter(write, progress, problem);
  const saved = await execute(
    tx,
    `update syncline.writes set sealed_journal = $2, status = $3, error = $4, record_ids = $5,
       finished_at = case when $6 then now() end, sealed_request = case when not $6 then sealed_request end
     where id = $1 and status = $7`,
    [
      id,
      vault.seal(journal, ownerOf(id)),
      status,
      jsonb(error),
      idsInResult(journal.result).map(storableText),
      status === 'SUCCEEDED' || status === 'FAILED',
      write.status,
    ],
  );
  // A commit whose answer was lost is repeated, and must not be announced twice.
  if (!saved) throw new FencedError(`Write ${id} has moved on`);
  return { status, error };
}

/** Logs each move out of PENDING. */
export async function moveWrite(
  tx: Transaction,
  vault: Vault,
  write: ClaimedWrite,
  move: Move,
): Promise<void> {
  // Read under the claim's lock, so that an erasure either shows here or comes by afterwards.
  const integration = await findIntegration(tx, write.integrationId);
  if (!integration) return;
  const journal = { ...write.journal, result: blankWithheld(write.journal.result, policyIn(integration)) };
  const { status, error } = await saveWrite(tx, vault, { ...write, journal }, move);
  if (status === 'PENDING') return;
  await appendEvent(tx, 'write_finished', {
    ...aboutIntegration(integration),
    writeId: write.id,
    action: write.action,
    status,
    reason: error?.reason ?? null,
  });
}

/** Blanks omitted fields in the results of the next few writes. Returns where to go on, or undefined at the end. */
export async function eraseFromResults(
  tx: Transaction,
  vault: Vault,
  integration: Integration,
  afterSeq: string,
): Promise<string | undefined> {
  const policy = policyIn(integration);
  const rows = await queryRows<{ id: string; seq: string; sealed: string; about: string | null }>(
    tx,
    `select id, seq, sealed_journal as sealed, sealed_about as about from syncline.writes
     where integration_id = $1 and seq > $2 order by seq limit 100 for no key update`,
    [integration.id, afterSeq],
  );
  for (const { id, sealed, about } of rows) {
    const journal = vault.open<Journal>(sealed, ownerOf(id));
    const erased = { ...journal, result: blankWithheld(journal.result, policy) };
    await execute(tx, 'update syncline.writes set sealed_journal = $2, sealed_about = $3 where id = $1', [
      id,
      vault.seal(erased, ownerOf(id)),
      about && vault.seal(withoutWithheld(vault.open<About>(about, ownerOf(id)), policy), ownerOf(id)),
    ]);
  }
  return rows.at(-1)?.seq;
}

/** The result of the latest write that shows a record. The next sync may not have brought the record yet. */
export async function findResultShowing(
  db: Queryable,
  vault: Vault,
  integrationId: string,
  recordId: string,
): Promise<Journal['result']> {
  const row = await queryRow<Row>(
    db,
    `select ${COLUMNS} from syncline.writes where integration_id = $1 and $2 = any(record_ids) order by seq desc limit 1`,
    [integrationId, recordId],
  );
  return row && (statusOf(vault, row).result ?? undefined);
}

/** Once a record is deleted, a request equal to the one that made it is no longer a repeat. */
export async function forgetRequestsFor(
  db: Queryable,
  integrationId: string,
  recordIds: string[],
): Promise<void> {
  await execute(
    db,
    'update syncline.writes set idempotency_key = id where integration_id = $1 and idempotency_key is null and record_ids && $2::text[] collate "C"',
    [integrationId, recordIds],
  );
}

/** Deletes those of the writes that meet a test of their contents. */
export async function deleteWrites(
  tx: Transaction,
  vault: Vault,
  ids: string[],
  isDue: (write: WriteStatus) => boolean,
): Promise<void> {
  const rows = await queryRows<Row>(tx, `select ${COLUMNS} from syncline.writes where id = any($1)`, [ids]);
  const due = rows.filter((row) => isDue(statusOf(vault, row))).map(({ id }) => id);
  await execute(tx, 'delete from syncline.writes where id = any($1)', [due]);
}
