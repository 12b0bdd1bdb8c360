/** Syncs, lifecycle events, deliveries and sends, crashed at each commit and outside call in turn. */
import { expect, test } from '@jest/globals';
import { checkChanges, compareRecords } from '../../bench/chaos/checks.js';
import { addDays, dayAt } from '../../core/days.js';
import { createRandom } from '../../sandbox/kit/index.js';
import { eventually } from '../support/basics.js';
import { logAdditions, range } from '../support/events.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { useCrashPoints } from './crash-points.js';
import { expectPoints, SEED, TIMEOUT_MS, useHelpers } from './support.js';

const stack = useStack({ worker: false, env: { SYNCLINE_WRITE_SETTLE: '1s' } });
const crashAtEachPoint = useCrashPoints(stack);
const { connect } = useProviders(stack);
const { changes, settled, sync, follow, connectStaff, lifecycleOf } = useHelpers(stack);
const { api } = stack;

test.concurrent(
  'a sync mirrors the provider, and logs each change once in both views',
  async () => {
    const models = ['candidates', 'applications'];
    const { id, sandbox } = await connect('greenhouse', { models, schedule: null });
    await settled(id);
    const random = createRandom(SEED);
    async function collect(names, list) {
      const records = new Map();
      for (const name of names)
        for (const row of await list(name)) records.set(`${id}/${name}/${row.id}`, row);
      return records;
    }
    const read = async () => ({
      raw: await collect(models, async (model) => (await api.records(id, model)).map(({ data }) => data)),
      unified: await collect(['ats_candidates', 'ats_applications'], (list) =>
        api.unified(id, list.replace('_', '/')),
      ),
    });
    const news = { raw: follow(id, 'raw'), unified: follow(id, 'unified') };
    const applicants = sandbox.list('applications').filter(({ prospect }) => !prospect);
    let doomed = sandbox.add('candidates', {});
    await sync(id, { full: true });
    await Promise.all([news.raw(), news.unified()]);
    let before = await read();

    const crashes = await crashAtEachPoint(`integration:${id}`, async (trial) => {
      const [application, name] = [random.pick(applicants), `Trial ${trial}`];
      sandbox.update('candidates', application.candidate_id, { first_name: name });
      sandbox.remove('candidates', doomed.id);
      doomed = sandbox.add('candidates', {});
      await sync(id, { full: true });
      return async () => {
        const after = await read();
        expect(compareRecords(await collect(models, (model) => sandbox.list(model)), after.raw)).toEqual([]);
        for (const view of ['raw', 'unified']) {
          const delivered = await news[view]();
          expect(checkChanges(before[view], delivered, after[view])).toEqual([]);
          const types = delivered.flatMap(({ message }) =>
            message.differences.filter(({ model }) => model.endsWith('candidates')).map(({ type }) => type),
          );
          expect(types.sort()).toEqual(['added', 'changed', 'removed']);
        }
        const copies = [...after.unified.values()].filter(({ candidate }) => candidate?.first_name === name);
        expect(copies.map(({ remote_id }) => remote_id)).toContain(String(application.id));
        before = after;
      };
    });
    expectPoints(crashes, { commits: 9, calls: 2, activities: ['takeRequests', 'fetchSlice'] });
  },
  TIMEOUT_MS,
);

test.concurrent(
  'a joiner, a mover and a leaver have one event each',
  async () => {
    const { id, hire, pick } = await connectStaff(80, () => ({ Manager: null }));
    const owed = [];
    const crashes = await crashAtEachPoint(`integration:${id}`, async () => {
      owed.push(
        `employee_joined ${hire().Email}`,
        `employee_moved ${Object.assign(pick(), { Title: 'Cook' }).Email}`,
        `employee_left ${Object.assign(pick(), { Left: '2020-01-31' }).Email}`,
      );
      await sync(id);
      await eventually(async () => (await lifecycleOf(id)).length >= owed.length);
      return async () => expect((await lifecycleOf(id)).sort()).toEqual(owed.sort());
    });
    expectPoints(crashes, { commits: 4, calls: 1, activities: ['takeRequests'] });
  },
  TIMEOUT_MS,
);

test.concurrent(
  'a day that begins brings each joiner and leaver once',
  async () => {
    // The two zones are 26 hours apart, so a change from one to the other begins a day.
    const [west, east] = ['Etc/GMT+12', 'Etc/GMT-14'];
    // More than one transaction announces.
    const count = 260;
    const owed = range(count).map((at) => `employee_${at === '0' ? 'left' : 'joined'} p${at}@example.com`);
    let id;
    async function setUp() {
      const day = dayAt(Date.now(), east);
      const datesOf = (at) => ({
        Manager: null,
        ...(at === 0 ? { Left: addDays(day, -1) } : { Hired: day }),
      });
      ({ id } = await connectStaff(count, datesOf, { timezone: west }));
      return `integration:${id}`;
    }
    const crashes = await crashAtEachPoint(setUp, async () => {
      await api.call('PATCH', `/v1/integrations/${id}`, { timezone: east });
      await eventually(async () => (await lifecycleOf(id)).length >= count);
      await settled(id);
      return async () => {
        expect((await lifecycleOf(id)).sort()).toEqual(owed.sort());
        expect(
          (await changes(id)).filter(({ paths }) => paths.some(({ path }) => path === 'employment_status')),
        ).toHaveLength(count);
      };
    });
    expectPoints(crashes, { commits: 3, activities: ['announceEvents'] });
  },
  TIMEOUT_MS,
);

test.concurrent.each([1, 4])(
  'with a concurrency of %i, each event is delivered in order, under its one id',
  async (concurrency) => {
    const { id: customer } = await connectStaff(1);
    const receiver = await startReceiver();
    const { id } = await api.call('POST', '/v1/endpoints', {
      type: 'webhook',
      url: receiver.url,
      integrations: [customer],
      concurrency,
    });
    const logged = async () =>
      (await stack.events(customer, 'workflow_data_change')).map((event) => event.id);
    const received = () => receiver.accepted().map((event) => event.id);
    const deliver = async (...recordIds) => {
      await logAdditions(stack, customer, recordIds);
      await eventually(async () => expect(received()).toContain((await logged()).at(-1)));
    };
    await deliver('first');

    const crashes = await crashAtEachPoint(`endpoint:${id}`, async (trial) => {
      await deliver(`${trial}a`, `${trial}b`);
      // Only the request that was under way may come again.
      return async () =>
        expect(received().filter((id, at, ids) => id !== ids[at - 1])).toEqual(await logged());
    });
    expect(received().length).toBeGreaterThan((await logged()).length);
    expectPoints(crashes, { commits: 4, calls: 2, activities: ['drainEndpoint'] });
  },
  TIMEOUT_MS,
);

test.concurrent(
  'an application reaches the employer once, with one final event',
  async () => {
    const { id, sandbox, unified, headers } = await connect('kombo', {
      models: ['ats_jobs'],
      schedule: null,
    });
    const job = createRandom(SEED).pick(
      await unified('ats/jobs?statuses=OPEN&visibilities=PUBLIC').then((jobs) =>
        jobs.filter(({ confidential }) => !confidential),
      ),
    );
    const writes = () =>
      stack.query('select id, status from syncline.writes where integration_id = $1 order by created_at', [
        id,
      ]);
    let decisions = 0;

    const crashes = await crashAtEachPoint('write:', async (trial) => {
      const email = `trial${trial}@example.com`;
      const candidate = { first_name: 'Ada', last_name: 'Applicant', email_address: email };
      const sent = () =>
        sandbox.requests.filter(({ method, body }) => method === 'POST' && body.includes(email));
      await api.request('POST', `/v1/ats/jobs/${job.id}/applications`, { candidate }, headers);
      const endsAs = (...statuses) =>
        eventually(async () => {
          const write = (await writes())[trial];
          expect(statuses).toContain(write.status);
          return write;
        });
      const write = await endsAs('SUCCEEDED', 'UNKNOWN');
      if (write.status === 'UNKNOWN') {
        // One that has arrived can be looked up, so it needs no operator.
        expect(sent()).toEqual([]);
        decisions++;
        await api.call('POST', `/v1/writes/${write.id}/resolve`, { decision: 'retry' });
        await endsAs('SUCCEEDED');
      }
      return async () => {
        expect(sent()).toHaveLength(1);
        const outcomes = (await stack.events(id, 'write_finished'))
          .map(({ payload }) => payload)
          .filter(({ writeId, status }) => writeId === write.id && status !== 'UNKNOWN');
        expect(outcomes).toMatchObject([{ status: 'SUCCEEDED' }]);
      };
    });
    // Those between the intent and the request.
    expect(decisions).toBeGreaterThan(0);
    expectPoints(crashes, { commits: 6, calls: 2, activities: ['sendWrite'] });
  },
  TIMEOUT_MS,
);
