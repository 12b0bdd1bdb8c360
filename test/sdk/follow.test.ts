import { expect, test } from '@jest/globals';
import { SynclineClient } from '../../sdk/index.js';
import { eventually } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const mapping = { list: 'hris_employees', fields: { first_name: 'name' } };

async function setUp() {
  const { serve } = await connectFeed(stack, json(people(1)), { key_fields: ['id'], settings: { mapping } });
  return {
    client: new SynclineClient({ url: stack.url, apiKey: API_KEY }),
    rename: (name) => serve(json([{ id: 1, name }])),
  };
}

/** A handler that throws for the first so many offers of "Bad". */
function failing(times) {
  const offers = [];
  const names = () => offers.map(({ after }) => after.first_name);
  function handler(change) {
    offers.push(change);
    if (change.after.first_name === 'Bad' && times-- > 0) throw new Error('The database is away');
  }
  return { offers, names, handler };
}

test.each([
  [true, ['Bad', 'Bad', 'Bad', 'Later']],
  [false, ['Bad', 'Later']],
])('with retry %s, a handler that throws twice is offered %j', async (retry, expected) => {
  const { client, rename } = await setUp();
  const { names, offers, handler } = failing(2);
  const errors = [];
  const stream = await client.follow(handler, { retry, onError: (error) => errors.push(error.message) });
  await rename('Bad');
  await rename('Later');
  await eventually(() => names().includes('Later'));
  await stream.close();
  expect(names()).toEqual(expected);
  expect(errors).toHaveLength(retry ? 2 : 1);
  expect(new Set(offers.map(({ changeId }) => changeId)).size).toBe(2);
});

test('closing in the middle of retries leaves the cursor before the change, which comes again as it was', async () => {
  const { client, rename } = await setUp();
  const first = failing(Infinity);
  let cursor;
  const options = { retry: true, onCursor: (reached) => (cursor = reached), onError: () => {} };
  const stream = await client.follow(first.handler, options);
  for (const name of ['Good', 'Bad', 'Later']) await rename(name);
  await eventually(() => first.offers.length > 2);
  await stream.close();
  expect(first.names()).not.toContain('Later');

  const second = failing(0);
  const resumed = await client.follow(second.handler, { ...options, cursor });
  await eventually(() => second.offers.length === 2);
  await resumed.close();
  expect(second.names()).toEqual(['Bad', 'Later']);
  expect(second.offers[0]).toEqual(first.offers[1]);
  expect(Math.abs(Date.now() - Date.parse(second.offers[0].at))).toBeLessThan(5 * 60_000);
});
