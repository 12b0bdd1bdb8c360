import { describe, expect, test } from '@jest/globals';
import { useApply } from '../support/ai-apply.js';
import { eventually, uniqueId } from '../support/basics.js';
import { historyText, replayErrors } from '../support/histories.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const apply = useApply(stack);
const { api } = stack;

const MODEL = 'lms_users';
const workflowOf = (id) => stack.temporal.workflow.getHandle(`integration:${id}`);
const soon = (check) => eventually(check, 15_000);
const shows = (id, expected) => soon(async () => expect(await api.show(id)).toMatchObject(expected));
const says = (id, expected) =>
  soon(async () => expect(await workflowOf(id).query('status')).toMatchObject(expected));

/** Resolves once the workflow has acted on all that it was sent. */
async function settled(id) {
  await soon(async () => {
    const { pending, activity } = await workflowOf(id).query('status');
    expect([pending, activity]).toEqual([[], expect.stringMatching(/^Waiting/)]);
  });
  return api.show(id);
}

async function connectWithHold() {
  const connected = await kombo.connect('LMS', [MODEL]);
  const { id, customer } = connected;
  const ids = customer.list(MODEL).map((row) => row.id);
  const loseAll = async () => {
    for (const recordId of ids) customer.purge(MODEL, recordId);
    expect(await api.sync(id, { full: true })).toMatchObject({ held: ids.length });
  };
  return { ...connected, count: ids.length, loseAll };
}

describe('a signal from the UI or the CLI', () => {
  test('pauses and resumes', async () => {
    const { id } = await kombo.connect('LMS', [MODEL]);
    await workflowOf(id).signal('pause');
    await shows(id, { state: 'PAUSED', paused: true });
    await workflowOf(id).signal('resume');
    await shows(id, { state: 'IDLE', last_run: { trigger: 'resume' } });
  });

  test('pauses in the middle of a listing', async () => {
    const { id, customer, body, isTheirs } = kombo.prepare('LMS', [MODEL]);
    customer.generate(MODEL, 10_000);
    kombo.faults.delay(1000, { when: isTheirs, times: Infinity });
    await api.call('POST', '/v1/integrations', body);
    await eventually(async () => (await api.show(id)).last_run?.fetched >= 250);
    await workflowOf(id).signal('pause');
    await shows(id, { state: 'PAUSED', last_run: { error: { kind: 'interrupted' } } });
    expect((await api.show(id)).last_run.fetched).toBeLessThan(2500);
  });

  test('syncs, in full if it says so', async () => {
    const { id, customer } = await kombo.connect('LMS', [MODEL]);
    customer.purge(MODEL, customer.idAt(MODEL, 0));
    await workflowOf(id).signal('syncNow');
    await shows(id, { last_run: { trigger: 'manual', status: 'SUCCEEDED', removed: 0 } });
    await workflowOf(id).signal('syncNow', { full: true });
    await shows(id, { last_run: { trigger: 'manual', status: 'SUCCEEDED', removed: 1 } });
  });

  test('fetches the models that it names, or all', async () => {
    const { id } = await kombo.connect('LMS', [MODEL, 'lms_skills']);
    await workflowOf(id).signal('dataChanged', { changed: ['lms_skills'] });
    await shows(id, { last_run: { trigger: 'webhook', status: 'SUCCEEDED', models: ['lms_skills'] } });
    await workflowOf(id).signal('dataChanged');
    await shows(id, { last_run: { trigger: 'webhook', models: [MODEL, 'lms_skills'] } });
  });

  test('with an input that it cannot read says why, and does nothing', async () => {
    const { id } = await kombo.connect('LMS', [MODEL]);
    await workflowOf(id).signal('syncNow', { full: 'yes' });
    await says(id, { refused: expect.stringMatching(/syncNow.*full/) });
    expect((await settled(id)).last_run.trigger).toBe('initial');
  });

  test('confirms the removals that are held, but none that are held later', async () => {
    const { id, count, loseAll } = await connectWithHold();
    await workflowOf(id).signal('confirmRemovals');
    await loseAll();
    await says(id, {
      activity: expect.stringMatching(/confirm/),
      problem: { kind: 'removals_held', model: MODEL },
    });
    await workflowOf(id).signal('confirmRemovals');
    await shows(id, { state: 'IDLE', last_run: { removed: count } });
  });

  test('does not undo a command that was given after it', async () => {
    const { id } = await kombo.connect('LMS', [MODEL]);
    await api.call('POST', `/v1/integrations/${id}/pause`);
    await settled(id);
    await stack.stopWorker();
    await workflowOf(id).signal('resume');
    await api.call('POST', `/v1/integrations/${id}/pause`);
    await stack.startWorker();
    expect(await settled(id)).toMatchObject({ paused: true });
  });

  test('erases nothing', async () => {
    const { id, expectMirrored } = await kombo.connect('LMS', [MODEL]);
    await workflowOf(id).signal('delete');
    expect(await settled(id)).toMatchObject({ state: 'IDLE' });
    await expectMirrored(MODEL);
  });
});

describe('an Update', () => {
  test('syncs and answers with the run, or is refused while paused', async () => {
    const { id, customer } = await kombo.connect('LMS', [MODEL]);
    customer.add(MODEL);
    expect(await workflowOf(id).executeUpdate('syncAndWait')).toMatchObject({
      status: 'SUCCEEDED',
      added: 1,
    });
    await api.call('POST', `/v1/integrations/${id}/pause`);
    await says(id, { state: 'PAUSED' });
    await expect(workflowOf(id).executeUpdate('syncAndWait')).rejects.toMatchObject({
      cause: { message: expect.stringMatching(/paused/) },
    });
  });

  test('confirms removals and answers how many, or is refused if none is held', async () => {
    const { id, count, loseAll } = await connectWithHold();
    await settled(id);
    await expect(workflowOf(id).executeUpdate('confirmRemovals')).rejects.toMatchObject({
      cause: { message: expect.stringMatching(/holds no removals/) },
    });
    await loseAll();
    await settled(id);
    expect(await workflowOf(id).executeUpdate('confirmRemovals')).toEqual({ confirmed: count });
  });
});

test('the status gives the model and the progress of a listing', async () => {
  const { id, customer, body, isTheirs } = kombo.prepare('LMS', ['lms_skills', MODEL]);
  customer.generate(MODEL, 600);
  kombo.faults.reply({ status: 429, headers: { 'retry-after': '4' } }, { when: isTheirs, skip: 2 });
  await api.call('POST', '/v1/integrations', body);
  const fetched = customer.list('lms_skills').length + 250;
  await says(id, { state: 'SYNCING', run: { model: MODEL, modelsDone: 1, models: 2, fetched } });
  expect(historyText(await stack.history(`integration:${id}`))).toContain(
    `Wait for the rate limit, at ${MODEL}`,
  );
  await api.reaches(id, 'IDLE');
});

test('a failed run is a failed activity, and the status gives its cause', async () => {
  const { id, isTheirs } = await kombo.connect('LMS', [MODEL]);
  kombo.faults.reply({ status: 401 }, { when: isTheirs, times: Infinity });
  await api.sync(id);
  const problem = { kind: 'credentials', model: MODEL, cause: expect.stringMatching(/credentials/) };
  await says(id, { state: 'NEEDS_ATTENTION', problem });
  const { events } = await stack.history(`integration:${id}`);
  expect(events.flatMap((event) => event.activityTaskFailedEventAttributes?.failure.message ?? [])).toEqual([
    expect.stringMatching(/lms_users.*credentials/),
  ]);
});

test('every workflow has its search attributes from its first event', async () => {
  const { id, customer } = await kombo.connect('ATS', ['ats_jobs'], { label: 'Searchable Ltd' });
  const candidate = {
    first_name: 'Test',
    last_name: 'Applicant',
    email_address: `${uniqueId()}@example.com`,
  };
  const path = `/v1/ats/jobs/${customer.idAt('ats_jobs', 0)}/applications`;
  await api.call('POST', path, { candidate }, { 'x-integration-id': id });
  await api.call('POST', '/v1/endpoints', { type: 'webhook', url: (await startReceiver()).url });
  await apply.inQa();
  await stack.housekeep();

  const types = new Set();
  await eventually(async () => {
    for await (const { workflowId, runId, type } of stack.temporal.workflow.list()) {
      const [first] = (await stack.history(workflowId, runId)).events;
      const { indexedFields = {} } = first.workflowExecutionStartedEventAttributes.searchAttributes ?? {};
      expect([type, ...Object.keys(indexedFields).sort()]).toEqual([
        type,
        'SynclineCustomer',
        'SynclineProvider',
        'SynclineState',
      ]);
      types.add(type);
    }
    expect(types.size).toBe(7);
  }, 15_000);
  for (const query of [
    "WorkflowType = 'writeWorkflow' AND SynclineCustomer = 'Searchable Ltd' AND SynclineProvider = 'kombo'",
    "WorkflowType = 'applicationWorkflow' AND SynclineCustomer = 'Acme' AND SynclineState = 'QA'",
  ])
    await soon(async () => (await stack.temporal.workflow.count(query)).count === 1);
});

test('every history of this file replays, and one that the code would not have made fails to', async () => {
  const histories = [];
  for await (const { workflowId, runId } of stack.temporal.workflow.list())
    histories.push({ workflowId, history: await stack.history(workflowId, runId) });
  expect(histories.length).toBeGreaterThan(0);
  expect(await replayErrors(histories)).toEqual(histories.map(() => undefined));

  const { history } = histories.find(({ workflowId }) => workflowId.startsWith('integration:'));
  const { activityType } = history.events.find(
    (event) => event.activityTaskScheduledEventAttributes,
  ).activityTaskScheduledEventAttributes;
  activityType.name = 'somethingElse';
  expect(await replayErrors([{ workflowId: 'altered', history }])).toEqual(['DeterminismViolationError']);
});
