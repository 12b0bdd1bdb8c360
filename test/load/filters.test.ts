import { createHash } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { changedAtOf, conditionFor, fillList, KINDS, RARE_COUNT } from '../../bench/load/filter-data.js';
import { filtersOf, LIST_FILTERS } from '../../core/unified/lists.js';
import { openDatabase, transaction } from '../../store/database.js';
import { LOOKUP_FUNCTIONS, LOOKUP_INDEXES } from '../../store/sync/lookups.js';
import { filtersSql, listUnified } from '../../store/sync/unified.js';
import { createDatabase } from '../support/basics.js';

const SIZE = 2000;
let db;
beforeAll(async () => (db = openDatabase(await createDatabase())));
afterAll(() => db.end());

/** The result, and how many rows of the table Postgres read for it. */
const counted = (table, read) =>
  transaction(db, async (tx) => {
    const sql =
      'select (seq_tup_read + idx_tup_fetch)::int as count from pg_stat_xact_user_tables where relname = $1';
    const rowsRead = async () => (await tx.query(sql, [table])).rows[0].count;
    const before = await rowsRead();
    return { found: await read(tx), rowsRead: (await rowsRead()) - before };
  });

describe.each(
  Object.keys(LIST_FILTERS).map((model, index) => [model, index % 2 ? 'records' : 'unified_records']),
)('%s in %s', (model, table) => {
  const list = { integrationId: 'acme', model, isVerbatim: table === 'records' };
  beforeAll(async () => {
    await fillList(db, table, 'acme', model, SIZE);
    await fillList(db, table, 'other', model, 100);
  });

  test('each filter finds what a scan finds, page by page, and reads few rows to find few', async () => {
    for (const kind of KINDS) {
      const queries = Object.keys(filtersOf(model)).map((filter) => ({
        conditions: [conditionFor(model, filter, kind)],
      }));
      for (const query of [...queries, { updatedAfter: changedAtOf(kind) }]) {
        const values = [model];
        const where = filtersSql(query, (value) => `$${values.push(value)}`).join(' and ');
        const scan = `select id from syncline.${table} as record where integration_id = 'acme' and model = $1 and ${where} order by id limit 16`;
        const expected = (await db.query(scan, values)).rows.map(({ id }) => id);
        expect([query, expected.length > 0]).toEqual([query, kind !== 'none']);

        const first = await counted(table, (tx) => listUnified(tx, list, { ...query, limit: 8 }));
        const second = await listUnified(db, list, { ...query, limit: 8, after: first.found.at(-1)?.id });
        expect([query, [...first.found, ...second].map(({ id }) => id)]).toEqual([query, expected]);
        expect([query, first.rowsRead < 200 + 4 * RARE_COUNT]).toEqual([query, true]);
      }
    }
  });
});

test('a view reads only the rows of its first page, or of an address, whichever table has them', async () => {
  await fillList(db, 'records', 'kombo', 'hris_employees', 5 * SIZE);
  await fillList(db, 'unified_records', 'mapped', 'hris_employees', 5 * SIZE);
  await db.query('analyze');
  for (const [id, table] of [
    ['kombo', 'records'],
    ['mapped', 'unified_records'],
  ])
    for (const [rest, count] of [
      ['order by id limit 100', 100],
      ["and work_email = 'rare-work_email'", RARE_COUNT],
    ]) {
      const sql = `select * from syncline.hris_employees where integration_id = $1 ${rest}`;
      const { found, rowsRead } = await counted(table, (tx) => tx.query(sql, [id]));
      expect([rest, found.rowCount, Math.max(rowsRead, 500)]).toEqual([rest, count, 500]);
    }
});

test('the indexes are as they were when they got their names; a new filter needs new ones', () => {
  expect(
    createHash('md5')
      .update(JSON.stringify([LOOKUP_FUNCTIONS, LOOKUP_INDEXES]))
      .digest('hex'),
  ).toBe('d32d8aa553d3db48b077498ee80614e5');
});
