/** What one customer's traffic does to another's. */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { SETTLE_MS, watchDeliveries } from '../latency/webhook-latency.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startChild } from '../rig/processes.js';
import { startProvider } from '../rig/provider.js';
import { median } from '../timing.js';

const ROUNDS = 31;
const LEAST_REQUESTS = 2000;

export function measureNeighbours(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, newCustomer] = await Promise.all([cluster.startProduct(), startProvider(cluster)]);
    const [bystander, large, small] = [newCustomer(100), newCustomer(100_000), newCustomer(100)];
    for (const customer of [bystander, large, small]) await customer.load(api);
    await cluster.db.query('vacuum analyze');
    const deliveries = await watchDeliveries(api, bystander);
    const { key } = await api.call<{ key: string }>('POST', '/v1/keys', {
      name: 'reader',
      scopes: ['read'],
      integrations: [large.id],
    });

    async function measure(isDone = () => true): Promise<number> {
      const times: number[] = [];
      while (times.length < ROUNDS || !isDone()) {
        times.push(await deliveries.latency());
        assert.equal((await fetch(`${api.url}/readyz`)).status, 200);
        await sleep(2 * SETTLE_MS);
      }
      return median(times);
    }

    const crowds = {
      'readers of its own key': [large.id, key, ''],
      'readers of the shared key': [large.id, api.apiKey, ''],
      'readers who filter by a rare value': [large.id, key, 'first_name=Nobody'],
      'senders of webhooks': [small.id],
    };
    await measure();
    for (const [name, args] of Object.entries(crowds)) {
      const quiet = await measure();
      const statuses: string[] = [];
      const crowd = startChild(new URL('crowd-process.js', import.meta.url), {
        args: [api.url, ...args],
        readyOn: /^200$/,
        onLine: (status) => statuses.push(status),
      });
      await cluster.adopt(crowd).ready;
      const busy = await measure(() => statuses.length >= LEAST_REQUESTS);
      await crowd.stop();
      assert.deepEqual(
        statuses.filter((status) => !/^(200|429)$/.test(status)),
        [],
      );

      printFigure("a bystander's webhook to delivery, quiet", quiet, 'ms');
      printRatio(`  beside 200 ${name} ÷ quiet`, busy / quiet, { atMost: 3 });
      for (const wanted of ['200', '429'])
        printFigure(
          `  their answers with ${wanted}`,
          statuses.filter((status) => status === wanted).length,
          '',
        );
    }
    await deliveries.close();
  });
}
