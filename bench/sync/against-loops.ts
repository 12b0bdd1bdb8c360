import assert from 'node:assert/strict';
import type { Run } from '../../core/integrations/runs.js';
import { queryOne } from '../../store/database.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startProvider } from '../rig/provider.js';
import { elapsed, median } from '../timing.js';
import { createBaselineTables, floor, guideLoop, hashFirstLoop } from './baselines.js';
import { installDlt, loadWithDlt, STRATEGIES } from './dlt.js';

const RECORDS = 100_000;
const ROUNDS = 3;

export async function compareWithLoops(): Promise<void> {
  await installDlt();
  return Cluster.use(async (cluster) => {
    const { db } = cluster;
    const [{ api }, newCustomer] = await Promise.all([cluster.startProduct(), startProvider(cluster)]);
    await createBaselineTables(db);

    const times = new Map<string, number[]>();
    async function record(name: string, timed: () => Promise<number>): Promise<void> {
      // No one pays for the dirty pages or the missing statistics that another has left.
      await db.query('vacuum analyze');
      await db.query('checkpoint');
      times.set(name, [...(times.get(name) ?? []), await timed()]);
    }
    const measure = (name: string, task: () => Promise<unknown>) => record(name, () => elapsed(task));
    const rowVersions = () => queryOne(db, 'select sum(xmin::text::bigint) from syncline.records');

    for (let round = 0; round < ROUNDS; round++) {
      const customer = newCustomer(RECORDS);
      const resync = async (changed: number) => {
        const run = await api.call<Run>('POST', `/v1/integrations/${customer.id}/sync`, {
          full: true,
          wait: true,
        });
        assert.deepEqual([run.fetched, run.changed], [RECORDS, changed]);
      };
      const hashFirst = async (written: number) => assert.equal(await hashFirstLoop(db, customer), written);
      const measureDlt = async (scenario: string, edited: number) => {
        for (const strategy of STRATEGIES)
          await record(`${scenario}: dlt's ${strategy}`, () =>
            loadWithDlt(cluster, customer, strategy, edited),
          );
      };
      // Fills the provider's cache, so that the first contender does not pay for that.
      const warmUp = async () => {
        for await (const page of customer.pages()) assert.ok(page.length > 0);
      };

      await warmUp();
      await measure('first load: floor', () => floor(db, customer));
      await measure('first load: Syncline', () => customer.load(api));
      await measure('first load: hash-first loop', () => hashFirst(RECORDS));
      await measure('first load: guide loop', () => guideLoop(db, customer));
      await measureDlt('first load', 0);

      const before = await rowVersions();
      await measure('nothing changed: Syncline', () => resync(0));
      await measure('nothing changed: hash-first loop', () => hashFirst(0));
      assert.deepEqual(await rowVersions(), before, 'A resync rewrote a row that had not changed');

      await customer.edit();
      await warmUp();
      await measure('1% changed: Syncline', () => resync(RECORDS / 100));
      await measure('1% changed: hash-first loop', () => hashFirst(RECORDS / 100));
      await measureDlt('1% changed', RECORDS / 100);
      await api.call('POST', `/v1/integrations/${customer.id}/pause`);
      await db.query('truncate guide, floor, hashed, syncline.records');
    }

    const timeOf = (name: string) => median(times.get(name) ?? []);
    for (const name of times.keys()) printFigure(name, (RECORDS / timeOf(name)) * 1000, 'records/s');
    for (const scenario of ['first load', '1% changed'])
      times.set(`${scenario}: faster dlt`, [
        Math.min(...STRATEGIES.map((strategy) => timeOf(`${scenario}: dlt's ${strategy}`))),
      ]);
    for (const [scenario, other, atLeast] of [
      ['first load', 'faster dlt', 4],
      ['1% changed', 'faster dlt', 10],
      ['first load', 'hash-first loop', 2],
      ['first load', 'guide loop', 5],
      ['first load', 'floor', 0.6],
      ['nothing changed', 'hash-first loop', 1.5],
      ['1% changed', 'hash-first loop', 1],
    ] as const)
      printRatio(
        `${scenario}: our speed ÷ the ${other}'s`,
        timeOf(`${scenario}: ${other}`) / timeOf(`${scenario}: Syncline`),
        { atLeast },
      );
  });
}
