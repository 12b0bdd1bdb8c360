import { afterEach, describe, expect, test } from '@jest/globals';
import { eventually, uniqueId } from '../support/basics.js';
import { logAdditions, range } from '../support/events.js';
import { connectFeed, json, people } from '../support/feeds.js';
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

describe('a receiver that takes at most 100 KB', () => {
  const limited = ({ text }) => (Buffer.byteLength(text) > 100_000 ? 413 : 200);
  const changedIds = (receiver) =>
    receiver.accepted().flatMap(({ data }) => data.differences.map(({ recordId }) => recordId));
  async function change(sizeOf) {
    const { serve } = await connectFeed(stack, json(people(50)), { key_fields: ['id'] });
    await serve(json(people(50, (id) => ({ notes: 'x'.repeat(sizeOf(id)) }))));
  }

  test('gets every change in parts, whose ids stay the same when they are sent again', async () => {
    let taken = 0;
    const { receiver, reaches } = await subscribe((request) =>
      limited(request) === 200 && ++taken === 2 ? 503 : limited(request),
    );
    await change(() => 4000);
    await reaches({ state: 'ACTIVE', backlog: 0, set_aside: 0, problem: null });
    const [first, again, ...rest] = receiver.accepted();
    expect(again).toEqual(first);
    expect([...new Set(changedIds(receiver))]).toEqual(range(50, 1));
    expect(new Set([first, ...rest].map(({ id }) => id)).size).toBe(rest.length + 1);
    expect(first.data.partOf).toBe(receiver.requests[0].headers['webhook-id']);
    expect(Math.max(...receiver.requests.map(({ text }) => Buffer.byteLength(text)))).toBeLessThanOrEqual(
      256 * 1024,
    );
  });

  test('gets all but a change that is too large alone, which shows as a problem', async () => {
    const { receiver, path, reaches } = await subscribe(limited);
    await change((id) => (id === 3 ? 36_000 : 10));
    await reaches({ backlog: 0, set_aside: 1, problem: expect.stringMatching('set aside') });
    expect(changedIds(receiver)).toEqual(range(50, 1).filter((id) => id !== '3'));
    expect(await api.all(`${path}/set-aside`)).toMatchObject([{ reason: expect.stringContaining('(3)') }]);
  });
});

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
