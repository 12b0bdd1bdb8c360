import type { JsonObject } from '../../core/json.js';
import type { Condition, Test, UnifiedList } from '../../core/unified/lists.js';
import { copyRows } from '../copy.js';
import { execute, inIndexOrder, queryOne, queryRows, type Queryable, type Transaction } from '../database.js';
import type { PageRow } from '../pages.js';
import { candidatesSql } from './lookups.js';
import type { ModelKey } from './model-states.js';
import { queryRecords, type RecordQuery, type StoredRecord } from './records.js';

export interface UnifiedRecord {
  id: string;
  /** As `jsonb` takes it. Text, since the objects of a batch that waits to be saved keep the garbage collector busy. */
  json: string;
  deletedAt: string | null;
  /** The day on which it changes by itself, and the provider's record to build it from then. */
  nextChange?: { on: string; sourceId: string };
}

export function tableOf({ isVerbatim }: UnifiedList): string {
  return isVerbatim ? 'syncline.records' : 'syncline.unified_records';
}

/** A record's JSON as text, in SQL. */
export function dataOf({ isVerbatim }: UnifiedList): string {
  return isVerbatim ? 'coalesce(exact_data, data::text)' : 'data::text';
}

const DIFFERS = '(record.data, record.deleted_at) is distinct from (excluded.data, excluded.deleted_at)';

/**
 * Returns those that are new or differ, and with `withData`, their data as stored. The others keep their `changed_at`.
 */
export async function saveUnified(
  tx: Transaction,
  list: UnifiedList,
  records: readonly UnifiedRecord[],
  { withData = false } = {},
): Promise<StoredRecord[]> {
  if (records.length === 0) return [];
  return queryRecords(
    tx,
    `insert into syncline.unified_records as record (integration_id, model, id, data, changed_at, deleted_at, next_change_on, source_id)
     select $1, $2, id, data, clock_timestamp(), deleted_at, next_change_on, source_id
     from rows from (unnest($3::text[]), jsonb_array_elements($4), unnest($5::timestamptz[]), unnest($6::date[]), unnest($7::text[]))
       as given (id, data, deleted_at, next_change_on, source_id)
     on conflict (integration_id, model, id) do update
     set data = excluded.data, deleted_at = excluded.deleted_at, next_change_on = excluded.next_change_on, source_id = excluded.source_id,
       changed_at = case when ${DIFFERS} then excluded.changed_at else record.changed_at end
     where ${DIFFERS} or record.next_change_on is distinct from excluded.next_change_on
     returning id, ${withData ? 'data::text' : "'{}'"} as data, changed_at, deleted_at`,
    [
      list.integrationId,
      list.model,
      records.map(({ id }) => id),
      `[${records.map(({ json }) => json).join()}]`,
      records.map(({ deletedAt }) => deletedAt),
      records.map(({ nextChange }) => nextChange?.on),
      records.map(({ nextChange }) => nextChange?.sourceId),
    ],
  );
}

/** Much faster than `saveUnified`, but fails if the list has one of them. Returns their ids. */
export async function insertUnified(
  tx: Transaction,
  list: UnifiedList,
  records: readonly UnifiedRecord[],
): Promise<string[]> {
  const { now } = await queryOne<{ now: string }>(tx, 'select clock_timestamp() as now');
  await copyRows(
    tx,
    'syncline.unified_records',
    {
      integration_id: 'text',
      model: 'text',
      id: 'text',
      data: 'jsonb',
      changed_at: 'timestamptz',
      deleted_at: 'timestamptz',
      next_change_on: 'date',
      source_id: 'text',
    },
    records.map(({ id, json, deletedAt, nextChange }) => [
      list.integrationId,
      list.model,
      id,
      json,
      now,
      deletedAt,
      nextChange?.on ?? null,
      nextChange?.sourceId ?? null,
    ]),
  );
  return records.map(({ id }) => id);
}

/** Of a mapped list, by id. One index probe each, as in records.ts. */
export async function readMapped(
  db: Queryable,
  list: ModelKey,
  ids: string[],
): Promise<Map<string, StoredRecord>> {
  const records = await queryRecords(
    db,
    `select id, data::text, changed_at, deleted_at from unnest($3::text[]) as wanted (record_id) cross join lateral (
       select * from syncline.unified_records where integration_id = $1 and model = $2 and id = record_id limit 1) as record`,
    [list.integrationId, list.model, ids],
  );
  return new Map(records.map((record) => [record.id, record]));
}

/** The highest `changed_at` in a list. One writer at a time stamps it, so no later change gets a lower one. */
export async function findLatestChange(db: Queryable, list: UnifiedList): Promise<string | null> {
  const sql = `select max(changed_at) as at from ${tableOf(list)} where integration_id = $1 and model = $2 and changed_at > '-infinity'`;
  return (await queryOne<{ at: string | null }>(db, sql, [list.integrationId, list.model])).at;
}

export interface UnifiedQuery extends RecordQuery {
  ids?: string[];
  remoteIds?: string[];
  conditions?: readonly Condition[];
  /** Of jobs. */
  exposedOnly?: boolean;
}

export const IS_PUBLIC = `record.data->'confidential' is distinct from 'true'
  and coalesce(record.data->>'visibility', '') not in ('CONFIDENTIAL', 'INTERNAL')
  and record.data->>'status' is distinct from 'DRAFT'`;

/** Whether the job in `record` is exposed. Only a choice of its own exposes a draft, or a confidential or internal one. */
export const IS_EXPOSED = `coalesce(
  (select exposed from syncline.job_exposure where integration_id = record.integration_id and job_id = record.id),
  ${IS_PUBLIC}
    and coalesce((select exposed from syncline.job_exposure where integration_id = record.integration_id and job_id = '*'), true))`;

const TEXT = "(value #>> '{}')";

// Unified times are UTC text of one form, so they compare as text, and an odd value cannot fail a cast.
const TESTS: Record<Test, (given: string) => string> = {
  anyOf: (given) => `${TEXT} = any(${given})`,
  anyOfCaseless: (given) => `lower(${TEXT}) in (select lower(unnest(${given}::text[])))`,
  equals: (given) => `${TEXT} = ${given}`,
  equalsCaseless: (given) => `lower(${TEXT}) = lower(${given})`,
  contains: (given) => `strpos(lower(${TEXT}), lower(${given})) > 0`,
  from: (given) => `${TEXT} collate "C" >= ${given}`,
  until: (given) => `${TEXT} collate "C" <= ${given}`,
  fromDay: (given) => `left(${TEXT}, 10) collate "C" >= left(${given}, 10)`,
  untilDay: (given) => `left(${TEXT}, 10) collate "C" <= left(${given}, 10)`,
  holds: (given) => `value @> ${given}::jsonb`,
};

/** With `remoteIds` as one more. */
export function conditionsIn({ remoteIds, conditions = [] }: UnifiedQuery): readonly Condition[] {
  return remoteIds ? [{ test: 'anyOf', path: 'remote_id', value: remoteIds }, ...conditions] : conditions;
}

/** The tests of a row named `record`. `given` adds a value to the statement, and returns its placeholder. */
export function filtersSql(query: UnifiedQuery, given: (value: unknown) => string): string[] {
  const where: string[] = [];
  if (!query.includeDeleted) where.push('deleted_at is null');
  if (query.updatedAfter) where.push(`changed_at >= ${given(query.updatedAfter)}`);
  if (query.remoteIds) where.push(`data->>'remote_id' = any(${given(query.remoteIds)})`);
  if (query.exposedOnly) where.push(IS_EXPOSED);
  for (const { test, path, value } of query.conditions ?? [])
    where.push(
      `exists (select from jsonb_path_query(data, ${given(`$.${path}`)}::jsonpath) as value where ${TESTS[test](given(value))})`,
    );
  return where;
}

/** A statement's first values are the list's, and the id to begin after. */
function statementFor(list: UnifiedList, query: UnifiedQuery) {
  const values: unknown[] = [list.integrationId, list.model, query.after ?? ''];
  return { values, given: (value: unknown) => `$${values.push(value)}` };
}

const IN_LIST = 'integration_id = $1 and model = $2 and id > $3';

/** With one match in twenty, reading in order soon fills a page, while an index would first collect every match. */
const SAMPLE = { rows: 100, matches: 5 };

/** Judges by the next records of the list which way is quickest: reading on in order, or one of the indexes. */
async function chooseWay(
  db: Queryable,
  list: UnifiedList,
  query: UnifiedQuery,
): Promise<'order' | 'time' | 'filters'> {
  const { values, given } = statementFor(list, query);
  const { updatedAfter, ...untimed } = query;
  const isMatch = ['true', ...filtersSql(untimed, given)].join(' and ');
  const sql = `select count(*)::int as rows, count(*) filter (where is_match)::int as matching,
      count(*) filter (where is_recent)::int as recent, count(*) filter (where is_match and is_recent)::int as wanted
    from (select ${isMatch} as is_match, changed_at >= ${given(updatedAfter ?? '-infinity')} as is_recent
      from ${tableOf(list)} as record where ${IN_LIST} order by id limit ${SAMPLE.rows}) as sample`;
  const { rows, matching, recent, wanted } = await inIndexOrder(db, (tx) =>
    queryOne<Record<'rows' | 'matching' | 'recent' | 'wanted', number>>(tx, sql, values),
  );
  if (rows < SAMPLE.rows || wanted >= SAMPLE.matches) return 'order';
  return updatedAfter && recent <= matching ? 'time' : 'filters';
}

/** A query for the ids that are worth looking at, or undefined if the list is best read in order. */
async function narrowedSql(
  db: Queryable,
  list: UnifiedList,
  query: UnifiedQuery,
  given: (value: unknown) => string,
): Promise<string | undefined> {
  const { ids, updatedAfter, exposedOnly } = query;
  if (ids) return `select distinct unnest(${given(ids)}::text[]) collate "C" as id`;
  const conditions = conditionsIn(query);
  if (conditions.length === 0 && !updatedAfter && !exposedOnly) return undefined;
  const way = query.remoteIds ? 'filters' : await chooseWay(db, list, query);
  if (way === 'order') return undefined;
  if (way === 'time')
    return `select id from ${tableOf(list)} where integration_id = $1 and model = $2
      and changed_at > '-infinity' and changed_at >= ${given(updatedAfter)} order by changed_at`;
  const byFilter = candidatesSql(tableOf(list), list, conditions, given);
  if (byFilter) return byFilter;
  const isHiddenByDefault =
    "select from syncline.job_exposure where integration_id = $1 and job_id = '*' and not exposed";
  return exposedOnly && (await execute(db, isHiddenByDefault, [list.integrationId])) > 0
    ? 'select job_id collate "C" as id from syncline.job_exposure where integration_id = $1 and exposed'
    : undefined;
}

/** In order of id. */
export async function listUnified(
  db: Queryable,
  list: UnifiedList,
  query: UnifiedQuery,
): Promise<({ id: string; data: JsonObject } & PageRow)[]> {
  const { values, given } = statementFor(list, query);
  const narrowed = await narrowedSql(db, list, query, given);
  // One index probe for each id, as in records.ts. They are sorted first, so the probing stops when the page is full.
  const source = narrowed
    ? `(with found as materialized (${narrowed}) select id as record_id from found where id > $3 order by 1) as wanted cross join lateral (
         select * from ${tableOf(list)} where integration_id = $1 and model = $2 and id = record_id limit 1)`
    : tableOf(list);
  const sql = `select id, ${dataOf(list)} as data, changed_at, deleted_at from ${source} as record
    where ${[IN_LIST, ...filtersSql(query, given)].join(' and ')} order by ${narrowed ? 'record_id' : 'id'} limit ${given(query.limit)}`;
  const read = (from: Queryable) => queryRecords(from, sql, values, query.isPage);
  const records = await (narrowed ? read(db) : inIndexOrder(db, read));
  return records.map((record) => ({ id: record.id, data: served(record), fillsPage: record.fillsPage }));
}

/** A record that vanished from Kombo's list left no tombstone, and so has no time of Kombo's. */
export function served({ data, changed_at, deleted_at }: StoredRecord): JsonObject {
  return { ...data, changed_at, remote_deleted_at: deleted_at && (data.remote_deleted_at ?? deleted_at) };
}

/** One index probe for each list, however long the lists are. */
export async function listStoredLists(db: Queryable, integrationId: string): Promise<string[]> {
  const after = (model: string) =>
    `(select model from syncline.unified_records where integration_id = $1 and model > ${model} order by model limit 1)`;
  const rows = await queryRows<{ name: string }>(
    db,
    `with recursive lists (name) as (
       select ${after("''")} union all select ${after('name')} from lists where name is not null)
     select name from lists where name is not null`,
    [integrationId],
  );
  return rows.map(({ name }) => name);
}

/** Without `ids`, the next few of the list. Returns the ids of those that it deleted. */
export async function deleteUnified(tx: Transaction, list: ModelKey, ids?: string[]): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    tx,
    `with deleted as (
       delete from syncline.unified_records where ctid = any(array(
         select ctid from syncline.unified_records
         where integration_id = $1 and model = $2 and ($3::text[] is null or id = any($3)) limit 1000)) returning id
     ), untracked as (
       delete from syncline.employee_trackers where integration_id = $1 and employee_id = any(array(select id from deleted)))
     select id from deleted`,
    [list.integrationId, list.model, ids],
  );
  return rows.map(({ id }) => id);
}

/** How many live employees have a manager who was never among them. It reads the whole list. */
export async function countUnknownManagers(db: Queryable, integrationId: string): Promise<number> {
  // Grouping hashes or sorts, whatever the statistics say. An anti-join can become a nested loop.
  const sql = `select coalesce(sum(reports), 0)::int as count from (
      select count(*) filter (where not is_own) as reports
      from syncline.unified_records,
        lateral (values (id, true), (case when deleted_at is null then data->>'manager_id' end, false)) as named (person, is_own)
      where integration_id = $1 and model = 'hris_employees' and person is not null
      group by person having not bool_or(is_own)) as unknown`;
  return (await queryOne<{ count: number }>(db, sql, [integrationId])).count;
}
