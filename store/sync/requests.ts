import { NotFoundError } from '../../core/errors.js';
import type { RequestKind, SyncRequest } from '../../core/integrations/requests.js';
import {
  execute,
  prepared,
  queryOne,
  queryRow,
  queryRows,
  type Queryable,
  type Transaction,
} from '../database.js';
import { storableText } from '../storable.js';

export interface StoredRequest {
  id: string;
  request: SyncRequest;
}

export async function insertRequest(
  db: Queryable,
  integrationId: string,
  request: SyncRequest,
): Promise<string> {
  const { id } = await queryOne<{ id: string }>(
    db,
    prepared(
      'insert into syncline.requests (integration_id, kind, request) values ($1, $2, $3) returning id',
    ),
    [integrationId, request.kind, JSON.stringify(request)],
  );
  return id;
}

/** False if this event was received before. */
export async function recordReceipt(
  tx: Transaction,
  integrationId: string,
  eventId: string,
): Promise<boolean> {
  const sql = prepared(
    'insert into syncline.webhook_receipts (integration_id, event_digest) values ($1, md5($2)::uuid) on conflict do nothing',
  );
  return (await execute(tx, sql, [integrationId, storableText(eventId)])) > 0;
}

export function readUnsignalled(
  db: Queryable,
  integrationId: string,
): Promise<{ id: string; kind: RequestKind }[]> {
  return queryRows(
    db,
    'select id, kind from syncline.requests where integration_id = $1 and run_id is null and not signalled order by id',
    [integrationId],
  );
}

export async function markSignalled(db: Queryable, ids: string[]): Promise<void> {
  // A locked row is being taken by a run, and needs no mark.
  await execute(
    db,
    `update syncline.requests set signalled = true
     where id in (select id from syncline.requests where id = any($1) for update skip locked)`,
    [ids],
  );
}

export async function findUnsignalledIntegrations(db: Queryable): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    'select distinct integration_id as id from syncline.requests where run_id is null and not signalled',
  );
  return rows.map(({ id }) => id);
}

/** Oldest first. */
export function readPending(tx: Transaction, integrationId: string): Promise<StoredRequest[]> {
  return queryRows(
    tx,
    'select id, request from syncline.requests where integration_id = $1 and run_id is null order by id',
    [integrationId],
  );
}

export async function markTaken(
  tx: Transaction,
  requests: readonly StoredRequest[],
  runId: string | undefined,
): Promise<void> {
  if (requests.length === 0) return;
  await execute(
    tx,
    `with answered as (update syncline.requests set run_id = $2 where id = any($1) and kind = 'sync')
     delete from syncline.requests where id = any($1) and kind <> 'sync'`,
    [requests.map(({ id }) => id), runId],
  );
}

export async function readPendingKinds(db: Queryable, integrationId: string): Promise<RequestKind[]> {
  const rows = await queryRows<{ kind: RequestKind }>(
    db,
    'select distinct kind from syncline.requests where integration_id = $1 and run_id is null',
    [integrationId],
  );
  return rows.map(({ kind }) => kind);
}

/** The run that took a `sync` request, once one has. */
export async function findRunIdOf(
  db: Queryable,
  integrationId: string,
  requestId: string,
): Promise<string | undefined> {
  const row = await queryRow<{ run_id: string | null }>(
    db,
    'select run_id from syncline.requests where integration_id = $1 and id = $2',
    [integrationId, requestId],
  );
  if (!row)
    throw new NotFoundError(`${integrationId} has no sync request ${requestId}. It may have been erased.`);
  return row.run_id ?? undefined;
}
