import { expect, jest, test } from '@jest/globals';
import { SIGNALS_AT_ONCE } from '../../client/workflow-signaller.js';
import { openDatabase } from '../../store/database.js';
import { eventually, uniqueId } from '../support/basics.js';
import { range } from '../support/events.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const limited = useKombo(stack, { apiKey: 'limited-key', rateLimit: { limit: 2, windowMs: 3000 } });
const providers = useProviders(stack);
const { api } = stack;

const SOON_MS = 15_000;
const remove = (id) => stack.client.integrations.remove(id, { waitMs: 0 });

async function closeJob({ id, customer }) {
  const jobId = customer.list('ats_jobs').findLast(({ status }) => status === 'OPEN').id;
  customer.update('ats_jobs', jobId, { status: 'CLOSED' });
  await stack.client.integrations.dataChanged(id, { changed: ['ats_jobs'] });
  await eventually(
    async () => expect(await api.differences(id)).toMatchObject([{ recordId: jobId }]),
    SOON_MS,
  );
}

test("while first loads fill every slot, another customer's webhook and application go through", async () => {
  const bystander = await kombo.connect('ATS', ['ats_jobs']);
  const loads = range(stack.services.workerSlots + 2).map(() => kombo.prepare('LMS', ['lms_skills']));
  const isLoad = (request) => loads.some(({ isTheirs }) => isTheirs(request));
  kombo.faults.hold({ when: isLoad, times: Infinity });
  for (const { body } of loads) await api.call('POST', '/v1/integrations', body);
  await eventually(() => kombo.requests.filter(isLoad).length >= stack.services.workerSlots);

  await closeJob(bystander);
  const candidate = {
    first_name: 'Test',
    last_name: 'Applicant',
    email_address: `${uniqueId()}@example.com`,
  };
  const job = bystander.customer.list('ats_jobs').find(({ status }) => status === 'OPEN');
  await api.call(
    'POST',
    `/v1/ats/jobs/${job.id}/applications`,
    { candidate },
    { 'x-integration-id': bystander.id },
  );
  expect(kombo.requests.filter(isLoad)).toHaveLength(stack.services.workerSlots);
  for (const { id } of loads) await remove(id);
});

test.each([
  ['rate-limited', () => limited, () => {}],
  ['slow', () => kombo, ({ isTheirs }) => kombo.faults.delay(1000, { when: isTheirs, times: Infinity })],
])("a job's webhook does not wait for a long, %s listing of candidates", async (_, provider, slowDown) => {
  const connected = await provider().connect('ATS', ['ats_jobs']);
  const { id, customer } = connected;
  customer.generate('ats_candidates', 10_000);
  slowDown(connected);
  await api.call('PATCH', `/v1/integrations/${id}`, { models: ['ats_candidates', 'ats_jobs'] });
  await eventually(async () => (await api.show(id)).last_run.fetched >= 250);

  await closeJob(connected);
  const { model_status: models, last_run: run } = await api.show(id);
  expect(models[0]).toMatchObject({ model: 'ats_candidates', synced_at: null });
  await eventually(async () => (await api.show(id)).last_run.fetched > run.fetched + 250);
  expect(
    connected.requests().filter(({ path, query }) => path.endsWith('candidates') && !query.cursor),
  ).toHaveLength(1);
  await remove(id);
});

test('token endpoints that hang hold no database connection', async () => {
  const hanging = await startReceiver(() => new Promise(() => {}));
  const ids = [];
  while (ids.length < 12) {
    const settings = { token_url: hanging.url };
    const { id, body } = await providers.prepare('greenhouse', { models: ['jobs'], settings });
    ids.push(id);
    await api.call('POST', '/v1/integrations', body);
  }
  await eventually(() => hanging.requests.length >= 12, SOON_MS);
  const { db } = stack.services;
  await eventually(() => db.idleCount === db.totalCount, 5000);
  expect(await api.request('GET', '/readyz')).toMatchObject({ status: 200 });
  for (const id of ids) await remove(id);
});

test('a query that hangs ends', async () => {
  const db = openDatabase(stack.env.DATABASE_URL, 1, 200);
  await expect(db.query('select pg_sleep(20)')).rejects.toThrow(/timeout/);
  expect((await db.query('select 1 as one')).rows).toEqual([{ one: 1 }]);
  await db.end();
});

test('lost workflows are restarted while retention is slow', async () => {
  const { id } = await kombo.connect('LMS', ['lms_skills']);
  const workflow = stack.temporal.workflow.getHandle(`integration:${id}`);
  const lock = await stack.services.db.connect();
  try {
    await lock.query('begin; lock syncline.delivery_attempts');
    // The Schedule starts no run while the last one lasts.
    let hasEnded = false;
    const first = stack.housekeep().then(() => (hasEnded = true));
    await eventually(() => hasEnded, SOON_MS);
    await first;
    await eventually(async () => (await stack.query('select from pg_locks where not granted')).length > 0);
    await workflow.terminate();
    await eventually(
      async () => (await stack.housekeep(), (await workflow.describe()).status.name === 'RUNNING'),
    );
  } finally {
    lock.release(true);
  }
});

test("a flood of new workflows reaches Temporal a few at a time, and another customer's webhook passes it", async () => {
  const bystander = await kombo.connect('ATS', ['ats_jobs']);
  const { workflow } = stack.temporal;
  const signalWithStart = workflow.signalWithStart.bind(workflow);
  let open;
  const gate = new Promise((resolve) => (open = resolve));
  const spy = jest
    .spyOn(workflow, 'signalWithStart')
    .mockImplementation((type, options) =>
      (options.workflowId.includes('flood') ? gate : Promise.resolve()).then(() =>
        signalWithStart(type, options),
      ),
    );
  const flood = () => spy.mock.calls.filter(([, { workflowId }]) => workflowId.includes('flood'));

  await stack.client.context.signaller.transaction(async (_tx, wake) => {
    for (const n of range(3 * SIGNALS_AT_ONCE)) await wake({ kind: 'integration', id: `flood-${n}` });
  });
  await closeJob(bystander)
    .finally(() => expect(flood()).toHaveLength(SIGNALS_AT_ONCE))
    .finally(open);

  await eventually(
    async () => (await stack.query("select from syncline.wakeups where id like 'flood-%'")).length === 0,
  );
  spy.mockRestore();
});
