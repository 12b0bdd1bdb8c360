import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { insertOr, openDatabase, transaction } from '../../store/database.js';
import { insertUnified, readMapped, saveUnified } from '../../store/sync/unified.js';
import { createDatabase, uniqueId } from '../support/basics.js';

let db;
beforeAll(async () => (db = openDatabase(await createDatabase())));
afterAll(() => db.end());

const record = (id, name, deletedAt = null) => ({ id, json: JSON.stringify({ id, name }), deletedAt });

function build(list, records) {
  return transaction(db, (tx) =>
    insertOr(
      tx,
      () => insertUnified(tx, list, records),
      () => saveUnified(tx, list, records),
    ),
  );
}

test("a first build stores each record's times, and mends one that a webhook has built meanwhile", async () => {
  const list = { integrationId: uniqueId(), model: 'ats_candidates' };
  const stored = async () => Object.fromEntries(await readMapped(db, list, ['a', 'b', 'c']));
  const startedAt = Date.now();
  await build(list, [record('a', 'Zoë'), record('b', 'Gone', '1999-12-31T23:59:59.123Z')]);
  const { a, b } = await stored();
  expect([a, b]).toMatchObject([
    { data: { name: 'Zoë' }, deleted_at: null },
    { data: { name: 'Gone' }, deleted_at: '1999-12-31T23:59:59.123Z' },
  ]);
  expect(Date.parse(a.changed_at)).toBeGreaterThanOrEqual(startedAt);
  expect(Date.parse(a.changed_at)).toBeLessThanOrEqual(Date.now() + 1);

  await build(list, [record('c', 'New'), record('a', 'Renamed')]);
  expect(await stored()).toMatchObject({ a: { data: { name: 'Renamed' } }, b, c: { data: { name: 'New' } } });
});
