import { randomUUID } from 'node:crypto';
import { coalesce, type Coalesced } from '../../core/coalesce.js';
import { integrationIdOf, type EventPayloads, type EventType, type LoggedEvent } from '../../core/events.js';
import { stringifyJson } from '../../core/json.js';
import { currentTraceparent } from '../../core/tracing.js';
import type { ChangeView } from '../../core/unified/lists.js';
import {
  afterCommit,
  execute,
  prepared,
  queryOne,
  queryRow,
  queryRows,
  type Database,
  type Queryable,
} from '../database.js';

/** Readers get it as a `workflow_data_change`. A type of its own keeps it from those who know only the raw view. */
export const MAPPED_CHANGE = 'unified_data_change';
export const SHOWN_TYPE = `replace(type, '${MAPPED_CHANGE}', 'workflow_data_change')`;

/** Which views show a change event. */
export type Shown = ChangeView | 'both';

/** Whether an event is in a view, in SQL. `wantsUnified` is an expression. */
export function isInView(wantsUnified: string): string {
  return `case type when 'workflow_data_change' then is_unified or not ${wantsUnified} when '${MAPPED_CHANGE}' then ${wantsUnified} else true end`;
}

const numberers = new WeakMap<Database, Coalesced>();

/** In the background, gives their `seq` to events that were committed beside another's. See 0015_scale.sql. */
export function numberStragglers(db: Database): void {
  const number = async () => void (await execute(db, 'select syncline.number_events()'));
  // After a failure, the next commit or the next tick of EventNews does it.
  const numberer = numberers.get(db) ?? coalesce(number, () => {});
  numberers.set(db, numberer);
  numberer.poke();
}

/** The event takes its place in the log when the transaction commits. */
export async function appendEvent<Type extends EventType>(
  db: Queryable,
  type: Type,
  payload: EventPayloads[Type],
  shown: Shown = 'raw',
): Promise<string> {
  const id = randomUUID();
  await execute(
    db,
    prepared(
      'insert into syncline.events (id, type, integration_id, payload, is_unified, traceparent) values ($1, $2, $3, $4, $5, $6)',
    ),
    [
      id,
      shown === 'unified' ? MAPPED_CHANGE : type,
      integrationIdOf({ payload }),
      stringifyJson(payload),
      shown !== 'raw',
      currentTraceparent(),
    ],
  );
  afterCommit(db, numberStragglers);
  return id;
}

/** The same for many events that are about no integration. */
export async function appendEvents<Type extends EventType>(
  db: Queryable,
  type: Type,
  payloads: readonly EventPayloads[Type][],
): Promise<void> {
  await execute(
    db,
    'insert into syncline.events (id, type, payload, traceparent) select gen_random_uuid(), $1, unnest($2::json[]), $3',
    [type, payloads.map((payload) => stringifyJson(payload)), currentTraceparent()],
  );
  afterCommit(db, numberStragglers);
}

/** As delivered, which is without what the integration's monitor has muted. */
export const EVENT_COLUMNS = `id, seq::float8, ${SHOWN_TYPE} as type, created_at as "createdAt", payload,
  (select coalesce(json_agg(difference order by position), '[]') from syncline.changes
   where event_id = event.id and not muted) as differences`;

/** With change events of up to 256 KiB, this bounds what a reader holds in memory. */
export const EVENT_BATCH = 32;

/** The next events after a cursor, in commit order. Fewer than `EVENT_BATCH` means that there are no more. */
export function readEvents(
  db: Queryable,
  after: number,
  { view = 'raw' }: { view?: ChangeView } = {},
): Promise<LoggedEvent[]> {
  return queryRows(
    db,
    `select ${EVENT_COLUMNS} from (
       select * from syncline.events
       where seq > $1 and ${isInView(String(view === 'unified'))}
       order by seq limit ${EVENT_BATCH}
     ) as event order by event.seq`,
    [after],
  );
}

export function findEvent(db: Queryable, id: string): Promise<LoggedEvent | undefined> {
  return queryRow(db, `select ${EVENT_COLUMNS} from syncline.events as event where id = $1`, [id]);
}

/** Of the span that logged the event. */
export async function findTraceparent(db: Queryable, id: string): Promise<string | undefined> {
  const sql = 'select traceparent from syncline.events where id = $1 and traceparent is not null';
  return (await queryRow<{ traceparent: string }>(db, sql, [id]))?.traceparent;
}

export const LOG_HEAD = `(select greatest(erased_through, (select max(seq) from syncline.events)) from syncline.event_horizon)`;

export interface LogBounds {
  /** Retention has erased the events up to here. */
  erasedThrough: number;
  /** The cursor of a reader who wants only what comes next. */
  head: number;
  /** No cursor of this log is higher. It passes `head` when the newest events are erased with their integration. */
  issued: number;
}

export function readLogBounds(db: Queryable): Promise<LogBounds> {
  return queryOne(
    db,
    `select erased_through::float8 as "erasedThrough", ${LOG_HEAD}::float8 as head,
       (select last_value::float8 from syncline.event_seq) as issued
     from syncline.event_horizon`,
  );
}

/** The cursor from which a reader gets every event logged at or after a time. */
export async function cursorAt(db: Queryable, time: string): Promise<number> {
  const sql = `select coalesce(min(seq) - 1, ${LOG_HEAD})::float8 as cursor from syncline.events where created_at >= $1`;
  return (await queryOne<{ cursor: number }>(db, sql, [time])).cursor;
}
