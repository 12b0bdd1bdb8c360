import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const providers = useProviders(stack);
const { api } = stack;

async function subscribe(id, settings = {}) {
  const receiver = await startReceiver();
  await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    integrations: [id],
    ...settings,
  });
  return (expected) => eventually(() => expect(receiver.accepted()).toMatchObject(expected), 15_000);
}

const failure = (data) => ({ eventType: 'workflow_failed', data });

test('held removals reach an endpoint with default events, and so does their end', async () => {
  const { id, customer } = await kombo.connect('LMS', ['lms_skills']);
  const hears = await subscribe(id);
  for (const row of customer.list('lms_skills')) customer.purge('lms_skills', row.id);
  await api.sync(id, { full: true });
  await api.sync(id, { full: true });
  const held = failure({ kind: 'removals_held', action: expect.stringContaining('syncline confirm') });
  await hears([held]);
  await stack.client.integrations.confirmRemovals(id);
  await hears([held, { eventType: 'workflow_data_change' }, { eventType: 'workflow_recovered' }]);
});

test('an outage that comes to need a person is announced again, once', async () => {
  const { id, isTheirs } = await kombo.connect('LMS', ['lms_skills']);
  const hears = await subscribe(id);
  for (const status of [502, 502, 401, 401]) {
    kombo.faults.clear();
    kombo.faults.reply({ status, headers: { 'retry-after': '3' } }, { when: isTheirs, times: Infinity });
    await api.sync(id);
  }
  // A repeat would come before the recovery. Without that, the wait could end before the repeat arrives.
  kombo.faults.clear();
  await api.sync(id);
  await hears([
    failure({ kind: 'unavailable' }),
    failure({ kind: 'credentials' }),
    { eventType: 'workflow_recovered' },
  ]);
});

test("a failure names its source's URL, without what may be secret in it", async () => {
  const prepared = await providers.prepare('feed');
  const { id, sandbox, body } = prepared;
  await api.add({ ...body, settings: { url: `${sandbox.url}/staff.json?token=secret` } });
  const hears = await subscribe(id);
  sandbox.faults.reply({ status: 404 });
  await api.sync(id);
  await api.sync(id);
  const data = { sourceUrl: `${sandbox.url}/staff.json` };
  await hears([failure(data), { eventType: 'workflow_recovered', data }]);
});

test.each([
  ['AUTHENTICATION_FAILED', 401, ''],
  ['PARTIALLY_FAILED', 400, 'skills'],
  ['FAILED', 400, ''],
])("Kombo's sync-finished says %s, with a whole log_url", async (sync_state, status, list) => {
  const { id, isTheirs } = await kombo.connect('LMS', ['lms_users', 'lms_skills']);
  const hears = await subscribe(id, { format: 'kombo' });
  kombo.faults.reply(
    { status },
    { when: (request) => isTheirs(request) && request.path.endsWith(list), times: Infinity },
  );
  await api.sync(id);
  await hears([
    { type: 'sync-finished', data: { sync_state, log_url: `${stack.url}/v1/integrations/${id}/runs` } },
  ]);
});
