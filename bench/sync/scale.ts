import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../cli/api.js';
import { poll } from '../../client/poll.js';
import { batches } from '../../core/batches.js';
import { HOUR, SECOND } from '../../core/duration.js';
import { cursorAfter } from '../../server/envelope.js';
import { queryOne } from '../../store/database.js';
import { connectSockets, webhookLatency } from '../latency/webhook-latency.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster, type ClusterOptions } from '../rig/cluster.js';
import { watchMemory } from '../rig/processes.js';
import { MODEL, startProvider, type Customer } from '../rig/provider.js';
import { elapsed, median, medianTimes } from '../timing.js';

const [SMALL, LARGE] = [100_000, 1_000_000];

/** A first load on a worker of its own, with that worker's highest resident memory. */
export async function measureLoad(
  cluster: Cluster,
  api: Api,
  customer: Pick<Customer, 'load'>,
): Promise<{ ms: number; megabytes: number }> {
  const worker = cluster.startWorker();
  await worker.ready;
  await cluster.db.query('checkpoint');
  const peak = watchMemory(worker);
  const ms = await elapsed(() => customer.load(api));
  const megabytes = peak();
  await worker.stop('SIGTERM');
  return { ms, megabytes };
}

/** The first and the last page take turns. */
async function lastOverFirst(api: Api, first: string, last: string): Promise<number> {
  const get = (path: string) => () => api.request('GET', path, {});
  const ms = await medianTimes({ first: get(first), last: get(last) }, 21);
  return ms.last / ms.first;
}

export function measureLargeLists(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const { db } = cluster;
    const [{ api, worker }, newCustomer] = await Promise.all([
      cluster.startProduct(),
      startProvider(cluster),
    ]);
    await worker.stop('SIGTERM');
    const small = await measureLoad(cluster, api, newCustomer(SMALL));
    const customer = newCustomer(LARGE);
    const large = await measureLoad(cluster, api, customer);
    for (const [records, { ms, megabytes }] of [
      [SMALL, small],
      [LARGE, large],
    ] as const) {
      printFigure(`${records.toLocaleString('en-US')} records`, ms, 'ms');
      printFigure("  the worker's peak memory", megabytes, 'MB');
    }
    printRatio('ten times the records: time', large.ms / small.ms, { atMost: 12 });
    printRatio('ten times the records: memory', large.megabytes / small.megabytes, { atMost: 1.3 });
    printRatio('memory ÷ 512 MB', large.megabytes / 512, { atMost: 1 });

    const sql =
      'select id from syncline.records where integration_id = $1 and model = $2 order by id desc offset 250 limit 1';
    const { id } = await queryOne<{ id: string }>(db, sql, [customer.id, MODEL]);
    const records = `/v1/integrations/${customer.id}/records/${MODEL}?page_size=250`;
    printRatio(
      'records: last page ÷ first',
      await lastOverFirst(api, records, `${records}&cursor=${cursorAfter(id)}`),
      { atMost: 2 },
    );

    await cluster.startWorker().ready;
    await newCustomer(SMALL).load(api, { emit_initial: true });
    const { seq } = await queryOne<{ seq: string }>(
      db,
      "select seq from syncline.events where type = 'workflow_data_change' order by seq offset 9 limit 1",
    );
    const changes = '/v4/changes?limit=9';
    printRatio('changes: last page ÷ first', await lastOverFirst(api, changes, `${changes}&cursor=${seq}`), {
      atMost: 2,
    });
  });
}

export function measureManyIntegrations(count: number, temporal: ClusterOptions['temporal']): Promise<void> {
  async function measure(cluster: Cluster): Promise<void> {
    const [{ api, worker }, newCustomer] = await Promise.all([
      cluster.startProduct(),
      startProvider(cluster),
    ]);
    const countRuns = async (status: string) =>
      (
        await queryOne<{ count: number }>(
          cluster.db,
          'select count(*)::int from syncline.runs where status = $1',
          [status],
        )
      ).count;

    const small = newCustomer(5);
    await small.load(api);
    const sockets = await connectSockets(api, 1);
    async function sampleLatency(): Promise<number> {
      const samples: number[] = [];
      for (let sample = 0; sample < 41; sample++) samples.push(await webhookLatency(api, small, sockets));
      return median(samples);
    }
    await sampleLatency();
    const alone = await sampleLatency();

    const peak = watchMemory(worker);
    const wanted = (await countRuns('SUCCEEDED')) + count;
    const customers = Array.from({ length: count }, () => newCustomer(20));
    const allMs = await elapsed(async () => {
      for (const batch of batches(customers, { count: 10 }))
        await Promise.all(batch.map((customer) => customer.connect(api)));
      await poll(
        async () => (await countRuns('SUCCEEDED')) >= wanted || sleep(SECOND, undefined),
        AbortSignal.timeout(HOUR),
      );
    });
    printFigure(
      `${count} first syncs on one worker (${await countRuns('FAILED')} failed)`,
      allMs / SECOND,
      's',
    );
    // Temporal's own queues take a while to empty.
    await sleep(30 * SECOND);
    const crowded = await sampleLatency();
    const megabytes = peak();
    printFigure("the worker's peak memory", megabytes, 'MB');
    printRatio('memory ÷ 512 MB', megabytes / 512, { atMost: 1 });
    printFigure('webhook to frame, with one integration', alone, 'ms');
    printRatio('among all ÷ with one', crowded / alone, { atMost: 1.5 });

    await newCustomer(LARGE).connect(api);
    const loaded = await sampleLatency();
    if ((await countRuns('RUNNING')) === 0) throw new Error('The large load ended before the samples did');
    printRatio('during a million-row load ÷ without', loaded / crowded, { atMost: 3 });
    await Promise.all(sockets.map((socket) => socket.close()));
  }
  return Cluster.use(measure, { temporal });
}
