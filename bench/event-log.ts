/** Commits that log an event against plain ones, on a disk whose flush is slow. */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { execute, openDatabase, transaction, type Database } from '../store/database.js';
import { appendEvent, readLogBounds } from '../store/events/events.js';
import { printFigure, printRatio } from './report.js';
import { Cluster } from './rig/cluster.js';
import { median } from './timing.js';

const CLIENTS = 16;
const ROUND_MS = 3000;

async function commitsPerSecond(commit: () => Promise<unknown>): Promise<number> {
  const end = Date.now() + ROUND_MS;
  let count = 0;
  const client = async () => {
    for (; Date.now() < end; count++) await commit();
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return (1000 * count) / ROUND_MS;
}

/** Follows the log by cursor, as any reader does. */
function follow(db: Database): { countOnceAtEnd(): Promise<number> } {
  let [cursor, seen, isEnding] = [0, 0, false];
  const reading = (async () => {
    while (!isEnding || cursor < (await readLogBounds(db)).head) {
      const { rows } = await db.query<{ seq: string }>(
        'select seq from syncline.events where seq > $1 order by seq',
        [cursor],
      );
      seen += rows.length;
      cursor = Number(rows.at(-1)?.seq ?? cursor);
      await sleep(20);
    }
  })();
  return {
    async countOnceAtEnd() {
      isEnding = true;
      await reading;
      return seen;
    },
  };
}

export function measureEventLog(): Promise<void> {
  return Cluster.use(async (cluster) => {
    // The one that flushes for a group first sleeps this long, which stands in for a slow disk.
    for (const setting of ['commit_delay = 2000', 'commit_siblings = 0'])
      await cluster.db.query(`alter database postgres set ${setting}`);
    await cluster.db.query(
      'create table plain (id uuid primary key default gen_random_uuid(), payload json)',
    );
    const db = openDatabase(String(cluster.env.DATABASE_URL), CLIENTS + 1);
    const reader = follow(cluster.db);
    const payload = { reason: 'Bench', action: 'None', endpointId: 'bench' };
    const rates = { plain: [] as number[], logged: [] as number[] };
    let logged = 0;
    for (let round = 0; round < 3; round++) {
      rates.plain.push(
        await commitsPerSecond(() =>
          transaction(db, (tx) => execute(tx, 'insert into plain (payload) values ($1)', [payload])),
        ),
      );
      rates.logged.push(
        await commitsPerSecond(() =>
          transaction(db, (tx) => (logged++, appendEvent(tx, 'endpoint_disabled', payload))),
        ),
      );
    }
    await sleep(200);
    assert.equal(await reader.countOnceAtEnd(), logged, 'The reader missed events');
    await db.end();
    printFigure('plain commits', median(rates.plain), 'a second');
    printFigure(
      'commits that log an event, of which the reader missed none',
      median(rates.logged),
      'a second',
    );
    printRatio('logged ÷ plain', median(rates.logged) / median(rates.plain), { atLeast: 0.5 });
  });
}
