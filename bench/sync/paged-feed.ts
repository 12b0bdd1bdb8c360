import type { Api } from '../../cli/api.js';
import { poll } from '../../client/poll.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { createClock, startServer } from '../../sandbox/kit/index.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { measureLoad } from './scale.js';

const ROWS_PER_PAGE = 250;
const [FEW_PAGES, MANY_PAGES] = [400, 4000];

function pageOf(page: number, pages: number): object {
  const results = Array.from({ length: ROWS_PER_PAGE }, (_, at) => {
    const id = page * ROWS_PER_PAGE + at;
    return { id, title: `Job ${id}`, description: `About job ${id}. `.repeat(20) };
  });
  return { results, next: page + 1 < pages ? `?page=${page + 1}&pages=${pages}` : null };
}

async function load(api: Api, url: string, pages: number): Promise<void> {
  const id = `feed-${pages}`;
  await api.call('POST', '/v1/integrations', {
    id,
    provider: 'feed',
    key_fields: ['id'],
    settings: { url: `${url}/jobs?page=0&pages=${pages}` },
  });
  const run = await poll(async () => {
    const { last_run: last } = await api.call<IntegrationStatus>('GET', `/v1/integrations/${id}`);
    return last?.finished_at ? last : undefined;
  });
  if (run.added !== pages * ROWS_PER_PAGE) throw new Error(`Only ${run.added} rows of ${id} were mirrored.`);
}

export function measurePagedFeed(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const { api, worker } = await cluster.startProduct();
    await worker.stop('SIGTERM');
    const source = await startServer(
      ({ query }) => ({ status: 200, body: pageOf(Number(query.page), Number(query.pages)) }),
      createClock(),
    );
    const peaks: number[] = [];
    for (const pages of [FEW_PAGES, MANY_PAGES]) {
      const { megabytes } = await measureLoad(cluster, api, { load: () => load(api, source.url, pages) });
      printFigure(`${pages} pages: the worker's peak memory`, megabytes, 'MB');
      peaks.push(megabytes);
    }
    await source.close();
    const [few = NaN, many = NaN] = peaks;
    printRatio('ten times the pages: memory', many / few, { atMost: 1.3 });
  });
}
