import { expect, test } from '@jest/globals';
import { startDemoSandbox } from '../../sandbox/demo.js';
import { getAll, startReceiver } from './helpers.js';

test('the demo keeps editing every customer, long after its seeded records are used up', async () => {
  const demo = await startDemoSandbox();
  const readAll = () =>
    Promise.all(
      demo.customers.map(({ integrationId: id, models }) =>
        Promise.all(models.map((model) => getAll(demo, { id }, model))),
      ),
    );
  const before = await readAll();

  let enough;
  const done = new Promise((resolve) => (enough = resolve));
  const receiver = await startReceiver(() => {
    if (receiver.requests.length === 240) enough();
    return { status: 200 };
  });
  demo.startEditing(receiver.url, { everyMs: 1 });
  await done;
  const after = await readAll();
  await Promise.all([demo.close(), receiver.close()]);

  const senders = receiver.requests.map(({ body }) => JSON.parse(body).data.integration_id);
  expect(new Set(senders)).toEqual(new Set(demo.customers.map(({ integrationId }) => integrationId)));
  for (const index of [0, 1, 2]) expect(after[index]).not.toEqual(before[index]);
});
