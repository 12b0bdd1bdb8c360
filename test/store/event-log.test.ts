import { afterAll, expect, test } from '@jest/globals';
import { openDatabase, transaction } from '../../store/database.js';
import { changeCounter } from '../../store/events/changes.js';
import { EventNews } from '../../store/events/event-news.js';
import { appendEvent, readEvents, readLogBounds } from '../../store/events/events.js';
import { createDatabase, eventually } from '../support/basics.js';
import { range } from '../support/events.js';

const db = openDatabase(await createDatabase(), 20);
afterAll(() => db.end());

const log = (writer, count) => transaction(db, (tx) => appendEvent(tx, 'test', { writer, count }));
const head = async () => (await readLogBounds(db)).head;

test("a reader misses none of many writers' events, and gets each writer's in order", async () => {
  let cursor = await head();
  const writing = Promise.all(
    range(16).map(async (writer) => {
      for (const count of range(40)) await log(writer, count);
    }),
  );
  const seen = range(16).map(() => []);
  await eventually(async () => {
    for (let events; (events = await readEvents(db, cursor)).length > 0; cursor = events.at(-1).seq)
      for (const { payload } of events) seen[payload.writer].push(payload.count);
    return seen.flat().length >= 16 * 40;
  });
  await writing;
  expect(seen).toEqual(range(16).map(() => range(40)));
});

test('a commit does not wait for the log, and its event is numbered even if its process dies', async () => {
  const cursor = await head();
  await transaction(db, async (tx) => {
    await tx.query("select pg_advisory_xact_lock(hashtext('syncline.events'))");
    await db.query(
      "insert into syncline.events (id, type, payload) values (gen_random_uuid(), 'test', '{}')",
    );
  });
  expect(await readEvents(db, cursor)).toEqual([]);
  const news = new EventNews(db);
  await news.next();
  await eventually(async () => expect(await readEvents(db, cursor)).toHaveLength(1)).finally(() =>
    news.stop(),
  );
});

test('a remembered count of changes follows new events and erased ones', async () => {
  const count = changeCounter(db);
  const change = (workflowId) => appendEvent(db, 'workflow_data_change', { workflowId });
  const isCounted = (ofA, all) =>
    eventually(async () =>
      expect([await count({ integrationIds: ['a'] }), await count({})]).toEqual([ofA, all]),
    );
  const first = await change('a');
  await isCounted(1, 1);
  for (const id of ['a', 'b']) await change(id);
  await isCounted(2, 3);
  await db.query('delete from syncline.events where id = $1', [first]);
  await isCounted(1, 2);
});
