/** What keeping by list, and finding or erasing one person, cost. */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../cli/api.js';
import type { PersonErasure } from '../../core/privacy/people.js';
import type { FoundPeople } from '../../server/routes/people.js';
import { queryRows } from '../../store/database.js';
import { printFigure, printRatio } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startHarvest } from '../rig/harvest.js';
import { startProvider } from '../rig/provider.js';
import { elapsed, median, medianTimes } from '../timing.js';

const [SMALL, LARGE] = [10_000, 100_000];
const ROUNDS = 3;
const ERASURES = 11;
const KEPT = {
  keep_fields: {
    ats_candidates: ['first_name', 'last_name', 'email_addresses', 'company', 'title', 'applications'],
  },
};

type Load = (api: Api, config?: object) => Promise<string>;

/** By provider: connects a new customer with so many records, and resolves with its id once they are loaded. */
async function customersOf(cluster: Cluster, records: number): Promise<Record<string, Load>> {
  const [newCustomer, harvest] = await Promise.all([startProvider(cluster), startHarvest(cluster, records)]);
  let count = 0;
  return {
    async Kombo(api, config) {
      const customer = newCustomer(records, { areDistinct: true });
      await customer.load(api, config);
      return customer.id;
    },
    async Harvest(api, config) {
      const id = `harvest-${records}-${count++}`;
      await harvest.load(api, id, config);
      return id;
    },
  };
}

export function measureKeeping(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, customers] = await Promise.all([cluster.startProduct(), customersOf(cluster, LARGE)]);
    for (const [provider, load] of Object.entries(customers)) {
      async function time(config: object): Promise<number> {
        await cluster.db.query(
          'truncate syncline.records, syncline.unified_records, syncline.record_references',
        );
        await cluster.db.query('checkpoint');
        return elapsed(() => load(api, config));
      }
      const [whole, kept]: [number[], number[]] = [[], []];
      for (let round = 0; round < ROUNDS; round++) {
        whole.push(await time({}));
        kept.push(await time(KEPT));
      }
      printFigure(`first load from ${provider}`, median(whole), 'ms');
      printRatio('  with keep_fields ÷ without', median(kept) / median(whole), { atMost: 1.2 });
    }
  });
}

export function measureErasing(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, small, large] = await Promise.all([
      cluster.startProduct(),
      customersOf(cluster, SMALL),
      customersOf(cluster, LARGE),
    ]);

    /** Returns what erases the next of a customer's candidates, and resolves with how long that took. */
    async function eraserOf(id: string): Promise<() => Promise<number>> {
      const people = await queryRows<{ email: string }>(
        cluster.db,
        `select data#>>'{email_addresses,0,email_address}' as email from syncline.ats_candidates as person
         cross join lateral (select to_jsonb(person) as data) as shown where integration_id = $1 limit ${ERASURES}`,
        [id],
      );
      return () =>
        elapsed(async () => {
          const erasure = await api.call<PersonErasure>(
            'POST',
            `/v1/integrations/${id}/people/erase`,
            people.pop(),
          );
          assert.ok(
            erasure.status === 'COMPLETED' && erasure.records > 0 && erasure.records < 100,
            JSON.stringify(erasure),
          );
        });
    }

    for (const provider of Object.keys(small)) {
      const erasers = [];
      for (const customers of [small, large])
        erasers.push(await eraserOf((await customers[provider]?.(api)) ?? ''));
      const times = erasers.map((): number[] => []);
      for (let round = 0; round < ERASURES; round++)
        for (const [at, erase] of erasers.entries()) {
          // Signals to one workflow are spaced, which is no part of an erasure.
          await sleep(300);
          times[at]?.push(await erase());
        }
      const [few = 0, many = 0] = times.map(median);
      printFigure(
        `erasing one person among ${SMALL.toLocaleString('en-US')} records of ${provider}`,
        few,
        'ms',
      );
      printRatio('  among ten times as many ÷ that', many / few, { atMost: 2 });
    }
  });
}

export function measureFinding(): Promise<void> {
  return Cluster.use(async (cluster) => {
    const [{ api }, small, large] = await Promise.all([
      cluster.startProduct(),
      customersOf(cluster, SMALL),
      customersOf(cluster, LARGE),
    ]);
    const find = (id: string, words: string) =>
      api.call<FoundPeople>('GET', `/v1/integrations/${id}/people?search=${encodeURIComponent(words)}`);

    for (const provider of Object.keys(small)) {
      const [few = '', many = ''] = [await small[provider]?.(api), await large[provider]?.(api)];
      const { results } = await find(few, '');
      const { name, emails: [email = ''] = [] } = results.find((one) => one.emails.length > 0) ?? {};
      const searches = {
        'an email': email,
        'a full name': name ?? '',
        'the start of each name': name?.replace(/(\S{2})\S*/g, '$1') ?? '',
        'a name that nobody has': 'Zzyzx',
      };
      for (const [kind, words] of Object.entries(searches)) {
        const counts = [(await find(few, words)).results.length, (await find(many, words)).results.length];
        assert.ok(
          counts.every((count) => count > 0 === (words !== 'Zzyzx')),
          `${words}: ${counts.join()}`,
        );
        const times = await medianTimes({ few: () => find(few, words), many: () => find(many, words) }, 31);
        printFigure(`${provider}: ${kind}, ${counts.join(' and ')} found`, times.few, 'ms');
        printRatio('  among ten times as many ÷ that', times.many / times.few, { atMost: 2 });
      }
    }
  });
}
