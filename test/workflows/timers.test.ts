import { afterEach, expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ skipsTime: true });
const kombo = useKombo(stack);
const providers = useProviders(stack);
const { api } = stack;

const triggersOf = async (id) => (await api.runs(id)).map(({ trigger }) => trigger).reverse();

// The clock is shared, so an integration that stayed would run through every later test's days.
afterEach(async () => {
  for (const { id } of await api.all('/v1/integrations')) await api.call('DELETE', `/v1/integrations/${id}`);
});

test('the weekly resync heals a dropped webhook, and until then nothing happens', async () => {
  const { id, customer, expectMirrored } = await kombo.connect('HRIS', ['hris_locations', 'hris_groups']);
  customer.update('hris_locations', customer.idAt('hris_locations', 0), { name: 'Unannounced' });
  customer.purge('hris_groups', customer.idAt('hris_groups', 0));

  const historyLength = async () => (await stack.history(`integration:${id}`)).events.length;
  await stack.skip('1 hour');
  const lengthAtRest = await historyLength();
  await stack.skip('6 days');
  expect(await historyLength()).toBe(lengthAtRest);

  await stack.skip('1 day');
  await eventually(async () =>
    expect((await api.show(id)).last_run).toMatchObject({
      trigger: 'full_resync',
      status: 'SUCCEEDED',
      changed: 1,
      removed: 1,
    }),
  );
  await expectMirrored('hris_locations');
});

test('an interval brings a run each time', async () => {
  const { id } = await kombo.connect('LMS', ['lms_skills'], { schedule: { every: '1h' } });
  await stack.skip('210 minutes');
  expect(await triggersOf(id)).toEqual(['initial', 'schedule', 'schedule', 'schedule']);
});

test('cron follows its time zone', async () => {
  const { id } = await kombo.connect('LMS', ['lms_skills'], {
    schedule: { cron: '0 6 * * *', timezone: 'Asia/Kolkata' },
  });
  expect((await api.show(id)).next_run).toEqual({
    trigger: 'schedule',
    at: expect.stringMatching(/T00:30:00.000Z$/),
  });
  await stack.skip('2 days');
  await eventually(async () => expect(await triggersOf(id)).toEqual(['initial', 'schedule', 'schedule']));
});

test('a nested edit that updated_after cannot see arrives within the hour, by one full fetch for many webhooks', async () => {
  const MODEL = 'lms_course_progressions';
  const { id, customer, requests, expectMirrored } = await kombo.connect('LMS', [MODEL]);
  const { course_revision: revision } = customer.list(MODEL)[0];
  for (const title of ['Draft', 'Final draft', 'Renamed']) {
    customer.update('lms_course_revisions', revision.id, { title });
    await customer.sendDataChanged();
  }
  await eventually(async () => (await api.show(id)).next_run.trigger === 'catch_up');
  expect(requests()).toHaveLength(1);

  await stack.skip('61 minutes');
  await eventually(() => expectMirrored(MODEL));
  expect(requests()).toHaveLength(2);
  expect((await api.differences(id))[0].paths).toEqual([
    { path: 'course_revision.title', previousValue: revision.title, value: 'Renamed' },
  ]);
});

test('an outage is retried less and less often, until it is over', async () => {
  const { id, isTheirs } = await kombo.connect('LMS', ['lms_skills']);
  kombo.faults.reply({ status: 502, headers: { 'retry-after': '3' } }, { when: isTheirs, times: Infinity });
  await api.sync(id);
  await stack.skip('2 hours');
  const tries = (await triggersOf(id)).filter((trigger) => trigger === 'retry').length;
  expect(tries).toBeGreaterThanOrEqual(10);
  expect(tries).toBeLessThanOrEqual(15);

  kombo.faults.clear();
  await stack.skip('31 minutes');
  await api.reaches(id, 'IDLE');
  expect(await stack.events(id, 'workflow_failed')).toHaveLength(1);
});

test.each(['idle', 'paused'])('a partner connection outlives a week in which it is %s', async (state) => {
  const { id, body, sandbox } = await providers.prepare('greenhouse', {
    models: ['jobs'],
    schedule: null,
    full_resync_every: '30d',
  });
  await api.add({
    ...body,
    credentials: { ...body.credentials, refresh_token: sandbox.oauth.connect().refresh_token },
  });
  if (state === 'paused') await api.call('POST', `/v1/integrations/${id}/pause`);
  await api.reaches(id, state.toUpperCase());
  const requests = sandbox.requests.length;
  // The last step leads away from a renewal, which is due every six hours.
  for (const hours of [...Array(7 * 4).fill(6), 3]) {
    sandbox.clock.advance(hours * 3_600_000);
    await stack.skip(`${hours} hours`);
  }
  expect(sandbox.requests).toHaveLength(requests);
  await api.call('POST', `/v1/integrations/${id}/resume`);
  expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED' });
  expect(sandbox.oauth.refreshReuses).toBe(0);
});

test('a write that left no trace is sent again only once it cannot have landed', async () => {
  const { id, sandbox } = await providers.connect('greenhouse', { models: ['jobs'] });
  const isPost = ({ method }) => method === 'POST';
  sandbox.faults.drop({ when: isPost });
  const note = { candidate_id: sandbox.list('candidates')[0].id, body: 'Call on Monday' };
  const write = await api.call('POST', `/v1/integrations/${id}/writes/create_note?wait=false`, note);
  const show = () => api.call('GET', `/v1/writes/${write.id}`);
  await eventually(async () => (await show()).error);
  await stack.skip('9 minutes');
  expect([(await show()).status, sandbox.requests.filter(isPost).length]).toEqual(['PENDING', 1]);
  await stack.skip('2 minutes');
  await eventually(async () => (await show()).status === 'SUCCEEDED');
  expect(sandbox.writes).toHaveLength(1);
});
