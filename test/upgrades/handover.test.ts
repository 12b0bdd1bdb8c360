import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { HOUSEKEEPING_SCHEDULE } from '../../workers/namespace.js';
import { TASK_QUEUE } from '../../workflows/messages/queues.js';
import { useApply } from '../support/ai-apply.js';
import { eventually } from '../support/basics.js';
import { BIN, startCommand } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { buildRelease } from './build-release.js';
import { ALLOW, installation } from './installation.js';

const MODEL = 'lms_users';

const stack = installation();

let release;
beforeAll(async () => {
  release = buildRelease('0.1.0');
  await stack.start(join(release, 'dist/cli/main.js'));
}, 300_000);
afterAll(() => stack.client.close());
const kombo = useKombo(stack);
const providers = useProviders(stack);
const apply = useApply(stack);

/** Runs a user's handler, which still has the library of 0.1.0. */
async function withEarlierLibrary(statements) {
  const program = `import { connect } from ${JSON.stringify(join(release, 'dist/client/index.js'))};
    const syncline = connect();
    const { integrations, aiApply } = syncline;
    ${statements};
    await syncline.close();`;
  const run = promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], {
    env: stack.env,
  });
  return (await run).stdout.trim();
}

const rename = ({ customer }, name) => customer.update(MODEL, customer.idAt(MODEL, 0), { first_name: name });

test('what 0.1.0 was doing when it stopped carries on, on its data directory', async () => {
  const { api } = stack;
  const receiver = await startReceiver(() => 503);
  const idle = await kombo.connect('LMS', [MODEL]);
  await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url, integrations: [idle.id] });
  rename(idle, 'Undelivered');
  await api.sync(idle.id);
  await eventually(() => receiver.requests.length > 0);

  const listing = kombo.prepare('LMS', [MODEL]);
  listing.customer.generate(MODEL, 700);
  const secondPage = kombo.faults.hold({ when: listing.isTheirs, skip: 1 });
  await api.call('POST', '/v1/integrations', listing.body);
  await eventually(async () => (await api.show(listing.id)).last_run?.fetched === 250);
  const { id: runId } = (await api.show(listing.id)).last_run;

  const { application, job } = await apply.inQa();
  const { deadline } = await apply.get(`/qa/${application.id}`);

  const { id, sandbox } = await providers.connect('greenhouse', { models: ['jobs'] });
  const post = sandbox.faults.hold({ when: ({ method }) => method === 'POST' });
  const note = { candidate_id: sandbox.list('candidates')[0].id, body: 'Call on Monday' };
  const write = await api.call('POST', `/v1/integrations/${id}/writes/create_note?wait=false`, note);
  await post.arrived;

  await stack.stop();
  post.release();
  secondPage.release();
  receiver.answer = () => 200;
  await stack.start(BIN);

  expect((await api.reaches(listing.id, 'IDLE')).last_run).toMatchObject({ id: runId, added: 700 });
  expect(listing.requests().filter(({ query }) => !query.cursor)).toHaveLength(1);
  await listing.expectMirrored(MODEL);

  await eventually(async () => (await api.call('GET', `/v1/writes/${write.id}`)).status === 'SUCCEEDED');
  expect(sandbox.writes).toHaveLength(1);

  await eventually(() =>
    expect(receiver.accepted()).toMatchObject([{ data: { data: [{ first_name: 'Undelivered' }] } }]),
  );

  expect(await apply.get(`/qa/${application.id}`)).toMatchObject({ deadline });
  const correction = { question_id: 'first_name', answer: 'Zenobia' };
  await apply.post(`/qa/${application.id}/retry`, { screening_question_answers: [correction] });
  await apply.endsAs(application, 'SUBMITTED');
  expect(job.applications).toHaveLength(1);

  const running = async () => {
    const queues = new Set();
    for await (const { taskQueue } of stack.temporal.workflow.list({ query: "ExecutionStatus = 'Running'" }))
      queues.add(taskQueue);
    return [...queues];
  };
  await eventually(async () => expect(await running()).toEqual([TASK_QUEUE]));
  const schedule = await stack.temporal.schedule.getHandle(HOUSEKEEPING_SCHEDULE).describe();
  expect(schedule.action.taskQueue).toBe(TASK_QUEUE);
}, 240_000);

test("a handler that uses 0.1.0's library goes on working", async () => {
  const { api } = stack;
  const connected = await kombo.connect('LMS', [MODEL, 'lms_skills']);
  const { id, expectMirrored } = connected;
  rename(connected, 'By webhook');
  await withEarlierLibrary(`await integrations.dataChanged('${id}', { changed: ['${MODEL}'] })`);
  await eventually(() => expectMirrored(MODEL));
  expect((await api.show(id)).last_run).toMatchObject({ trigger: 'webhook', models: [MODEL] });

  rename(connected, 'By hand');
  expect(await withEarlierLibrary(`console.log((await integrations.syncAndWait('${id}')).changed)`)).toBe(
    '1',
  );

  await withEarlierLibrary(`await integrations.resume('${id}'); await integrations.pause('${id}')`);
  const says = async () => (await stack.client.integrations.workflowStatus(id)).activity;
  await eventually(async () => (await says()) === 'Waiting for resume');
  expect(await withEarlierLibrary(`console.log((await integrations.workflowStatus('${id}')).state)`)).toBe(
    'PAUSED',
  );

  const { application } = await apply.inQa();
  await withEarlierLibrary(`await aiApply.qa.markSubmitted('${application.id}')`);
  await apply.endsAs(application, 'SUBMITTED');

  expect(await withEarlierLibrary(`console.log(await integrations.remove('${id}'))`)).toBe('true');
});

test('a worker of 0.1.0 that is still running does no harm', async () => {
  const bin = join(release, 'dist/cli/main.js');
  const earlier = startCommand(['worker'], { ...stack.env, ...ALLOW, SYNCLINE_WORKER_METRICS: '' }, { bin });
  await earlier.prints(/The worker is running/);
  const connected = await kombo.connect('LMS', [MODEL]);
  const receiver = await startReceiver();
  await stack.api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    integrations: [connected.id],
  });
  for (const name of ['One', 'Two', 'Three']) {
    rename(connected, name);
    expect(await stack.api.sync(connected.id)).toMatchObject({ status: 'SUCCEEDED', changed: 1 });
  }
  await eventually(() =>
    expect(receiver.accepted().map(({ data }) => data.data[0].first_name)).toEqual(['One', 'Two', 'Three']),
  );
  expect(await earlier.kill('SIGTERM')).toMatchObject({ code: 0 });
});
