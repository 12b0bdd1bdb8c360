import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../client/poll.js';
import { startKomboSandbox } from '../../sandbox/kombo/index.js';
import { SynclineClient } from '../../sdk/index.js';
import { queryOne } from '../../store/database.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { connectAts, startProvider } from '../rig/provider.js';
import { elapsed, median } from '../timing.js';
import { connectSockets, SETTLE_MS, webhookLatency } from './webhook-latency.js';

const LOADS = 200;
const ROUNDS = 31;

/** A bystander's webhook and application, on an idle worker and beside first loads that want five times its slots. */
export function measureFairness(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, newCustomer, ats] = await Promise.all([
      cluster.startProduct(),
      startProvider(cluster),
      startKomboSandbox(),
    ]);
    const bystander = newCustomer(100);
    await bystander.load(api);
    const sockets = await connectSockets(api, 1);
    const { id, jobId } = await connectAts(api, ats);
    const client = new SynclineClient(api);
    const applyOnce = () =>
      client.apply(id, jobId, {
        candidate: {
          first_name: 'Test',
          last_name: 'Applicant',
          email_address: `${randomUUID()}@example.com`,
        },
      });

    async function measure() {
      const times = { webhook: [] as number[], application: [] as number[] };
      for (let round = 0; round < ROUNDS; round++) {
        times.webhook.push(await webhookLatency(api, bystander, sockets));
        times.application.push(await elapsed(applyOnce));
        await sleep(2 * SETTLE_MS);
      }
      return { webhook: median(times.webhook), application: median(times.application) };
    }
    const loaded = () =>
      queryOne<{ open: number; begun: number; records: number }>(
        cluster.db,
        `select count(*)::int as open, count(nullif(fetched, 0))::int as begun, sum(fetched)::int as records
         from syncline.runs where status = 'RUNNING' and trigger = 'initial'`,
      );

    await measure();
    const idle = await measure();
    for (let count = 0; count < LOADS; count++) await newCustomer(100_000, { isSlow: true }).connect(api);
    const sharedOutMs = await elapsed(() =>
      poll(async () => ((await loaded()).begun === LOADS ? true : undefined)),
    );
    const before = await loaded();
    const busy = await measure();
    const after = await loaded();
    if (after.open !== LOADS || after.records === before.records)
      throw new Error('The loads did not run throughout');

    printFigure(`until each of ${LOADS} slow loads has had a turn`, sharedOutMs / 1000, 's');
    for (const work of ['webhook', 'application'] as const) {
      printFigure(`a bystander's ${work}, idle`, idle[work], 'ms');
      printFigure(`a bystander's ${work}, beside the loads`, busy[work], 'ms');
      printRatio(`${work}: beside the loads ÷ idle`, busy[work] / idle[work], { atMost: 3 });
    }
    await Promise.all([...sockets.map((socket) => socket.close()), ats.close()]);
  });
}
