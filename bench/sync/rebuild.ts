/** A customer renames its stages, which every candidate and application shows. */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from 'undici';
import type { Api } from '../../cli/api.js';
import { connect } from '../../client/index.js';
import { poll } from '../../client/poll.js';
import { queryOne } from '../../store/database.js';
import { connectSockets, webhookLatency } from '../latency/webhook-latency.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startHarvest } from '../rig/harvest.js';
import { watchMemory } from '../rig/processes.js';
import { lastRunOf, startProvider } from '../rig/provider.js';
import { elapsed, median } from '../timing.js';

const [SMALL, LARGE] = [100_000, 1_000_000];
const READERS = 12;

/** The result rebuilds the customer's records, and checks that so many changed. A quarter of them show no stage. */
async function loadCustomer(
  cluster: Cluster,
  api: Api,
  id: string,
  records: number,
): Promise<() => Promise<void>> {
  const harvest = await startHarvest(cluster, 1.32 * records);
  await harvest.load(api, id);
  await cluster.db.query('checkpoint');
  return async () => {
    const [before, startedAt] = [await lastRunOf(api, id), new Date()];
    await harvest.renameStages();
    const client = connect({ env: cluster.env });
    await client.integrations.dataChanged(id, { changed: ['job_interview_stages'] });
    await client.close();
    await poll(async () => (await lastRunOf(api, id)).id !== before.id || undefined);
    const sql =
      'select count(*)::int from syncline.unified_records where integration_id = $1 and changed_at >= $2';
    const { count } = await queryOne<{ count: number }>(cluster.db, sql, [id, startedAt]);
    assert.ok(count >= records, `Only ${count} of ${records} records changed`);
  };
}

async function readPage(api: Api, id: string): Promise<void> {
  const headers = { 'x-api-key': api.apiKey, 'x-integration-id': id };
  const { statusCode, body } = await request(`${api.url}/v1/ats/candidates`, { headers });
  await body.dump({ limit: Infinity });
  assert.equal(statusCode, 200);
}

export function measureBystander(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, newCustomer] = await Promise.all([cluster.startProduct(), startProvider(cluster)]);
    const bystander = newCustomer(100);
    await bystander.load(api);
    const sockets = await connectSockets(api, 1);
    const rebuild = await loadCustomer(cluster, api, 'large', SMALL);

    /** The bystander reads and gets webhooks in turn, for as long as `work` takes. */
    async function beside(readers: number, work: () => Promise<unknown>) {
      let isOver = false;
      const times = { read: [] as number[], webhook: [] as number[], own: [] as number[] };
      const repeat = async (step: () => Promise<unknown>) => {
        while (!isOver) await step();
      };
      const [ms] = await Promise.all([
        elapsed(work).finally(() => (isOver = true)),
        repeat(async () => {
          times.read.push(await elapsed(() => readPage(api, bystander.id)));
          times.webhook.push(await webhookLatency(api, bystander, sockets));
        }),
        ...Array.from({ length: readers }, () =>
          repeat(async () => times.own.push(await elapsed(() => readPage(api, 'large')))),
        ),
      ]);
      return {
        ms,
        own: Math.max(...times.own),
        'slowest read': Math.max(...times.read),
        'median read': median(times.read),
        'slowest webhook to delivery': Math.max(...times.webhook),
        'median webhook to delivery': median(times.webhook),
      };
    }

    await beside(0, () => sleep(5000));
    const busy = await beside(READERS, rebuild);
    const others = {
      'the rebuild alone': await beside(0, rebuild),
      'the readers alone': await beside(READERS, () => sleep(busy.ms)),
    };
    const quiet = await beside(0, () => sleep(busy.ms));
    printFigure(
      `a rebuild of ${SMALL.toLocaleString('en-US')} records`,
      others['the rebuild alone'].ms,
      'ms',
    );
    printFigure(`the same beside ${READERS} readers`, busy.ms, 'ms');
    printFigure('the slowest of their reads', busy.own, 'ms');
    for (const figure of [
      'slowest read',
      'median read',
      'slowest webhook to delivery',
      'median webhook to delivery',
    ] as const) {
      printFigure(`a bystander's ${figure}, quiet`, quiet[figure], 'ms');
      printRatio('  beside the rebuild and the readers ÷ quiet', busy[figure] / quiet[figure], { atMost: 3 });
      for (const [name, other] of Object.entries(others))
        printRatio(`  beside ${name} ÷ quiet`, other[figure] / quiet[figure]);
    }
    await Promise.all(sockets.map((socket) => socket.close()));
  });
}

export function measureMemory(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const product = await cluster.startProduct();
    let { worker } = product;
    async function measure(records: number) {
      const rebuild = await loadCustomer(cluster, product.api, `of-${records}`, records);
      await worker.stop('SIGTERM');
      worker = cluster.startWorker();
      await worker.ready;
      const peak = watchMemory(worker);
      const figures = { ms: await elapsed(rebuild), megabytes: peak() };
      printFigure(`a rebuild of ${records.toLocaleString('en-US')} records`, figures.ms, 'ms');
      printFigure("  the worker's peak memory", figures.megabytes, 'MB');
      return figures;
    }
    const [small, large] = [await measure(SMALL), await measure(LARGE)];
    printRatio('ten times the records: time', large.ms / small.ms, { atMost: 12 });
    printRatio('ten times the records: memory', large.megabytes / small.megabytes, { atMost: 1.3 });
  });
}
