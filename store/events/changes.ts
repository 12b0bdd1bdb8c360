import { batches } from '../../core/batches.js';
import type { ChangeCounts, Difference } from '../../core/changes/difference.js';
import type { EventPayloads } from '../../core/events.js';
import { stringifyJson } from '../../core/json.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { copyRows } from '../copy.js';
import { execute, queryOne, queryRows, type Queryable, type Transaction } from '../database.js';
import { withinPageBytes, type PageRow } from '../pages.js';
import type { ModelKey } from '../sync/model-states.js';
import { appendEvent, LOG_HEAD, MAPPED_CHANGE, type Shown } from './events.js';

/** What `{"key": …, "value": …}` adds to a field. */
const FIELD_OVERHEAD = 16;

/** A webhook's body stays within 256 KiB. It has an envelope, and each record once more, in `data`. */
const EVENT_LIMITS = {
  count: 100,
  size: 252 * 1024,
  sizeOf: ({ text, fields }: Difference & { text: string }) =>
    2 * Buffer.byteLength(text) - FIELD_OVERHEAD * fields.length,
};

/** Logs differences as `workflow_data_change` events of bounded size. Those outside `delivered` are history only. */
export async function appendChanges(
  tx: Transaction,
  payload: EventPayloads['workflow_data_change'],
  differences: readonly Difference[],
  delivered: ReadonlySet<Difference>,
  shown: Shown = 'raw',
): Promise<void> {
  const encoded = differences.map((difference) => ({
    ...difference,
    text: stringifyJson(difference),
    muted: String(!delivered.has(difference)),
  }));
  const rows = [];
  for (const batch of batches(encoded, EVENT_LIMITS)) {
    const eventId = await appendEvent(tx, 'workflow_data_change', payload, shown);
    for (const [position, { model, recordId, type, text, muted }] of batch.entries())
      rows.push([eventId, String(position), payload.workflowId, model, recordId, type, text, muted]);
  }
  await copyRows(
    tx,
    'syncline.changes',
    {
      event_id: 'uuid',
      position: 'integer',
      integration_id: 'text',
      model: 'text',
      record_id: 'text',
      type: 'text',
      difference: 'text',
      muted: 'boolean',
    },
    rows,
  );
}

export interface ChangeEvent extends PageRow {
  id: string;
  seq: string;
  createdAt: string;
  payload: EventPayloads['workflow_data_change'];
  counts: ChangeCounts;
  differences: Difference[];
}

export interface ChangeFilter {
  /** Undefined for both. */
  view?: ChangeView;
  id?: string;
  integrationIds?: string[] | null;
  from?: string;
  until?: string;
}

export interface ChangePage {
  limit: number;
  skip?: number;
  oldestFirst?: boolean;
  /** The `seq` of the last event of the previous page. */
  cursor?: string;
  withDifferences?: boolean;
}

/** In SQL, of the table `event`. The raw view's form is the one that its indexes serve. */
export function isChangeIn(view: ChangeView | undefined): string {
  const isOfView =
    view === 'raw'
      ? "event.type = 'workflow_data_change'"
      : view
        ? 'event.is_unified'
        : `event.type in ('workflow_data_change', '${MAPPED_CHANGE}')`;
  return `${isOfView} and event.seq is not null`;
}

const matching = ({ view }: ChangeFilter) => `syncline.events as event where ${isChangeIn(view)}
  and ($1::uuid is null or id = $1) and ($2::text[] is null or integration_id = any($2))
  and ($3::timestamptz is null or created_at >= $3) and ($4::timestamptz is null or created_at <= $4)`;

const filterValues = ({ id, integrationIds, from, until }: ChangeFilter) => [id, integrationIds, from, until];

export function listChangeEvents(
  db: Queryable,
  filter: ChangeFilter,
  { limit, skip = 0, oldestFirst, cursor, withDifferences = true }: ChangePage,
): Promise<ChangeEvent[]> {
  const [beyond, order] = oldestFirst ? ['>', 'order by seq'] : ['<', 'order by seq desc'];
  const changes = `select id, seq, created_at, payload, counts, differences
     from (select * from ${matching(filter)} and ($5::bigint is null or seq ${beyond} $5) ${order} limit $6 offset $7) as event
     cross join lateral (
       select
         json_build_object(
           'added', count(*) filter (where type = 'added'),
           'changed', count(*) filter (where type = 'changed'),
           'removed', count(*) filter (where type = 'removed')) as counts,
         coalesce(json_agg(difference order by position) filter (where $8), '[]') as differences
       from syncline.changes where event_id = event.id
     ) as detail ${order}`;
  // A change shows each record twice.
  const page = withinPageBytes(changes, '2 * octet_length(differences::text)');
  return queryRows(
    db,
    `select id, seq, created_at as "createdAt", payload, counts, differences, "fillsPage" from ${page}`,
    [...filterValues(filter), cursor, limit, skip, withDifferences],
  );
}

interface Tally {
  count: number;
  /** The log's end, and the number of its erasures, when it was counted. */
  through: string;
  erasures: string;
}

const REMEMBERED_COUNTS = 1000;

/**
 * Counts exactly, which takes seconds in a log of millions. So it remembers each filter's count, and adds only the newer
 * events to it. A trigger counts each statement that erases events, and the next call then starts over.
 */
export function changeCounter(db: Queryable): (filter: ChangeFilter) => Promise<number> {
  const tallies = new Map<string, Tally>();
  const countAfter = (filter: ChangeFilter, seq: string) =>
    queryOne<Tally>(
      db,
      `select (select count(*)::int from ${matching(filter)} and seq > $5) as count, ${LOG_HEAD} as through, erasures
       from syncline.event_horizon`,
      [...filterValues(filter), seq],
    );
  return async (filter) => {
    const key = JSON.stringify(filter);
    const known = tallies.get(key);
    let tally = await countAfter(filter, known?.through ?? '0');
    if (known?.erasures === tally.erasures) tally.count += known.count;
    else if (known) tally = await countAfter(filter, '0');
    if (tallies.size >= REMEMBERED_COUNTS) tallies.clear();
    tallies.set(key, tally);
    return tally.count;
  };
}

/** The stored differences of some records, to be rewritten in place by `replaceDifferences`. */
export function readDifferencesOf(
  tx: Transaction,
  { integrationId, model }: { integrationId: string; model: string },
  recordIds: string[],
): Promise<{ eventId: string; position: number; difference: Difference }[]> {
  return queryRows(
    tx,
    'select event_id as "eventId", position, difference from syncline.changes where integration_id = $1 and model = $2 and record_id = any($3)',
    [integrationId, model, recordIds],
  );
}

export async function replaceDifferences(
  tx: Transaction,
  rows: { eventId: string; position: number; difference: Difference }[],
): Promise<void> {
  await tx.query(
    `update syncline.changes set difference = given.difference
     from unnest($1::uuid[], $2::int[], $3::json[]) as given (event_id, position, difference)
     where changes.event_id = given.event_id and changes.position = given.position`,
    [
      rows.map(({ eventId }) => eventId),
      rows.map(({ position }) => position),
      rows.map(({ difference }) => stringifyJson(difference)),
    ],
  );
}

/** Of a row of syncline.changes: it is no lifecycle event's. */
export const IS_CHANGE = "changes.type in ('added', 'changed', 'removed')";
/** The same: a reader who is behind must still learn of it after an erasure, or a record or an account would stay. */
export const IS_FAREWELL = "changes.type in ('removed', 'employee_left', 'employee_event_retracted')";

/** An expression for a row of syncline.changes: its difference without any of the record's values. A reason stays. */
export const ID_ONLY = `case when difference::text ~ '"fields":..,"reason":"[a-z_]+"}$' then difference
  else json_build_object('type', changes.type, 'model', changes.model, 'recordId', record_id, 'fields', '[]'::json) end`;

export async function reduceToIds(
  tx: Transaction,
  { integrationId, model }: ModelKey,
  recordIds: string[],
): Promise<void> {
  await execute(
    tx,
    `update syncline.changes set difference = ${ID_ONLY} where integration_id = $1 and model = $2 and record_id = any($3)`,
    [integrationId, model, recordIds],
  );
}

export async function findWithHistory(
  db: Queryable,
  { integrationId, model }: ModelKey,
  recordIds: string[],
): Promise<Set<string>> {
  const sql =
    'select distinct record_id as id from syncline.changes where integration_id = $1 and model = $2 and record_id = any($3)';
  return new Set(
    (await queryRows<{ id: string }>(db, sql, [integrationId, model, recordIds])).map(({ id }) => id),
  );
}

export async function readHistoryOf(
  db: Queryable,
  { integrationId, model }: ModelKey,
  recordIds: string[],
): Promise<(Difference & { at: string })[]> {
  const rows = await queryRows<{ difference: Difference; at: string }>(
    db,
    `select difference, created_at as at from syncline.changes join syncline.events on events.id = event_id
     where changes.integration_id = $1 and model = $2 and record_id = any($3) and ${IS_CHANGE} order by seq, position`,
    [integrationId, model, recordIds],
  );
  return rows.map(({ difference, at }) => ({ ...difference, at }));
}
