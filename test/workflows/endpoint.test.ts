import { afterEach, expect, test } from '@jest/globals';
import { eventually, uniqueId } from '../support/basics.js';
import { logAdditions, range } from '../support/events.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ skipsTime: true });
const kombo = useKombo(stack);
const { api } = stack;

const recordIdOf = ({ text }) => JSON.parse(text).data.differences?.[0].recordId ?? 'test';

async function subscribe(answer, settings = {}) {
  const receiver = await startReceiver(answer);
  const { id } = await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url, ...settings });
  const path = `/v1/endpoints/${id}`;
  return {
    receiver,
    path,
    reaches: (expected) =>
      eventually(async () => expect(await api.call('GET', path)).toMatchObject(expected)),
    acceptedIds: () => receiver.requests.filter(({ status }) => status === 200).map(recordIdOf),
  };
}

afterEach(async () => {
  for (const { id } of await api.all('/v1/endpoints')) await api.call('DELETE', `/v1/endpoints/${id}`);
});

test.each([503, 500])(
  'a receiver that answers %i for a day then gets every event, in order',
  async (status) => {
    const { receiver, reaches, acceptedIds } = await subscribe(() => status);
    await logAdditions(stack, uniqueId(), range(5));
    await reaches({ state: 'RETRYING', backlog: 5 });
    await stack.skip('1 day');
    const tries = receiver.requests.filter((request) => recordIdOf(request) === '0');
    expect(tries.length).toBeGreaterThanOrEqual(20);
    expect(tries.length).toBeLessThanOrEqual(40);
    expect(new Set(tries.map(({ headers }) => headers['webhook-id'])).size).toBe(1);

    receiver.answer = () => 200;
    await stack.skip('2 hours');
    await reaches({ state: 'ACTIVE', backlog: 0, set_aside: 0 });
    expect(acceptedIds()).toEqual(range(5));
  },
);

test('after three days of failures the endpoint is disabled, with nothing lost', async () => {
  const { reaches } = await subscribe(() => 503);
  await logAdditions(stack, uniqueId(), range(2));
  await reaches({ state: 'RETRYING' });
  await stack.skip('71 hours');
  await reaches({ state: 'RETRYING' });
  await stack.skip('4 hours');
  await reaches({ state: 'DISABLED', backlog: 2, problem: expect.stringMatching(/three days.*503/) });
});

test('Retry-After is heeded', async () => {
  const { receiver, reaches } = await subscribe(() => ({ status: 429, headers: { 'retry-after': '3600' } }));
  await logAdditions(stack, uniqueId(), ['a']);
  await reaches({ state: 'RETRYING' });
  receiver.answer = () => 200;
  await stack.skip('55 minutes');
  expect(receiver.requests).toHaveLength(1);
  await stack.skip('6 minutes');
  await reaches({ state: 'ACTIVE', backlog: 0 });
});

test.each([422, 500])(
  'an event that a healthy receiver keeps answering with %i is set aside, and can be replayed',
  async (status) => {
    const { receiver, path, reaches, acceptedIds } = await subscribe((request) =>
      recordIdOf(request) === 'poison' ? status : 200,
    );
    await logAdditions(stack, uniqueId(), ['before', 'poison', 'after']);
    await reaches({ state: 'RETRYING' });
    await stack.skip('5 minutes');
    await reaches({ state: 'ACTIVE', backlog: 0, set_aside: 1 });
    expect(acceptedIds()).toEqual(['before', 'before', 'after']);
    expect(await api.all(`${path}/set-aside`)).toMatchObject([
      { reason: `The receiver answered HTTP ${status}.` },
    ]);

    receiver.answer = () => 200;
    await api.call('POST', `${path}/replay`, { set_aside: true });
    await eventually(() => acceptedIds().at(-1) === 'poison');
    await reaches({ set_aside: 0 });
  },
);

test("Kombo's data-changed goes out at once, then at most every 30 s, with the models merged", async () => {
  const { id, customer } = await kombo.connect('LMS', ['lms_users', 'lms_skills']);
  const { receiver, reaches } = await subscribe(() => 200, { format: 'kombo' });
  const sent = () =>
    receiver.accepted().map(({ data }) => data.changed_models.map(({ name }) => name).sort());
  async function addTo(model) {
    customer.add(model);
    await api.sync(id);
    await reaches({ backlog: 0 });
  }

  await addTo('lms_users');
  await eventually(() => expect(sent()).toEqual([['lms_users']]));
  for (const model of ['lms_skills', 'lms_users', 'lms_skills']) await addTo(model);
  expect(sent()).toHaveLength(1);
  await stack.skip('30 seconds');
  await eventually(() => expect(sent()).toEqual([['lms_users'], ['lms_skills', 'lms_users']]));
});
