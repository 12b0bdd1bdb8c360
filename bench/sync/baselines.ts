import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';
import { queryRows, transaction, type Database } from '../../store/database.js';
import { MODEL, type Customer, type Row } from '../rig/provider.js';

// What Syncline is measured against. None of them finds field-level changes or writes events.

const KEY =
  'customer text collate "C", model text collate "C", id text collate "C", primary key (customer, model, id)';

export async function createBaselineTables(db: Database): Promise<void> {
  await db.query(`
    create table guide (${KEY}, data jsonb not null);
    create table floor (${KEY}, data jsonb not null);
    create table hashed (${KEY}, data jsonb not null, hash text not null, updated_at timestamptz not null, deleted_at timestamptz);
    create table seen (customer text not null, model text not null, ids text[] collate "C" not null)`);
}

/** What vendors' guides show: fetch a page, upsert each row. */
export async function guideLoop(db: Database, customer: Customer): Promise<void> {
  const upsert = {
    name: 'guide',
    text: 'insert into guide values ($1, $2, $3, $4) on conflict (customer, model, id) do update set data = excluded.data',
  };
  for await (const page of customer.pages())
    for (const row of page)
      await db.query({ ...upsert, values: [customer.id, MODEL, row.id, JSON.stringify(row)] });
}

/** The least that any loader must do: fetch, parse, and one COPY, which Postgres works on while the next page is parsed. */
export function floor(db: Database, customer: Customer): Promise<void> {
  async function* lines() {
    for await (const page of customer.pages())
      yield page
        .map(
          (row) => `${customer.id}\t${MODEL}\t${row.id}\t${JSON.stringify(row).replaceAll('\\', '\\\\')}\n`,
        )
        .join('');
  }
  return transaction(db, (tx) => pipeline(lines(), tx.query(copyFrom('copy floor from stdin'))));
}

const BATCH = 1000;

/** Compares hashes first, writes only what differs, and records ids for a deletion sweep. Returns the rows written. */
export async function hashFirstLoop(db: Database, customer: Customer): Promise<number> {
  let batch: Row[] = [];
  let written = 0;
  for await (const page of customer.pages()) {
    batch.push(...page);
    if (batch.length < BATCH) continue;
    written += await saveBatch(db, customer.id, batch);
    batch = [];
  }
  if (batch.length > 0) written += await saveBatch(db, customer.id, batch);

  await db.query(
    `update hashed set deleted_at = now() where customer = $1 and model = $2 and id = any(array(
       select id from hashed where customer = $1 and model = $2 and deleted_at is null
       except select unnest(ids) from seen where customer = $1 and model = $2))`,
    [customer.id, MODEL],
  );
  await db.query('delete from seen where customer = $1 and model = $2', [customer.id, MODEL]);
  return written;
}

function saveBatch(db: Database, customerId: string, rows: Row[]): Promise<number> {
  const records = rows.map((row) => {
    const text = JSON.stringify(row);
    return { id: row.id, text, hash: createHash('md5').update(text).digest('hex') };
  });
  const ids = records.map(({ id }) => id);
  return transaction(db, async (tx) => {
    // One probe of the primary key for each id, whatever the statistics say.
    const stored = await queryRows<{ id: string; hash: string }>(
      tx,
      `select id, hash from unnest($3::text[]) as wanted (key) cross join lateral (
         select id, hash from hashed where customer = $1 and model = $2 and id = key and deleted_at is null limit 1) as found`,
      [customerId, MODEL, ids],
    );
    const hashes = new Map(stored.map(({ id, hash }) => [id, hash]));
    const changed = records.filter(({ id, hash }) => hashes.get(id) !== hash);
    if (changed.length > 0) {
      await tx.query(
        `insert into hashed select $1, $2, id, data, hash, now()
         from rows from (unnest($3::text[]), jsonb_array_elements($4), unnest($5::text[])) as given (id, data, hash)
         on conflict (customer, model, id) do update set data = excluded.data, hash = excluded.hash, updated_at = now(), deleted_at = null`,
        [
          customerId,
          MODEL,
          changed.map(({ id }) => id),
          `[${changed.map(({ text }) => text).join()}]`,
          changed.map(({ hash }) => hash),
        ],
      );
    }
    await tx.query('insert into seen values ($1, $2, $3)', [customerId, MODEL, ids]);
    return changed.length;
  });
}
