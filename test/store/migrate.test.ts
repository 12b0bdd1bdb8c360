import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from '@jest/globals';
import { openDatabase, transaction } from '../../store/database.js';
import { migrate } from '../../store/migrate.js';
import { createDatabase, eventually } from '../support/basics.js';

const isWaiting = (db, statement) => async () =>
  (
    await db.query(
      "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock' and query ~ $1",
      [statement],
    )
  ).rowCount > 0;

test('writes go on while a migration waits behind a long read', async () => {
  const url = await createDatabase({ template: 'template0' });
  const loader = openDatabase(url);
  await loader.query(gunzipSync(readFileSync('test/upgrades/releases/0.1.0/dump.sql.gz')).toString());
  await loader.end();
  const db = openDatabase(url);
  let migrating;
  await transaction(db, async (report) => {
    await report.query('select from syncline.events');
    migrating = migrate(db);
    await eventually(isWaiting(db, 'alter table'));
    await db.query(
      "insert into syncline.events (id, type, payload) values (gen_random_uuid(), 'test', '{}')",
    );
  });
  expect(await migrating).toContain('0015_scale');
  await db.end();
});

test('an index is built beside writes, and again if that was interrupted', async () => {
  const db = openDatabase(await createDatabase());
  const insert = (to, id) =>
    to.query("insert into syncline.records values ('a', 'ats_users', $1, '{}', null, gen_random_uuid())", [
      id,
    ]);
  await db.query('drop index syncline.records_by_filter');
  await transaction(db, async (sync) => {
    await insert(sync, 'first');
    const interrupted = expect(migrate(db)).rejects.toThrow(/canceling/);
    await eventually(isWaiting(db, '^create index'));
    await insert(db, 'second');
    await db.query(
      "select pg_cancel_backend(pid) from pg_stat_activity where datname = current_database() and query ~ '^create index'",
    );
    await interrupted;
  });
  await migrate(db);
  const { rows } = await db.query(
    "select indisvalid from pg_index where indexrelid = 'syncline.records_by_filter'::regclass",
  );
  expect(rows).toEqual([{ indisvalid: true }]);
  await db.end();
});

test('every table can be published, so that logical replication breaks no update or deletion', async () => {
  const db = openDatabase(await createDatabase());
  await db.query('create publication everything for all tables');
  const { rows } = await db.query(
    "select tablename from pg_publication_tables where schemaname = 'syncline'",
  );
  expect(rows.length).toBeGreaterThan(30);
  for (const { tablename } of rows) await db.query(`delete from syncline.${tablename} where false`);
  await db.end();
});
