/** Each filter of the unified API, and the SQL views, among 100,000 records against 10,000. */
import assert from 'node:assert/strict';
import type { Api } from '../../cli/api.js';
import { filtersOf, LIST_FILTERS, pathOf } from '../../core/unified/lists.js';
import { startKomboSandbox, type Category, type KomboSandbox } from '../../sandbox/kombo/index.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { lastRunOf } from '../rig/provider.js';
import { medianTimes } from '../timing.js';
import { changedAtOf, conditionFor, fillList, KINDS } from './filter-data.js';

type Case = () => Promise<unknown>;

const ROUNDS = 15;

/** A Kombo integration that has synced, and whose list is then replaced. */
async function connect(api: Api, kombo: KomboSandbox, list: string): Promise<void> {
  const customer = kombo.addCustomer(list.split('_')[0]?.toUpperCase() as Category);
  await api.call('POST', '/v1/integrations', {
    id: list,
    provider: 'kombo',
    credentials: { api_key: kombo.apiKey },
    settings: { integration_id: customer.id, base_url: kombo.url },
    models: [list],
  });
  assert.equal((await lastRunOf(api, list)).status, 'SUCCEEDED');
}

function casesOf({ db }: Cluster, api: Api, list: string): Record<string, Case> {
  const read =
    (query: Record<string, string>, mayBeEmpty = false) =>
    async () => {
      const headers = { 'x-api-key': api.apiKey, 'x-integration-id': list };
      const response = await fetch(`${api.url}/v1${pathOf(list)}?${new URLSearchParams(query)}`, { headers });
      const { data } = (await response.json()) as { data: { results: unknown[] } };
      assert.equal(data.results.length === 0, mayBeEmpty, JSON.stringify(query));
    };
  const cases: Record<string, Case> = { remote_ids: read({ remote_ids: '7' }) };
  for (const kind of KINDS) {
    cases[`updated_after, ${kind}`] = read({ updated_after: changedAtOf(kind) }, kind === 'none');
    for (const filter of Object.keys(filtersOf(list)))
      cases[`${filter}, ${kind}`] = read(
        { [filter]: String(conditionFor(list, filter, kind).value) },
        kind === 'none',
      );
  }
  if (list === 'hris_absences')
    cases['a week'] = read({ date_from: '2025-01-06', date_until: '2025-01-12' }, true);
  const view = (rest: string) => async () =>
    assert.ok(
      (await db.query(`select * from syncline.${list} where integration_id = $1 ${rest}`, [list])).rowCount,
    );
  if (list === 'hris_employees') {
    cases["the view's first page"] = view('order by id limit 100');
    cases["a step of the console's search"] = () =>
      api.call('GET', `/v1/integrations/${list}/search/${list}?search=nobody&page_size=25&max_scanned=5000`);
    cases['the view by email'] = view("and work_email = 'rare-work_email'");
  }
  return cases;
}

export function measureFilters(only?: string[]): Promise<void> {
  return Cluster.use((largeCluster) =>
    Cluster.use(async (smallCluster) => {
      const kombo = await startKomboSandbox();
      const open = async (cluster: Cluster, size: number) => {
        const { api } = await cluster.startProduct();
        return async (list: string) => {
          await connect(api, kombo, list);
          await cluster.db.query('truncate syncline.records');
          await fillList(cluster.db, 'records', list, list, size);
          await cluster.db.query('vacuum analyze syncline.records');
          await cluster.db.query('checkpoint');
          return casesOf(cluster, api, list);
        };
      };
      const [fillLarge, fillSmall] = [await open(largeCluster, 100_000), await open(smallCluster, 10_000)];
      let count = 0;
      for (const list of only ?? Object.keys(LIST_FILTERS)) {
        const [large, small] = await Promise.all([fillLarge(list), fillSmall(list)]);
        const ratios: [string, number][] = [];
        for (const [name, task] of Object.entries(large)) {
          const ms = await medianTimes({ large: task, small: small[name] ?? task }, ROUNDS);
          ratios.push([name, ms.large / ms.small]);
        }
        count += ratios.length;
        // The highest of each list, and whatever else misses or is not the API's.
        ratios.sort(([, a], [, b]) => b - a);
        for (const [name, ratio] of ratios.filter(
          ([name, ratio], place) => place === 0 || ratio > 2 || /the (view|console)/.test(name),
        ))
          printRatio(`${list}: ${name}`, ratio, { atMost: 2 });
      }
      printFigure('cases in all', count, '');
      await kombo.close();
    }),
  );
}
