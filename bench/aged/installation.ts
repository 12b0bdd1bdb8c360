/** An installation with months of history against an empty one. They run side by side, and take turns. */
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../client/poll.js';
import { openTemporal, temporalSettings } from '../../client/temporal.js';
import { directClient } from '../../store/database.js';
import { TASK_QUEUE } from '../../workflows/messages/queues.js';
import { watchDeliveries } from '../latency/webhook-latency.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startProvider } from '../rig/provider.js';
import { elapsed, median } from '../timing.js';
import { fill, type Age } from './fill.js';

export const A_YEAR_OLD: Age = { events: 10_000_000, records: 5_000_000, customers: 1000, endpoints: 1000 };
const IDLE_MS = 60_000;
/** Longer than an endpoint stays awake after a delivery. */
const ASLEEP_MS = 3200;
const TICKS_PER_SECOND = 100;

/** Of processes and their children, on Linux. */
function cpuSeconds(pids: number[]): number {
  const ticks = readdirSync('/proc')
    .filter(Number)
    .map((pid) => {
      try {
        const [, parent, ...fields] =
          readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]?.split(' ') ?? [];
        const isOurs = pids.includes(Number(pid)) || pids.includes(Number(parent));
        return isOurs ? fields.slice(9, 13).reduce((sum, field) => sum + Number(field), 0) : 0;
      } catch {
        return 0;
      }
    });
  return ticks.reduce((sum, count) => sum + count) / TICKS_PER_SECOND;
}

async function install(cluster: Cluster, age?: Age) {
  const [{ api, worker, server }, newCustomer] = await Promise.all([
    cluster.startProduct(),
    startProvider(cluster),
  ]);
  const customer = newCustomer(5);
  await customer.load(api);
  const deliveries = await watchDeliveries(api, customer);
  await worker.stop('SIGTERM');
  if (age) {
    const client = directClient(cluster.db);
    await client.connect();
    await fill(client, age).finally(() => client.end());
  }
  const lastWorker = cluster.startWorker();
  await lastWorker.ready;
  const temporal = openTemporal(temporalSettings(cluster.env));
  const run = (workflowType: string) => () =>
    temporal.workflow.execute(workflowType, { taskQueue: TASK_QUEUE, workflowId: `bench-${workflowType}` });
  // It starts the workflows of the copies.
  await run('housekeepingWorkflow')();
  await poll(
    async () => (await cluster.db.query('select from syncline.wakeups limit 1')).rowCount === 0 || undefined,
  );

  const timed = (task: () => Promise<unknown>) => () => elapsed(task);
  const get = (path: string) =>
    timed(async () =>
      (await fetch(api.url + path, { headers: { authorization: `Bearer ${api.apiKey}` } })).text(),
    );
  async function deliver(): Promise<number> {
    await sleep(ASLEEP_MS / 2);
    return deliveries.latency();
  }
  return {
    tasks: {
      'webhook to delivery': deliver,
      '/v4/changes': get('/v4/changes?limit=10'),
      overview: get('/v1/overview'),
      metrics: get('/metrics'),
      housekeeping: timed(run('housekeepingWorkflow')),
      retention: timed(run('retentionWorkflow')),
    },
    /** Lets the oldest events expire, as they do in the course of an hour. */
    expire: (count: number) =>
      cluster.db.query(
        `update syncline.events set created_at = now() - interval '91 days'
         where id = any(array(select id from syncline.events order by created_at limit $1))`,
        [count],
      ),
    pids: [lastWorker.process.pid, server.process.pid, cluster.pidOf('postgres')].map(Number),
    close: () => Promise.all([deliveries.close(), temporal.connection.close()]),
  };
}

export function measureAged(): Promise<void> {
  return Cluster.use((agedCluster) =>
    Cluster.use(async (emptyCluster) => {
      const aged = await install(agedCluster, A_YEAR_OLD);
      const empty = await install(emptyCluster);
      printFigure(
        'the first page of changes, which counts them all',
        await aged.tasks['/v4/changes'](),
        'ms',
      );
      for (const name of Object.keys(aged.tasks) as (keyof typeof aged.tasks)[]) {
        const [agedMs, emptyMs]: [number[], number[]] = [[], []];
        for (let round = 0; round < 15; round++) {
          agedMs.push(await aged.tasks[name]());
          emptyMs.push(await empty.tasks[name]());
        }
        const figures = [agedMs, emptyMs].map((times) => `${median(times).toFixed(1)} ms`).join(' ÷ ');
        printRatio(`${name}: ${figures}`, median(agedMs) / median(emptyMs), { atMost: 1.5 });
      }
      const perHour = Math.round(A_YEAR_OLD.events / (90 * 24));
      await aged.expire(perHour);
      printFigure(`retention of an hour's ${perHour} events`, await aged.tasks.retention(), 'ms');
      await sleep(10_000);
      const before = cpuSeconds(aged.pids);
      await sleep(IDLE_MS);
      const share = (cpuSeconds(aged.pids) - before) / (IDLE_MS / 1000);
      printRatio('idle: worker, server and Postgres ÷ 5% of a core', share / 0.05, { atMost: 1 });
      await Promise.all([aged.close(), empty.close()]);
    }),
  );
}
