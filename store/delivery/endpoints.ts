import {
  configOf,
  eventTypesRead,
  type EndpointConfig,
  type EndpointSettings,
} from '../../core/endpoints/endpoint.js';
import type { Outage } from '../../core/endpoints/retries.js';
import { NotFoundError } from '../../core/errors.js';
import {
  execute,
  queryRow,
  queryRows,
  transaction,
  type Database,
  type Queryable,
  type Transaction,
} from '../database.js';
import { LOG_HEAD } from '../events/events.js';
import { FencedError } from '../integrations.js';
import type { Vault } from '../access/vault.js';

/** What deliveries and an operator's commands change. */
export interface EndpointProgress {
  cursor: number;
  disabledReason: string | null;
  outage: Outage | null;
  warnings: string[];
}

export interface Endpoint extends EndpointProgress {
  id: string;
  config: EndpointConfig;
  sealedSecrets: string;
  fence: string;
  createdAt: string;
}

export type EndpointWithCounts = Endpoint & { backlog: number; setAside: number };

const COLUMNS = `id, config, sealed_secrets as "sealedSecrets", cursor::float8, disabled_reason as "disabledReason", outage,
  warnings, fence, created_at as "createdAt"`;

/** The events that wait for `endpoint`, in the same terms as `readEvents`. */
export const BACKLOG = `from syncline.events
  where seq > endpoint.cursor and type = any(event_types) and coalesce(integration_id = any(integration_ids), true)`;

/** A new endpoint starts at the end of the log. */
export async function saveSettings(
  db: Queryable,
  vault: Vault,
  id: string,
  settings: EndpointSettings,
): Promise<void> {
  const config = configOf(settings);
  await execute(
    db,
    `insert into syncline.endpoints (id, config, sealed_secrets, event_types, integration_ids, cursor)
     values ($1, $2, $3, $4, $5, ${LOG_HEAD})
     on conflict (id) do update set config = $2, sealed_secrets = $3, event_types = $4, integration_ids = $5`,
    [
      id,
      JSON.stringify(config),
      vault.seal(settings, `endpoint ${id}`),
      eventTypesRead(config),
      config.integrations,
    ],
  );
}

export function openSettings(vault: Vault, { id, sealedSecrets }: Endpoint): EndpointSettings {
  return vault.open(sealedSecrets, `endpoint ${id}`);
}

function endpointNotFound(id: string): NotFoundError {
  return new NotFoundError(
    `No endpoint has the id "${id}". \`syncline endpoints list\` shows those that exist.`,
  );
}

export async function getEndpoint(db: Queryable, id: string): Promise<EndpointWithCounts> {
  const [endpoint] = await listEndpoints(db, { only: id, limit: 1 });
  if (!endpoint) throw endpointNotFound(id);
  return endpoint;
}

export function listEndpoints(
  db: Queryable,
  { only, after, limit }: { only?: string; after?: string; limit: number },
): Promise<EndpointWithCounts[]> {
  return queryRows(
    db,
    `select ${COLUMNS}, (select count(*)::int from (select ${BACKLOG} limit 1000) as waiting) as backlog,
       (select count(set_aside_reason)::int from syncline.endpoint_events where endpoint_id = endpoint.id) as "setAside"
     from syncline.endpoints as endpoint
     where ($1::uuid is null or id = $1) and ($2::uuid is null or id > $2) order by id limit $3`,
    [only, after, limit],
  );
}

export async function findAllEndpointIds(db: Queryable): Promise<string[]> {
  return (await queryRows<{ id: string }>(db, 'select id from syncline.endpoints')).map(({ id }) => id);
}

export async function deleteEndpoint(tx: Transaction, id: string): Promise<void> {
  await execute(tx, 'delete from syncline.endpoints where id = $1', [id]);
}

/** Locks the endpoint for this transaction and moves its fence, which shuts out any delivery under way. */
export function claimEndpoint(db: Queryable, id: string): Promise<Endpoint | undefined> {
  return queryRow(
    db,
    `update syncline.endpoints set fence = nextval('syncline.fences'), awake_at = now() where id = $1 returning ${COLUMNS}`,
    [id],
  );
}

export async function saveEndpointProgress(tx: Transaction, endpoint: Endpoint): Promise<void> {
  const { id, fence, cursor, disabledReason, outage, warnings } = endpoint;
  const saved = await execute(
    tx,
    `update syncline.endpoints set cursor = $3, disabled_reason = $4, outage = $5, warnings = $6, awake_at = now()
     where id = $1 and fence = $2`,
    [id, fence, cursor, disabledReason, outage && JSON.stringify(outage), warnings],
  );
  if (!saved) throw new FencedError(`A newer attempt or a command has taken over endpoint ${id}`);
}

/** For a user's command, on an endpoint that must exist. */
export function withEndpoint<T>(
  db: Database,
  id: string,
  work: (tx: Transaction, endpoint: Endpoint) => Promise<T>,
): Promise<T> {
  return transaction(db, async (tx) => {
    const endpoint = await claimEndpoint(tx, id);
    if (!endpoint) throw endpointNotFound(id);
    return work(tx, endpoint);
  });
}

export async function markAsleep(db: Queryable, { id, fence }: Endpoint): Promise<void> {
  await execute(db, 'update syncline.endpoints set awake_at = null where id = $1 and fence = $2', [
    id,
    fence,
  ]);
}

/**
 * Picks the sleeping endpoints that have work, for the caller to signal. If it dies first, they are picked again later.
 * Those without work skip what they have no use for, so that looking stays cheap.
 */
export async function wakeEndpoints(db: Queryable): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    `with sleeping as (
       select id, cursor, (select seq ${BACKLOG} order by seq limit 1) is not null
         or exists (select from syncline.endpoint_events where endpoint_id = endpoint.id and set_aside_reason is null) as has_work
       from syncline.endpoints as endpoint
       where disabled_reason is null and outage is null and coalesce(awake_at < now() - interval '1 minute', true)
     ), due as (
       select id, has_work from syncline.endpoints as endpoint join sleeping using (id, cursor)
       where coalesce(awake_at < now() - interval '1 minute', true) and (has_work or cursor < ${LOG_HEAD} - 200)
       for no key update of endpoint skip locked
     ), updated as (
       update syncline.endpoints as endpoint
       set awake_at = case when has_work then now() end, cursor = case when has_work then cursor else ${LOG_HEAD} end
       from due where due.id = endpoint.id returning endpoint.id, has_work
     )
     select id from updated where has_work`,
  );
  return rows.map(({ id }) => id);
}
