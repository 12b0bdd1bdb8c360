import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { checkChanges } from '../../bench/chaos/checks.js';
import { changesIn, verifyWebhook } from '../../sdk/index.js';
import { ATS, clientOf, newCandidate } from '../support/ats.js';
import { eventually } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const { connect } = useProviders(stack);
const { api } = stack;

const messages = async (id, view = 'unified') =>
  (await api.call('GET', `/v4/changes?workflowIds=${id}&order=asc&limit=250&view=${view}`)).changes;
const changes = async (id) => (await messages(id)).flatMap(changesIn);

/** Gives what a webhook of the unified view has heard so far. */
async function subscribe(integrations, monitor = null) {
  const receiver = await startReceiver();
  const { secret } = await clientOf(stack).endpoints.create({
    type: 'webhook',
    url: receiver.url,
    view: 'unified',
    integrations,
    monitor,
  });
  return () =>
    receiver.requests.flatMap(({ text, headers }) => changesIn(verifyWebhook(secret, text, headers).data));
}

test.each(Object.keys(ATS))('one handler sees the same hire from %s, on every channel', async (provider) => {
  const hiresIn = (heard) =>
    heard
      .filter(({ list, after }) => list === 'ats_applications' && after?.outcome === 'HIRED')
      .map(({ id, before, after }) => [id, after.candidate.last_name, after.job.name, before?.outcome]);

  const connected = await connect(provider, ATS[provider].config);
  const { id, unified } = connected;
  const syncline = clientOf(stack);
  const bySocket = [];
  const stream = await syncline.follow((change) => bySocket.push(change));
  const byWebhook = await subscribe([id]);
  const [job] = await unified('ats/jobs?statuses=OPEN&exposed_only=true');
  const { data: application } = await syncline.apply(id, job.id, { candidate: newCandidate() });
  await api.sync(id);
  ATS[provider].hire(connected, application);
  await api.sync(id);

  const expected = [[application.id, 'Applicant', job.name, 'PENDING']];
  await eventually(
    () => expect([hiresIn(bySocket), hiresIn(byWebhook())]).toEqual([expected, expected]),
    15_000,
  ).finally(stream.close);
  expect(hiresIn(await changes(id))).toEqual(expected);
  expect(
    byWebhook().findLast((change) => change.id === application.id && change.list === 'ats_applications')
      .paths,
  ).toContainEqual({
    path: 'outcome',
    previousValue: 'PENDING',
    value: 'HIRED',
  });
});

describe("Greenhouse's unified changes", () => {
  const LISTS = [
    'jobs',
    'candidates',
    'applications',
    'interviews',
    'offers',
    'scorecards',
    'users',
    'notes',
    'attachments',
  ];
  async function read({ id, unified }) {
    const records = new Map();
    for (const list of LISTS) {
      const listed = await unified(`ats/${list}`);
      expect([list, listed]).not.toEqual([list, []]);
      for (const record of listed) records.set(`${id}/ats_${list}/${record.id}`, record);
    }
    return records;
  }

  test('rebuild the lists from their baseline, and stay out of the raw view', async () => {
    const connected = await connect('greenhouse');
    const { id, sandbox } = connected;
    const baseline = await read(connected);
    expect(await changes(id)).toEqual([]);
    const [first, second] = sandbox.list('applications');
    sandbox.update('jobs', first.job_id, { name: 'Renamed' });
    sandbox.update('candidates', first.candidate_id, { first_name: 'Renamed' });
    sandbox.remove('applications', second.id);
    sandbox.addMany('candidates', 2);
    await api.sync(id, { full: true });

    const delivered = (await messages(id)).map((message) => ({
      id: message.id,
      type: 'workflow_data_change',
      message,
    }));
    expect(checkChanges(baseline, delivered, await read(connected))).toEqual([]);
    expect(new Set((await changes(id)).map(({ type }) => type))).toEqual(
      new Set(['added', 'changed', 'removed']),
    );
    expect((await api.differences(id)).filter(({ model }) => model.startsWith('ats_'))).toEqual([]);
  });

  test('are none when only the mapping is new', async () => {
    const { id, sandbox, unified } = await connect('greenhouse');
    const jobs = await unified('ats/jobs');
    await stack.query(
      `update syncline.unified_records set data = data - 'name' - 'stages' where integration_id = $1 and model = 'ats_jobs'`,
      [id],
    );
    await stack.query(
      `update syncline.projections set state = jsonb_set(state::jsonb, '{version}', '"older"')::json where integration_id = $1`,
      [id],
    );
    await api.sync(id);
    expect((await unified('ats/jobs')).map(({ name }) => name)).toEqual(jobs.map(({ name }) => name));
    expect(await changes(id)).toEqual([]);

    sandbox.update('jobs', jobs[0].remote_id, { requisition_id: 'NEW-1' });
    await api.sync(id);
    expect(await changes(id)).toMatchObject([
      { id: jobs[0].id, paths: [{ path: 'job_code', value: 'NEW-1' }] },
    ]);
  });

  test.each([
    ['omit_fields', (id) => api.call('PATCH', `/v1/integrations/${id}`, { omit_fields: ['first_name'] })],
    [
      'retention',
      async (id, sandbox, candidateId) => {
        for (const row of sandbox.list('applications'))
          if (row.candidate_id === candidateId) sandbox.remove('applications', row.id);
        sandbox.remove('candidates', candidateId);
        await api.sync(id, { full: true });
        for (const table of ['records', 'unified_records'])
          await stack.query(
            `update syncline.${table} set deleted_at = deleted_at - interval '31 days' where integration_id = $1`,
            [id],
          );
        await stack.applyRetention();
      },
    ],
  ])('are erased by %s', async (_, erase) => {
    const { id, sandbox } = await connect('greenhouse');
    const [{ candidate_id }] = sandbox.list('applications');
    sandbox.update('candidates', candidate_id, { first_name: 'Forgotten' });
    await api.sync(id);
    const stored = async () =>
      JSON.stringify(
        await stack.query('select difference from syncline.changes where integration_id = $1', [id]),
      );
    expect(JSON.stringify(await changes(id))).toContain('Forgotten');
    await erase(id, sandbox, candidate_id);
    await eventually(async () => expect(await stored()).not.toContain('Forgotten'), 15_000);
  });
});

test('a record that stops belonging in a list is removed from it', async () => {
  const { id, sandbox, unified } = await connect('lever');
  const reasons = await unified('ats/rejection-reasons');
  expect(reasons.map(({ name }) => name)).not.toContain('Hired');
  sandbox.update('archive_reasons', reasons[0].remote_id, { type: 'hired' });
  await api.sync(id);
  expect(await changes(id)).toContainEqual(expect.objectContaining({ type: 'removed', id: reasons[0].id }));
  expect(await unified('ats/rejection-reasons')).toEqual(reasons.slice(1));
});

test("each of the manual's ready monitors passes its own change and no other", async () => {
  const rows = [
    ...readFileSync('docs/unified-api.md', 'utf8').matchAll(
      /^\| ([A-Z][\w ]+?) +\| `(\{"fields".*\})` +\|$/gm,
    ),
  ];
  const [ats, hris, lms] = await Promise.all([
    kombo.connect('ATS', ['ats_jobs', 'ats_applications']),
    kombo.connect('HRIS', ['hris_employees']),
    kombo.connect('LMS', ['lms_course_progressions']),
  ]);
  const [stage, nextStage] = ats.customer.list('ats_application_stages');
  const STEPS = {
    Hired: [ats, 'ats_applications', { outcome: 'PENDING' }, { outcome: 'HIRED' }],
    'Stage changed': [
      ats,
      'ats_applications',
      { outcome: 'PENDING', current_stage_id: stage.id },
      { current_stage_id: nextStage.id },
    ],
    'Job closed': [ats, 'ats_jobs', { status: 'OPEN' }, { status: 'CLOSED' }],
    'Employee started': [
      hris,
      'hris_employees',
      { employment_status: 'PENDING' },
      { employment_status: 'ACTIVE' },
    ],
    'Employee left': [
      hris,
      'hris_employees',
      { employment_status: 'ACTIVE' },
      { employment_status: 'INACTIVE' },
    ],
    'Course completed': [lms, 'lms_course_progressions', { status: 'IN_PROGRESS' }, { status: 'COMPLETED' }],
  };
  expect(rows.map(([, name]) => name)).toEqual(Object.keys(STEPS));
  const ids = [ats.id, hris.id, lms.id];
  const syncAll = () => Promise.all(ids.map((id) => api.sync(id)));
  const records = Object.values(STEPS).map(([{ customer }, list, before]) => customer.add(list, before));
  await syncAll();

  const heard = await Promise.all(rows.map(([, , monitor]) => subscribe(ids, JSON.parse(monitor))));
  const all = await subscribe(ids);
  for (const [index, [{ customer }, list, , after]] of Object.values(STEPS).entries())
    customer.update(list, records[index].id, after);
  await syncAll();
  for (const [index, [{ customer }, list]] of Object.values(STEPS).entries())
    customer.update(list, records[index].id, { remote_id: `other-${index}` });
  await syncAll();
  await eventually(() => expect(all().length).toBeGreaterThanOrEqual(12));
  await eventually(async () =>
    expect((await api.all('/v1/endpoints')).filter(({ backlog }) => backlog > 0)).toEqual([]),
  );
  expect(heard.map((changes) => changes().map(({ id }) => id))).toEqual(records.map(({ id }) => [id]));
});
