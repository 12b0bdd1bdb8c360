import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { startWorkerProcess } from '../support/command.js';
import { range } from '../support/events.js';
import { useKombo } from '../support/kombo.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ worker: false, ownsTemporal: true });
const kombo = useKombo(stack);
const { api } = stack;
const MODEL = 'lms_skills';

test('a worker that is killed, and one that is frozen and thaws, lose and double no change', async () => {
  const { id, customer, isTheirs, requests, body, expectMirrored } = kombo.prepare('LMS', [MODEL]);
  customer.generate(MODEL, 1250);
  const killed = await startWorkerProcess(stack);
  await api.add(body);
  const ids = range(1250).map((position) => customer.idAt(MODEL, Number(position)));
  for (const recordId of ids) customer.update(MODEL, recordId, { name: 'Edited' });
  const requestsBefore = requests().length;
  // Temporal may hand the retry to the frozen worker's open polls, which last up to a minute.
  const reaches = (changed) =>
    eventually(async () => (await api.show(id)).last_run.changed === changed, 120_000);

  const thirdPage = kombo.faults.hold({ when: isTheirs, skip: 2 });
  const run = api.sync(id);
  await reaches(500);
  await killed.kill('SIGKILL');
  thirdPage.release();

  const fourthPage = kombo.faults.hold({ when: isTheirs, skip: 1 });
  const frozen = await startWorkerProcess(stack);
  await reaches(750);
  frozen.signal('SIGSTOP');
  fourthPage.release();

  const lastPage = kombo.faults.hold({ when: isTheirs, skip: 1 });
  await stack.startWorker();
  await reaches(1000);
  // It wakes with the fourth page in hand, by now a stale one, and must not write it.
  frozen.signal('SIGCONT');
  await frozen.kill('SIGTERM');
  lastPage.release();

  expect(await run).toMatchObject({ status: 'SUCCEEDED', fetched: 1250, changed: 1250 });
  expect((await api.differences(id)).map(({ recordId }) => recordId).sort()).toEqual(ids.sort());
  expect(
    requests()
      .slice(requestsBefore)
      .filter(({ query }) => !query.cursor),
  ).toHaveLength(1);
  await expectMirrored(MODEL);
}, 240_000);

test('a sync of 100,000 records adds under 200 history events', async () => {
  const { id, customer, body } = kombo.prepare('LMS', [MODEL]);
  customer.generate(MODEL, 100_000);
  await api.call('POST', '/v1/integrations', body);
  await eventually(async () => (await api.show(id)).state === 'IDLE', 230_000);
  expect((await api.show(id)).last_run).toMatchObject({ added: 100_000 });
  expect((await stack.history(`integration:${id}`)).events.length).toBeLessThan(200);
}, 240_000);

test('a webhook that is answered while Temporal is down is served, even if Temporal has lost everything', async () => {
  const { customer, expectMirrored } = await kombo.connect('LMS', [MODEL]);
  await stack.temporalServer.stop();
  customer.update(MODEL, customer.idAt(MODEL, 0), { name: 'During the outage' });
  expect(await customer.sendDataChanged()).toBe(200);
  expect(await api.request('GET', '/readyz')).toMatchObject({
    status: 503,
    body: { postgres: true, temporal: false },
  });

  await stack.restartTemporal();
  await eventually(() => expectMirrored(MODEL));
});
