import { hash } from 'node:crypto';
import { parseJson, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { storableText } from '../../core/storable-text.js';
import { copyRows } from '../copy.js';
import {
  execute,
  inIndexOrder,
  prepared,
  queryOne,
  queryRows,
  type Queryable,
  type Transaction,
} from '../database.js';
import { withinPageBytes, type PageRow } from '../pages.js';
import type { ModelKey } from './model-states.js';
import { encodeJson } from '../storable.js';

/** A record on its way in. It keeps only its JSON, since most prove unchanged and objects are costly to keep. */
export class EncodedRecord {
  readonly json: Buffer | string;
  /** What the `jsonb` column gets. It differs from `json` only for values that `jsonb` cannot hold. */
  readonly storable: Buffer | string;
  readonly hash: string;
  private parsed?: JsonObject;
  private readonly raw?: RawRecord;

  /** `isDeleted` may be a question, which is put only if the record differs from the stored one. */
  constructor(
    readonly id: string,
    content: JsonObject | RawRecord,
    private readonly isDeleted: boolean | ((data: JsonObject) => boolean),
  ) {
    if (content instanceof RawRecord) {
      this.raw = content;
      this.json = this.storable = content.bytes;
    } else ({ text: this.json, storable: this.storable } = encodeJson(content));
    this.hash = digestOf(this.json);
  }

  get text(): string {
    return this.json.toString();
  }

  get data(): JsonObject {
    return (this.parsed ??= this.raw?.parse() ?? (parseJson(this.text) as JsonObject));
  }

  get deleted(): boolean {
    return typeof this.isDeleted === 'boolean' ? this.isDeleted : this.isDeleted(this.data);
  }
}

export interface StoredRecord {
  id: string;
  data: JsonObject;
  changed_at: string;
  deleted_at: string | null;
}

export function digestOf(text: Buffer | string): string {
  return hash('sha256', text).slice(0, 32);
}

/** Keeps ids well inside what a B-tree entry and a URL can hold. */
const MAX_ID_LENGTH = 512;

export function recordIdOf(key: string): string {
  return storableText(
    key.length > MAX_ID_LENGTH ? `${key.slice(0, 100)}…${digestOf(JSON.stringify(key))}` : key,
  );
}

const exactData = (record: EncodedRecord) => (record.json === record.storable ? null : record.text);

const COLUMNS = 'id, coalesce(exact_data, data::text) as data, changed_at, deleted_at';

export async function queryRecords(
  db: Queryable,
  sql: string,
  values: unknown[],
  isPage = false,
): Promise<(StoredRecord & PageRow)[]> {
  const page = `select id, data, changed_at, deleted_at, "fillsPage" from ${withinPageBytes(sql, 'octet_length(data)')}`;
  const rows = await queryRows<Omit<StoredRecord, 'data'> & { data: string }>(
    db,
    isPage ? page : sql,
    values,
  );
  return rows.map((row) => ({ ...row, data: parseJson(row.data) as JsonObject }));
}

// One index probe per id. With `id = any(…)`, a model that has outgrown its statistics is scanned whole for every page.
const PROBE = `lateral (
  select * from syncline.records where integration_id = $1 and model = $2 and id = record_id limit 1) as record`;

export type Stored = 'nothing' | 'live' | 'deleted';

/** What the mirror has for each record, unless that is live and the same already. */
export async function findDiffering(
  tx: Transaction,
  key: ModelKey,
  records: readonly EncodedRecord[],
): Promise<Map<string, Stored>> {
  if (records.length === 0) return new Map();
  const rows = await queryRows<{ id: string; stored: Stored }>(
    tx,
    `select record_id as id, case when id is null then 'nothing' when deleted_at is null then 'live' else 'deleted' end as stored
     from unnest($3::text[], $4::uuid[]) as given (record_id, new_hash) left join ${PROBE} on true
     where hash is distinct from new_hash or deleted_at is not null`,
    [
      key.integrationId,
      key.model,
      records.map(({ id }) => id),
      `{${records.map(({ hash }) => hash).join()}}`,
    ],
  );
  return new Map(rows.map(({ id, stored }) => [id, stored]));
}

export async function readRecords(
  db: Queryable,
  key: ModelKey,
  ids: string[],
): Promise<Map<string, StoredRecord>> {
  const records =
    ids.length === 0
      ? []
      : await queryRecords(
          db,
          `select ${COLUMNS} from unnest($3::text[]) as wanted (record_id) cross join ${PROBE}`,
          [key.integrationId, key.model, ids],
        );
  return new Map(records.map((record) => [record.id, record]));
}

/** For live records that the mirror does not have. */
export function insertRecords(
  tx: Transaction,
  key: ModelKey,
  records: readonly EncodedRecord[],
): Promise<void> {
  return copyRows(
    tx,
    'syncline.records',
    { integration_id: 'text', model: 'text', id: 'text', data: 'jsonb', exact_data: 'text', hash: 'uuid' },
    records.map((record) => [
      key.integrationId,
      key.model,
      record.id,
      record.storable,
      exactData(record),
      record.hash,
    ]),
  );
}

/** A record that was deleted already keeps its `deleted_at`, from which retention counts. */
export async function replaceRecords(
  tx: Transaction,
  key: ModelKey,
  records: readonly EncodedRecord[],
): Promise<void> {
  if (records.length === 0) return;
  // An upsert, because its lookup always uses the primary key, where a join's plan depends on statistics.
  await execute(
    tx,
    prepared(`insert into syncline.records as record (integration_id, model, id, data, exact_data, hash, deleted_at)
     select $1, $2, id, data, exact_data, hash, case when deleted then now() end
     from rows from (unnest($3::text[]), jsonb_array_elements($4), unnest($5::text[]), unnest($6::uuid[]), unnest($7::boolean[]))
       as given (id, data, exact_data, hash, deleted)
     on conflict (integration_id, model, id) do update
     set data = excluded.data, exact_data = excluded.exact_data, hash = excluded.hash, changed_at = now(),
       deleted_at = case when excluded.deleted_at is not null then coalesce(record.deleted_at, now()) end`),
    [
      key.integrationId,
      key.model,
      records.map(({ id }) => id),
      `[${records.map(({ storable }) => storable.toString()).join()}]`,
      records.map(exactData),
      records.map(({ hash }) => hash),
      records.map(({ deleted }) => deleted),
    ],
  );
}

export interface RecordQuery {
  limit: number;
  /** The last id of the previous page. */
  after?: string;
  includeDeleted?: boolean;
  updatedAfter?: string;
  /** It is for the API, and so ends at a page's size in bytes. */
  isPage?: boolean;
}

/** In order of id. */
export function listRecords(db: Queryable, key: ModelKey, query: RecordQuery): Promise<StoredRecord[]> {
  const { after = '', includeDeleted = false, updatedAfter, limit } = query;
  const read = (from: Queryable) =>
    queryRecords(
      from,
      `select ${COLUMNS} from syncline.records
       where integration_id = $1 and model = $2 and id > $3 and ($4 or deleted_at is null) and ($5::timestamptz is null or changed_at >= $5)
       order by id limit $6`,
      [key.integrationId, key.model, after, includeDeleted, updatedAfter, limit],
      query.isPage,
    );
  // The few that changed lately are best found by time, and then sorted.
  return updatedAfter ? read(db) : inIndexOrder(db, read);
}

/** The live records of a small model, in order of id. */
export function readModel(db: Queryable, key: ModelKey, limit: number): Promise<StoredRecord[]> {
  return queryRecords(
    db,
    `select ${COLUMNS} from syncline.records where integration_id = $1 and model = $2 and deleted_at is null order by id limit $3`,
    [key.integrationId, key.model, limit],
  );
}

/** Deleted ones count. */
export async function hasRecords(db: Queryable, key: ModelKey): Promise<boolean> {
  const sql = 'select from syncline.records where integration_id = $1 and model = $2 order by id limit 1';
  return (await execute(db, sql, [key.integrationId, key.model])) > 0;
}

export async function findLiveIds(db: Queryable, key: ModelKey, ids: string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const rows = await queryRows<{ id: string }>(
    db,
    `select id from unnest($3::text[]) as wanted (record_id) cross join ${PROBE} where deleted_at is null`,
    [key.integrationId, key.model, ids],
  );
  return rows.map(({ id }) => id);
}

/** By id: one field of each live record, as text. */
export async function readFieldOfLive(
  db: Queryable,
  key: ModelKey,
  ids: string[],
  field: string,
): Promise<Map<string, string | null>> {
  const rows = await queryRows<{ id: string; value: string | null }>(
    db,
    `select id, data->>$4 as value from unnest($3::text[]) as wanted (record_id) cross join ${PROBE} where deleted_at is null`,
    [key.integrationId, key.model, ids, field],
  );
  return new Map(rows.map(({ id, value }) => [id, value]));
}

/** The ids of the live records that hold one of `values` at a dotted path. It reads the whole model. */
export async function findIdsByField(
  db: Queryable,
  key: ModelKey,
  field: string,
  values: string[],
): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    'select id from syncline.records where integration_id = $1 and model = $2 and deleted_at is null and data#>>$3 = any($4)',
    [key.integrationId, key.model, field.split('.'), values],
  );
  return rows.map(({ id }) => id);
}

export async function countLiveRecords(db: Queryable, key: ModelKey): Promise<number> {
  const sql =
    'select count(*)::int from syncline.records where integration_id = $1 and model = $2 and deleted_at is null';
  return (await queryOne<{ count: number }>(db, sql, [key.integrationId, key.model])).count;
}

const IS_FILLED =
  '? (@.type() != "null" && (@.type() != "string" || @ != "") && (@.type() != "boolean" || @ == true))';

/** How many live records there are, and how many have a value in each field. It reads the whole model. */
export async function countFilled(
  db: Queryable,
  key: ModelKey,
  fields: readonly string[],
): Promise<{ live: number; filled: number[] }> {
  const pathTo = (steps: string[]) =>
    `$.${steps.map((step) => JSON.stringify(storableText(step))).join('.')} ${IS_FILLED}`;
  // A column's name may hold dots itself.
  const paths = fields.flatMap((field) => [pathTo([field]), pathTo(field.split('.'))]);
  const counts = fields.map(
    (_, at) => `count(*) filter (where data @? $${3 + 2 * at}::jsonpath or data @? $${4 + 2 * at}::jsonpath)`,
  );
  return queryOne(
    db,
    `select count(*)::int as live, array[${counts.join()}]::int[] as filled
     from syncline.records where integration_id = $1 and model = $2 and deleted_at is null`,
    [key.integrationId, key.model, ...paths],
  );
}

/** The id and the hash of each live record whose id begins so. */
export async function* readHashes(
  db: Queryable,
  key: ModelKey,
  prefix = '',
): AsyncGenerator<{ id: string; hash: string }> {
  const sql = `select id, replace(hash::text, '-', '') as hash from syncline.records
    where integration_id = $1 and model = $2 and id > $3 and deleted_at is null order by id limit 5000`;
  for (let after: string | undefined = prefix; after?.startsWith(prefix);) {
    const values: string[] = [key.integrationId, key.model, after];
    const rows = await inIndexOrder(db, (from) => queryRows<{ id: string; hash: string }>(from, sql, values));
    yield* rows.filter(({ id }) => id.startsWith(prefix));
    after = rows.at(-1)?.id;
  }
}
