import { describe, expect, test } from '@jest/globals';
import { komboError } from '../../sandbox/kombo/index.js';
import { eventually } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const { api } = stack;

const outageEvents = (id) => stack.events(id, 'workflow_failed', 'workflow_recovered');

test.each(['pending', 'pending-legacy'])(
  "waits for Kombo's first sync (%s) and wakes on the webhook",
  async (firstSync) => {
    const { id, customer, body, requests, expectMirrored } = kombo.prepare(
      'ATS',
      ['ats_jobs', 'ats_users'],
      {},
      { firstSync },
    );
    await api.add(body);
    expect(await api.show(id)).toMatchObject({
      state: 'WAITING_FOR_FIRST_SYNC',
      next_run: { trigger: 'retry' },
    });
    expect(requests()).toHaveLength(1);

    customer.firstSync = 'done';
    await customer.sendSyncFinished();
    expect((await api.reaches(id, 'IDLE')).last_run).toMatchObject({
      trigger: 'webhook',
      status: 'SUCCEEDED',
    });
    await expectMirrored('ats_users');
    expect(await outageEvents(id)).toEqual([]);
  },
);

test('bad credentials stop the retries, until they are mended', async () => {
  const { id, body, requests } = kombo.prepare('ATS', ['ats_jobs', 'ats_users'], {
    schedule: { every: '1s' },
  });
  await api.add({ ...body, credentials: { api_key: 'wrong-key' } });
  expect(await api.show(id)).toMatchObject({
    state: 'NEEDS_ATTENTION',
    next_run: null,
    problem: { kind: 'credentials', action: expect.stringContaining('credentials.api_key') },
  });
  expect(requests()).toHaveLength(1);

  await api.call('PATCH', `/v1/integrations/${id}`, {
    credentials: { api_key: kombo.apiKey },
    schedule: null,
  });
  await api.reaches(id, 'IDLE');
  expect((await outageEvents(id)).map(({ type }) => type)).toEqual(['workflow_failed', 'workflow_recovered']);
  expect(await api.records(id, 'ats_users')).not.toHaveLength(0);
});

test("one model's failure does not stop the others", async () => {
  const { id, customer, body, expectMirrored } = kombo.prepare('ATS', ['ats_offers', 'ats_jobs']);
  customer.fail('INTEGRATION.MODEL_DISABLED', { model: 'ats_offers' });
  expect(await api.add(body)).toMatchObject({
    status: 'FAILED',
    error: { model: 'ats_offers', kind: 'rejected' },
  });
  await expectMirrored('ats_jobs');

  await api.call('PATCH', `/v1/integrations/${id}`, { models: ['ats_jobs'] });
  await api.reaches(id, 'IDLE');
});

test('an outage is reported once, with a reason and an action, and so is its end', async () => {
  const { id, isTheirs } = await kombo.connect('LMS', ['lms_users']);
  kombo.faults.reply({ status: 502, headers: { 'retry-after': '600' } }, { when: isTheirs, times: 2 });
  await api.sync(id);
  await api.sync(id);
  const failing = await api.show(id);
  expect(failing.state).toBe('FAILING');
  expect(Date.parse(failing.next_run.at)).toBeGreaterThanOrEqual(
    Date.parse(failing.last_run.started_at) + 600_000,
  );

  await api.sync(id);
  expect(await outageEvents(id)).toMatchObject([
    {
      type: 'workflow_failed',
      payload: { reason: 'lms_users: Kombo answered HTTP 502.', action: expect.stringMatching(/retries/) },
    },
    { type: 'workflow_recovered', payload: { workflowId: id, source: 'kombo' } },
  ]);
});

test('a passing fault is retried within the run', async () => {
  const { id, isTheirs } = await kombo.connect('LMS', ['lms_users']);
  kombo.faults.drop({ when: isTheirs });
  kombo.faults.htmlError(503, { when: isTheirs });
  expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED' });
});

test('a refused cursor restarts the listing', async () => {
  const { customer, body, isTheirs, expectMirrored } = kombo.prepare('LMS', ['lms_skills']);
  customer.generate('lms_skills', 300);
  kombo.faults.reply(komboError('PLATFORM.INPUT_INVALID'), { when: isTheirs, skip: 1 });
  expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED', added: 300 });
  await expectMirrored('lms_skills');
});

test("a provider's message is shown without the secret that it echoes", async () => {
  const { id, isTheirs } = await kombo.connect('LMS', ['lms_users']);
  kombo.faults.reply(komboError('PLATFORM.INPUT_INVALID', { message: `Bad ${kombo.apiKey}` }), {
    when: isTheirs,
  });
  expect((await api.sync(id)).error.reason).toBe('Kombo answered PLATFORM.INPUT_INVALID: Bad [redacted]');
});

describe('rate limits', () => {
  const limited = useKombo(stack, { apiKey: 'limited-key', rateLimit: { limit: 8, windowMs: 3000 } });

  test('integrations on one key share its budget, and never see a 429', async () => {
    const customers = [1, 2, 3].map(() =>
      limited.prepare('LMS', ['lms_users', 'lms_skills', 'lms_courses', 'lms_course_progressions']),
    );
    const runs = await Promise.all(customers.map(({ body }) => api.add(body)));
    expect(runs.map(({ status }) => status)).toEqual(Array(3).fill('SUCCEEDED'));
    expect(limited.requests.map(({ status }) => status)).toEqual(Array(12).fill(200));
  });

  test('a long Retry-After is a durable timer, after which the run goes on at its page', async () => {
    const { id, customer, body, isTheirs, requests } = kombo.prepare('LMS', ['lms_skills']);
    customer.generate('lms_skills', 300);
    kombo.faults.reply(
      { ...komboError('PLATFORM.RATE_LIMIT_EXCEEDED'), headers: { 'retry-after': '5' } },
      { when: isTheirs, skip: 1 },
    );
    const run = api.add(body);

    await eventually(
      async () =>
        (await stack.client.integrations.workflowStatus(id)).activity ===
        'Waiting for the rate limit, at lms_skills',
    );
    expect(
      (await stack.temporal.workflow.getHandle(`integration:${id}`).describe()).raw.pendingActivities,
    ).toEqual([]);
    expect(await run).toMatchObject({ status: 'SUCCEEDED', fetched: 300 });
    expect(requests().map(({ status }) => status)).toEqual([200, 429, 200]);
  });
});
