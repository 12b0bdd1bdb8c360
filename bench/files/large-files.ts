import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../cli/api.js';
import { poll } from '../../client/poll.js';
import type { IntegrationStatus } from '../../core/integrations/status.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { watchMemory } from '../rig/processes.js';
import { elapsed } from '../timing.js';
import { STAFF_FILES, type StaffFile } from './staff-files.js';

const MB = 2 ** 20;
const FEED = { provider: 'feed', key_fields: ['id'], schedule: null };
type Way = 'url' | 'upload';

/** Serves one file, and counts its downloads. */
async function serve({ bytes }: StaffFile) {
  const source = { url: '', downloads: 0, close: () => server.close() };
  const server = createServer((_request, response) => {
    source.downloads++;
    response.end(bytes);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  source.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/staff`;
  return source;
}

/** Until its rows can be read as unified employees. */
async function load(api: Api, id: string, file: StaffFile, way: Way): Promise<void> {
  const source = await serve(file);
  const settings = { mapping: 'employees', ...(way === 'url' && { url: source.url }) };
  await api.call('POST', '/v1/integrations', { ...FEED, id, settings, paused: way === 'upload' });
  if (way === 'upload') {
    await api.request('PUT', `/v1/integrations/${id}/file`, { body: file.bytes });
    await api.call('POST', `/v1/integrations/${id}/resume`);
  }
  const run = await poll(async () => {
    const { last_run: last } = await api.call<IntegrationStatus>('GET', `/v1/integrations/${id}`);
    return last?.finished_at ? last : undefined;
  });
  source.close();
  if (run.added !== file.rows)
    throw new Error(`${id} has ${run.added} of ${file.rows} rows. ${run.error?.reason ?? ''}`);
  if (source.downloads > 1) throw new Error(`${id} was downloaded ${source.downloads} times.`);
}

/** On a new server and a new worker, while another customer reads a list twenty times a second. */
async function measure(cluster: Cluster, id: string, file: StaffFile, way: Way) {
  const { api, server, worker } = await cluster.startProduct();
  const read = () => api.request('GET', '/v1/integrations/bystander/records/rows?page_size=10', {});
  await read();
  await cluster.db.query('checkpoint');
  const [ofServer, ofWorker] = [watchMemory(server), watchMemory(worker)];
  let [isLoading, slowest] = [true, 0];
  const [ms] = await Promise.all([
    elapsed(() => load(api, id, file, way)).finally(() => (isLoading = false)),
    (async () => {
      for (; isLoading; await sleep(50)) slowest = Math.max(slowest, await elapsed(read));
    })(),
  ]);
  const megabytes = { server: ofServer(), worker: ofWorker() };
  await Promise.all([server.stop('SIGTERM'), worker.stop('SIGTERM')]);
  return { ms, slowest, ...megabytes };
}

/** `only` names formats, ways, or both. */
export async function measureLargeFiles(only: string[] = []): Promise<void> {
  const chosen = <T extends string>(all: T[]) =>
    all.some((name) => only.includes(name)) ? all.filter((name) => only.includes(name)) : all;
  for (const format of chosen(Object.keys(STAFF_FILES))) {
    const [few, small, large] = [0.01, 6, 60].map((size) => STAFF_FILES[format]?.(size * MB)) as [
      StaffFile,
      StaffFile,
      StaffFile,
    ];
    await Cluster.use(
      async (cluster) => {
        const { api, server, worker } = await cluster.startProduct();
        await load(api, 'bystander', few, 'upload');
        await Promise.all([server.stop('SIGTERM'), worker.stop('SIGTERM')]);
        for (const way of chosen<Way>(['url', 'upload'])) {
          const before = await measure(cluster, `small-${way}`, small, way);
          const after = await measure(cluster, `large-${way}`, large, way);
          // One JSON document is parsed whole.
          const bounded = format === 'json' ? undefined : { atMost: 1.5 };
          printFigure(
            `${format} by ${way}: 60 MB, ${large.rows.toLocaleString('en-US')} rows`,
            after.ms,
            'ms',
          );
          printRatio('  time ÷ that for 6 MB', after.ms / before.ms, { atMost: 12 });
          for (const name of way === 'upload' ? (['server', 'worker'] as const) : (['worker'] as const)) {
            printFigure(`  peak memory of the ${name}, with its parser`, after[name], 'MB');
            printRatio('    ÷ that for 6 MB', after[name] / before[name], bounded);
          }
          printFigure("  another customer's slowest request", after.slowest, 'ms');
          printRatio("    ÷ 2% of the load's time", after.slowest / (after.ms * 0.02), { atMost: 1 });
        }
      },
      { env: { NODE_OPTIONS: '--max-old-space-size=512' } },
    );
  }
}
