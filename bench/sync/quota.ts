import { setTimeout as sleep } from 'node:timers/promises';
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
    const untilNextWindow = () => RATE_LIMIT.windowMs - (harvest.clock.now() % RATE_LIMIT.windowMs);
    await sleep(untilNextWindow());
    const [before, end] = [harvest.requests.length, Date.now() + (WINDOWS - 0.1) * RATE_LIMIT.windowMs];
    while (Date.now() < end) {
      await api.call('POST', '/v1/integrations/harvest/sync', {});
      // With the budget spent, the proxy refuses the call itself.
      void api.request('GET', '/v1/proxy/harvest/offices', {}).catch(() => {});
      await sleep(SECOND);
    }
    const statuses = harvest.requests.slice(before).map(({ status }) => status);
    await harvest.close();
    const count = (wanted: number) => statuses.filter((status) => status === wanted).length;
    printFigure(`requests in ${WINDOWS} windows of ${RATE_LIMIT.limit}`, statuses.length, '');
    printRatio('answered ÷ quota', count(200) / (WINDOWS * RATE_LIMIT.limit), { atLeast: 0.9 });
    printRatio('answered 429 ÷ all', count(429) / statuses.length, { atMost: 0 });
  });
}
