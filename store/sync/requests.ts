import { NotFoundError } from '../../core/errors.js';
import type { SyncRequest } from '../../core/integrations/requests.js';
import type { WakeReason } from '../../core/wakeups.js';
import { storableText } from '../../core/storable-text.js';
import {
  execute,
  prepared,
  queryOne,
  queryRow,
  queryRows,
  type Queryable,
  type Transaction,
} from '../database.js';
import type { Wake } from '../wakeups.js';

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
      'insert into syncline.requests (integration_id, kind, request, signalled) values ($1, $2, $3, true) returning id',
    ),
    [integrationId, request.kind, JSON.stringify(request)],
  );
  return id;
}

/** Stores a request, and wakes the integration's workflow for it. Returns the request's id. */
export async function submitRequest(
  tx: Transaction,
  wake: Wake,
  integrationId: string,
  request: SyncRequest,
): Promise<string> {
  const requestId = await insertRequest(tx, integrationId, request);
  await wake({ kind: 'integration', id: integrationId }, request.kind === 'webhook' ? 'webhook' : 'command');
  return requestId;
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

/** Oldest first. */
export function readPending(db: Queryable, integrationId: string): Promise<StoredRequest[]> {
  return queryRows(
    db,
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

/** Null if no request waits. */
export async function findWaitingReason(db: Queryable, integrationId: string): Promise<WakeReason | null> {
  const { reason } = await queryOne<{ reason: WakeReason | null }>(
    db,
    `select min(case kind when 'webhook' then 'webhook' else 'command' end) as reason
     from syncline.requests where integration_id = $1 and run_id is null`,
    [integrationId],
  );
  return reason;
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
