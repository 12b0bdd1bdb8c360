import { afterEach, expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack({ skipsTime: true });
const { prepare } = useProviders(stack);
const { changes, patch } = useUnified(stack);
const { api } = stack;

const DAY_MS = 86_400_000;
const inDays = async (days) =>
  new Date((await stack.temporalServer.currentTimeMs()) + days * DAY_MS).toISOString().slice(0, 10);

afterEach(async () => {
  for (const { id } of await api.all('/v1/integrations')) await api.call('DELETE', `/v1/integrations/${id}`);
});

async function withStarter() {
  const prepared = await prepare('bamboohr', {
    schedule: null,
    models: ['employees', 'locations'],
    catch_up_every: '30d',
    full_resync_every: '60d',
  });
  const { id: remoteId } = prepared.sandbox.list('employees').find(({ status }) => status === 'Active');
  const startOn = (hireDate) => prepared.sandbox.update('employees', remoteId, { hireDate });
  startOn(await inDays(3));
  await api.add(prepared.body);
  return { ...prepared, startOn };
}

const statuses = async (id) =>
  (await changes(id)).flatMap(({ paths }) =>
    paths
      .filter(({ path }) => path === 'employment_status')
      .map(({ previousValue, value }) => [previousValue, value]),
  );

test('a start date that arrives is one change, on its day, and needs no request', async () => {
  const { id, sandbox } = await withStarter();
  expect((await api.show(id)).next_run).toEqual({ trigger: 'date', at: `${await inDays(3)}T00:00:00.000Z` });
  const requests = sandbox.requests.length;
  await stack.skip('2 days');
  expect(await statuses(id)).toEqual([]);
  await stack.skip('1 day');
  await eventually(async () =>
    expect((await api.show(id)).last_run).toMatchObject({ trigger: 'date', status: 'SUCCEEDED' }),
  );
  await stack.skip('2 days');
  expect(await statuses(id)).toEqual([['PENDING', 'ACTIVE']]);
  expect(sandbox.requests).toHaveLength(requests);
});

test('a start date that is moved takes its change along', async () => {
  const { id, startOn } = await withStarter();
  startOn(await inDays(6));
  await api.sync(id, { full: true });
  await stack.skip('5 days');
  expect(await statuses(id)).toEqual([]);
  await stack.skip('1 day');
  await eventually(async () => expect(await statuses(id)).toEqual([['PENDING', 'ACTIVE']]));
});

test('a day that passes in a pause is reported afterwards, although a silent rebuild comes first', async () => {
  const { id } = await withStarter();
  await api.call('POST', `/v1/integrations/${id}/pause`);
  await stack.skip('4 days');
  await patch(id, { models: ['employees'], paused: false });
  await eventually(async () => expect(await statuses(id)).toEqual([['PENDING', 'ACTIVE']]));
  expect(await changes(id)).toHaveLength(1);
});
