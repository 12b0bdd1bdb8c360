import { describe, expect, test } from '@jest/globals';
import { ensureHousekeeping, HOUSEKEEPING_SCHEDULE } from '../../workers/namespace.js';
import { eventually } from '../support/basics.js';
import { range } from '../support/events.js';
import { historyText } from '../support/histories.js';
import { useKombo } from '../support/kombo.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ env: { SYNCLINE_HISTORY_LIMIT: '60' } });
const kombo = useKombo(stack);
const { api } = stack;
const workflowOf = (id) => stack.temporal.workflow.getHandle(`integration:${id}`);
const rename = (customer, name) =>
  customer.update('lms_users', customer.idAt('lms_users', 0), { first_name: name });

test('1,000 webhooks in a burst cause few runs, and the last edit arrives', async () => {
  const { id, customer, expectMirrored } = await kombo.connect('LMS', ['lms_users']);
  for (const wave of range(10)) {
    const statuses = range(100).map((index) => {
      rename(customer, `Edit ${wave}.${index}`);
      return customer.sendDataChanged();
    });
    expect(await Promise.all(statuses)).toEqual(Array(100).fill(200));
  }
  await eventually(() => expectMirrored('lms_users'));
  expect((await api.records(id, 'lms_users')).map(({ data }) => data.first_name)).toContain('Edit 9.99');
  // A slow machine stretches the burst, and so has more.
  expect((await api.runs(id)).length).toBeLessThanOrEqual(30);
});

test('continue-as-new loses no signal', async () => {
  const { id, customer, expectMirrored } = await kombo.connect('LMS', ['lms_users']);
  const runIds = new Set();
  for (const round of range(14)) {
    rename(customer, `Round ${round}`);
    await customer.sendDataChanged();
    await eventually(() => expectMirrored('lms_users'));
    runIds.add((await workflowOf(id).describe()).runId);
  }
  expect(runIds.size).toBeGreaterThanOrEqual(3);
  expect(await api.differences(id)).toHaveLength(14);
});

test('a sync that is asked for during a run gets a later run', async () => {
  const { id, customer, isTheirs } = await kombo.connect('LMS', ['lms_users', 'lms_skills']);
  const held = kombo.faults.hold({ when: isTheirs, skip: 1 });
  const first = api.sync(id);
  await held.arrived;
  expect(await stack.client.integrations.workflowStatus(id)).toMatchObject({ state: 'SYNCING' });
  rename(customer, 'Later');
  const second = await stack.client.integrations.sync(id);
  held.release();

  expect(await first).toMatchObject({ changed: 0 });
  await eventually(async () =>
    expect(await stack.client.integrations.runOf(id, second)).toMatchObject({
      status: 'SUCCEEDED',
      changed: 1,
    }),
  );
});

test('pause stops at the page, and resume goes on from it', async () => {
  const { id, customer, body, isTheirs, requests, expectMirrored } = kombo.prepare('LMS', ['lms_users']);
  customer.generate('lms_users', 700);
  const held = kombo.faults.hold({ when: isTheirs, skip: 1 });
  await api.call('POST', '/v1/integrations', body);
  await eventually(async () => (await api.show(id)).last_run?.fetched === 250);
  expect(await api.call('POST', `/v1/integrations/${id}/pause`)).toMatchObject({
    state: 'PAUSED',
    next_run: null,
  });
  held.release();

  await eventually(
    async () => (await stack.client.integrations.workflowStatus(id)).activity === 'Waiting for resume',
  );
  expect(await api.records(id, 'lms_users')).toHaveLength(250);
  expect(await api.request('POST', `/v1/integrations/${id}/sync`, { wait: true })).toMatchObject({
    status: 409,
  });

  await api.call('PATCH', `/v1/integrations/${id}`, { paused: false });
  await api.reaches(id, 'IDLE');
  await expectMirrored('lms_users');
  expect(requests().filter(({ query }) => !query.cursor && !query.updated_after)).toHaveLength(1);
});

test('a model that is added later gets a baseline of its own', async () => {
  const { id, customer, expectMirrored } = await kombo.connect('LMS', ['lms_users']);
  await api.call('PATCH', `/v1/integrations/${id}`, { models: ['lms_users', 'lms_skills'] });
  await eventually(() => expectMirrored('lms_skills'));
  expect((await api.show(id)).last_run).toMatchObject({ trigger: 'reconfigure', models: ['lms_skills'] });
  const edited = customer.update('lms_skills', customer.idAt('lms_skills', 0), { name: 'Juggling' });
  await api.sync(id);
  expect(await api.differences(id)).toMatchObject([{ type: 'changed', recordId: edited.id }]);
});

test('delete erases everything and ends the workflow, and the id can be used again', async () => {
  const { id, body } = await kombo.connect('LMS', ['lms_users'], { emit_initial: true });
  await api.call('DELETE', `/v1/integrations/${id}`);
  await workflowOf(id).result();
  for (const table of ['records', 'changes', 'events', 'runs', 'requests', 'model_states'])
    expect(await stack.query(`select from syncline.${table} where integration_id = $1`, [id])).toEqual([]);
  expect((await api.request('GET', `/v1/integrations/${id}`)).status).toBe(404);
  expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED' });
});

test("Temporal's UI shows the customer, the models and why it waits", async () => {
  const { id } = await kombo.connect('LMS', ['lms_users'], { label: 'Visible Ltd' });
  // A command that comes first leaves no wait to show.
  await eventually(async () =>
    historyText(await stack.history(`integration:${id}`)).includes('Wait for full resync'),
  );
  await api.sync(id);
  const query = "SynclineCustomer = 'Visible Ltd' AND SynclineProvider = 'kombo' AND SynclineState = 'IDLE'";
  await eventually(async () => (await stack.temporal.workflow.count(query)).count === 1);
  await eventually(async () =>
    expect(historyText(await stack.history(`integration:${id}`))).toMatch(
      /"Fetching lms_users"[^]*"Wait for full resync"[^]*"For commands"/,
    ),
  );
});

test('no record or secret enters a history, not even through an error', async () => {
  const { id, customer, isTheirs } = await kombo.connect('LMS', ['lms_users']);
  rename(customer, 'Confidential');
  await api.sync(id);
  kombo.faults.reply(
    { status: 400, body: { error: { code: 'X', message: 'Confidential' } } },
    { when: isTheirs },
  );
  await api.sync(id);

  const text = historyText(await stack.history(`integration:${id}`));
  expect(text).toContain('lms_users');
  for (const secret of ['Confidential', kombo.apiKey, kombo.webhookSecret, customer.idAt('lms_users', 0)])
    expect(text).not.toContain(secret);
});

describe('housekeeping', () => {
  test('restarts a workflow that was terminated', async () => {
    const { id } = await kombo.connect('LMS', ['lms_users']);
    await workflowOf(id).terminate();
    await eventually(async () => (await stack.housekeep()).restarted === 1);
    await eventually(
      async () => (await stack.client.integrations.workflowStatus(id)).activity === 'Waiting for full resync',
    );
  });

  test('forwards a webhook that a dying server stored but did not signal', async () => {
    const { id, customer, expectMirrored } = await kombo.connect('LMS', ['lms_users']);
    await eventually(async () => (await stack.client.integrations.workflowStatus(id)).state === 'IDLE');
    rename(customer, 'Forwarded');
    const request = { kind: 'webhook', hint: { changed: ['lms_users'] } };
    await stack.query(
      "insert into syncline.requests (integration_id, kind, request) values ($1, 'webhook', $2)",
      [id, request],
    );
    expect(await stack.housekeep()).toMatchObject({ forwarded: 1 });
    await eventually(() => expectMirrored('lms_users'));
  });

  test('reports a run that has stopped moving', async () => {
    const { id, isTheirs } = await kombo.connect('LMS', ['lms_users']);
    const held = kombo.faults.hold({ when: isTheirs });
    const run = api.sync(id);
    await held.arrived;
    await stack.query(
      "update syncline.runs set progressed_at = now() - interval '1 hour' where integration_id = $1",
      [id],
    );
    expect(await stack.housekeep()).toMatchObject({ stalled: 1 });
    expect(await api.show(id)).toMatchObject({ state: 'FAILING', problem: { kind: 'stalled' } });

    held.release();
    expect(await run).toMatchObject({ status: 'SUCCEEDED' });
    expect(await stack.events(id, 'workflow_failed', 'workflow_recovered')).toHaveLength(2);
  });

  test('reports a rate limit that lets nothing through, until it does', async () => {
    const { id, isTheirs } = await kombo.connect('LMS', ['lms_users']);
    const limited = () => kombo.requests.filter(isTheirs).length;
    const before = limited();
    kombo.faults.reply(
      { status: 429, headers: { 'retry-after': '3' }, body: {} },
      { when: isTheirs, times: 3 },
    );
    const run = api.sync(id);
    await eventually(async () => (await api.show(id)).last_run.waiting_until);
    await stack.query(
      "update syncline.runs set progressed_at = now() - interval '1 hour' where integration_id = $1",
      [id],
    );
    expect(await stack.housekeep()).toMatchObject({ stalled: 1 });
    await eventually(() => limited() >= before + 3);
    expect(await api.show(id)).toMatchObject({ state: 'FAILING', problem: { kind: 'rate_limited' } });

    expect(await run).toMatchObject({ status: 'SUCCEEDED' });
    expect((await stack.events(id, 'workflow_failed', 'workflow_recovered')).map(({ type }) => type)).toEqual(
      ['workflow_failed', 'workflow_recovered'],
    );
  });

  test('erases a deleted record and its history after the retention period, and nothing else', async () => {
    const { id, customer } = await kombo.connect('LMS', ['lms_users']);
    const [old, recent] = [0, 1].map((position) => customer.idAt('lms_users', position));
    rename(customer, 'Forgotten');
    await api.sync(id);
    for (const recordId of [old, recent]) customer.remove('lms_users', recordId);
    await api.sync(id);
    await stack.query("update syncline.records set deleted_at = now() - interval '31 days' where id = $1", [
      old,
    ]);

    await stack.applyRetention();
    await api.sync(id, { full: true });
    const left = (await api.differences(id)).map(({ recordId, type, fields }) => [
      recordId,
      [type, fields.length > 0],
    ]);
    expect(left).toHaveLength(2);
    expect(Object.fromEntries(left)).toEqual({ [old]: ['removed', false], [recent]: ['removed', true] });
    expect(
      (await api.records(id, 'lms_users', 'include_deleted=true')).map((record) => record.id),
    ).not.toContain(old);
  });

  test('runs on a Schedule', async () => {
    await ensureHousekeeping(stack.temporal);
    await ensureHousekeeping(stack.temporal);
    const schedule = stack.temporal.schedule.getHandle(HOUSEKEEPING_SCHEDULE);
    const { action } = await eventually(
      async () => (await schedule.describe()).info.recentActions[0] ?? null,
    );
    expect(await stack.temporal.workflow.getHandle(action.workflow.workflowId).result()).toMatchObject({
      stalled: 0,
    });
  });
});
