/** What the unified API and omitted fields cost. */
import assert from 'node:assert/strict';
import type { Api } from '../../cli/api.js';
import type { Run } from '../../core/integrations/runs.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startHarvest } from '../rig/harvest.js';
import { startProvider, type Customer } from '../rig/provider.js';
import { elapsed, median, medianTimes } from '../timing.js';

const RECORDS = 100_000;
const ROUNDS = 3;

interface Candidate {
  remote_id: string;
  first_name: string;
  last_name: string;
  email_addresses: { email_address: string }[];
}

async function measureFilters(api: Api, title: string, id: string): Promise<void> {
  const list = (query: string) => async () => {
    const headers = { authorization: `Bearer ${api.apiKey}`, 'x-integration-id': id };
    const response = await fetch(`${api.url}/v1/ats/candidates?${query}`, { headers });
    const { results } = ((await response.json()) as { data: { results: Candidate[] } }).data;
    return results;
  };
  const someone = (await list('')()).findLast(({ email_addresses }) => email_addresses.length > 0);
  assert.ok(someone);
  const filters = {
    email: list(`email=${encodeURIComponent(someone.email_addresses[0]?.email_address ?? '')}`),
    last_name: list(`last_name=${encodeURIComponent(someone.last_name)}`),
    job_ids: list('job_ids=none'),
    remote_ids: list(`remote_ids=${someone.remote_id}`),
  };
  assert.ok((await filters.email()).length > 0);
  const { page, ...times } = await medianTimes({ page: list(''), ...filters }, 15);
  for (const [name, ms] of Object.entries(times))
    printRatio(`${title}: ${name} ÷ a first page`, ms / page, { atMost: 2 });
}

export function measureMapping(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const { db } = cluster;
    const [{ api }, newCustomer, harvest] = await Promise.all([
      cluster.startProduct(),
      startProvider(cluster),
      startHarvest(cluster, RECORDS),
    ]);

    const times = { kombo: [] as number[], harvest: [] as number[] };
    for (let round = 0; round < ROUNDS; round++) {
      const [customer, id] = [newCustomer(RECORDS), `harvest-${round}`];
      for await (const page of customer.pages()) assert.ok(page.length > 0);
      await db.query('checkpoint');
      times.kombo.push(await elapsed(() => customer.load(api)));
      if (round === 0) await measureFilters(api, 'Kombo, just after a load', customer.id);
      await db.query('checkpoint');
      times.harvest.push(await elapsed(() => harvest.load(api, id)));
      if (round === 0) await measureFilters(api, 'Harvest, just after a load', id);
      if (round < ROUNDS - 1)
        await db.query('truncate syncline.records, syncline.unified_records, syncline.record_references');
    }
    printFigure('first load from Kombo', median(times.kombo), 'ms');
    printFigure('first load from Harvest, with its unified records', median(times.harvest), 'ms');
    printRatio('Harvest ÷ Kombo', median(times.harvest) / median(times.kombo), { atMost: 3 });
    await db.query('analyze');
    await measureFilters(api, 'Harvest, with statistics', `harvest-${ROUNDS - 1}`);
  });
}

export function measureOmitting(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, newCustomer] = await Promise.all([cluster.startProduct(), startProvider(cluster)]);
    const [plain, omitting] = [newCustomer(RECORDS), newCustomer(RECORDS)];
    await plain.load(api);
    await omitting.load(api, {
      omit_fields: ['phone_numbers', 'location.city', 'applications.rejection_reason_name'],
    });
    await cluster.db.query('vacuum analyze');
    const resync =
      ({ id }: Customer) =>
      async () => {
        const run = await api.call<Run>('POST', `/v1/integrations/${id}/sync`, { full: true, wait: true });
        assert.deepEqual([run.fetched, run.changed], [RECORDS, 0]);
      };
    const ms = await medianTimes({ plain: resync(plain), omitting: resync(omitting) }, 5);
    printFigure('full resync', ms.plain, 'ms');
    printRatio('with three omitted fields ÷ without', ms.omitting / ms.plain, { atMost: 1.3 });
  });
}
