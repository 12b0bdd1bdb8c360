import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { from as copyFrom } from 'pg-copy-streams';
import { openDatabase } from '../../store/database.js';
import { endFrozenSessions } from '../../store/housekeeping/frozen-sessions.js';
import { createDatabase, eventually } from '../support/basics.js';

test('a client that stops inside a COPY loses its locks, and one that is only slow keeps them', async () => {
  const db = openDatabase(await createDatabase());
  await db.query('create table items (id int); insert into items values (1), (2)');
  const unlocked = async () => (await db.query('select id from items for update skip locked')).rows;
  const [frozen, slow] = [await db.connect(), await db.connect()];
  try {
    await slow.query('begin; select from items where id = 2 for update');
    slow.query('select pg_sleep(60)').catch(() => {});
    await frozen.query(`begin; select from items where id = 1 for update;
      set local idle_in_transaction_session_timeout = '1s'; set local statement_timeout = '1s'`);
    frozen.query(copyFrom('copy items from stdin')).on('error', () => {});

    // Postgres's own timeouts do not help.
    await sleep(1500);
    expect(await unlocked()).toEqual([]);
    expect(await endFrozenSessions(db, 60_000)).toBe(0);
    expect(await endFrozenSessions(db, 1000)).toBe(1);
    await eventually(async () => expect(await unlocked()).toEqual([{ id: 1 }]));
  } finally {
    for (const client of [frozen, slow]) client.release(true);
    await db.end();
  }
});
