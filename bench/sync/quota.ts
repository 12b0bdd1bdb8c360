import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../client/poll.js';
import { SECOND } from '../../core/duration.js';
import { startHarvestSandbox } from '../../sandbox/greenhouse/harvest/index.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';

/** The example in Greenhouse's documentation. */
const RATE_LIMIT = { limit: 75, windowMs: 30 * SECOND };
const WINDOWS = 3;

/** Syncs and proxy calls ask for more than Harvest allows, from two processes. */
export function measureQuotaUse(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, harvest] = await Promise.all([
      cluster.startProduct(),
      startHarvestSandbox({ rateLimit: RATE_LIMIT }),
    ]);
    await api.call('POST', '/v1/integrations', {
      id: 'harvest',
      provider: 'greenhouse',
      credentials: { client_id: harvest.settings.clientId, client_secret: harvest.settings.clientSecret },
      settings: { base_url: harvest.url, token_url: harvest.tokenUrl },
    });
    const sent = (count: number) =>
      poll(() => Promise.resolve(harvest.requests.length >= count ? Date.now() : undefined));
    // The request after a whole number of quotas can come no sooner than that many windows after the first.
    const [start, end] = [sent(1), sent(WINDOWS * RATE_LIMIT.limit + 1)];
    while (harvest.requests.length <= WINDOWS * RATE_LIMIT.limit) {
      await api.call('POST', '/v1/integrations/harvest/sync', {});
      // With the budget spent, the proxy refuses the call itself.
      void api.request('GET', '/v1/proxy/harvest/offices', {}).catch(() => {});
      await sleep(SECOND);
    }
    const ms = (await end) - (await start);
    const refused = harvest.requests.filter(({ status }) => status === 429).length;
    await harvest.close();
    printFigure(`${WINDOWS} quotas of ${RATE_LIMIT.limit} requests`, ms, 'ms');
    printRatio('our rate ÷ the allowed one', (WINDOWS * RATE_LIMIT.windowMs) / ms, { atLeast: 0.9 });
    printRatio('requests that got a 429 ÷ all', refused / harvest.requests.length, { atMost: 0 });
  });
}
