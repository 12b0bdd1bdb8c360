import { describe, expect, test } from '@jest/globals';
import { ats, fields, hris, mapping, one, view } from '../../connectors/index.js';
import { replayOdoo } from '../odoo/replay.js';
import { uniqueId } from '../support/basics.js';
import { useOwnProviders } from '../support/own-provider.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { connect, prepare } = useProviders(stack);
const { changes, notify, patch, register } = useUnified(stack);
const define = useOwnProviders();
const { api } = stack;

const outcomes = async (id) =>
  (await changes(id))
    .filter(({ list }) => list === 'ats_applications')
    .map(({ before, after }) => [before?.outcome, after?.outcome]);

function hireForNewReason(sandbox) {
  const reason = sandbox.add('archive_reasons', { text: 'Signed', type: 'hired' });
  const { id } = sandbox.list('opportunities').find(({ archived }) => !archived);
  sandbox.update('opportunities', id, { archived: { reason: reason.id, archivedAt: Date.now() } });
  return id;
}

describe('a record that refers to something unknown', () => {
  test('waits for it, so a hire for a new reason is one change', async () => {
    const { id, sandbox } = await connect('lever');
    hireForNewReason(sandbox);
    expect(await notify(id, 'opportunities')).toMatchObject({
      status: 'SUCCEEDED',
      models: ['opportunities', 'archive_reasons'],
      warnings: [],
    });
    expect(await outcomes(id)).toEqual([['PENDING', 'HIRED']]);
  });

  test('has no outcome and a warning if it cannot be had, and is never a rejection', async () => {
    const { id, sandbox } = await connect('lever');
    hireForNewReason(sandbox);
    sandbox.faults.reply(
      { status: 403 },
      { when: ({ path }) => path.endsWith('/archive_reasons'), times: Infinity },
    );
    expect((await notify(id, 'opportunities')).warnings).toContainEqual(
      expect.stringMatching(/refers to \S+ of archive_reasons, which could not be fetched/),
    );
    sandbox.faults.clear();
    await api.sync(id);
    expect(await outcomes(id)).toEqual([
      ['PENDING', null],
      [null, 'HIRED'],
    ]);
  });

  test('is asked for once, if the provider does not list it', async () => {
    const { id, sandbox } = await connect('lever');
    sandbox.update('opportunities', sandbox.list('opportunities')[0].id, { stage: 'gone' });
    const before = sandbox.requests.length;
    expect(await notify(id, 'opportunities')).toMatchObject({ status: 'SUCCEEDED' });
    expect(sandbox.requests.slice(before).filter(({ path }) => path.endsWith('/stages'))).toHaveLength(1);
    expect(await changes(id)).toContainEqual(
      expect.objectContaining({ after: expect.objectContaining({ current_stage: null }) }),
    );
  });

  test('is fetched at any depth, also for the records that nest it', async () => {
    const { id, sandbox } = await connect('greenhouse');
    const application = sandbox.list('applications').find(({ prospect }) => !prospect);
    const stage = sandbox.add('job_interview_stages', { job_id: application.job_id, name: 'Trial day' });
    const entry = sandbox.add('application_stages', {
      application_id: application.id,
      job_interview_stage_id: stage.id,
    });
    sandbox.update('applications', application.id, { stage_id: entry.id });
    await notify(id, 'applications');
    const heard = await changes(id);
    const stagesIn = (list, stageOf) =>
      heard.filter((change) => change.list === list).map(({ after }) => stageOf(after)?.name);
    expect(stagesIn('ats_applications', (after) => after.current_stage)).toEqual(['Trial day']);
    expect(
      stagesIn(
        'ats_candidates',
        (after) =>
          after.applications.find(({ remote_id }) => remote_id === String(application.id)).current_stage,
      ),
    ).toEqual(['Trial day']);
  });
});

describe('a model that decides the outcome', () => {
  async function leverWithoutReasons() {
    const prepared = await prepare('lever', { models: ['postings', 'opportunities'] });
    return { ...prepared, run: await api.add(prepared.body) };
  }
  const outcomesIn = async (id) =>
    new Set((await api.unified(id, 'ats/applications')).map(({ outcome }) => outcome));
  const ALL = { models: ['postings', 'opportunities', 'archive_reasons', 'stages'] };

  test('leaves it empty and is named in a warning, if it is not synced', async () => {
    const { id, run } = await leverWithoutReasons();
    expect(await outcomesIn(id)).toEqual(new Set(['PENDING', null]));
    expect(run.warnings).toContainEqual(expect.stringContaining('archive_reasons'));
  });

  test("does so for Odoo's stages too", async () => {
    const [id, odoo] = [uniqueId(), await replayOdoo()];
    const settings = { base_url: `${odoo.url}/odoo` };
    const body = { id, provider: 'odoo', credentials: { api_key: 'key' }, settings, models: ['applicants'] };
    const run = await api.add(body).finally(() => odoo.close());
    expect(await outcomesIn(id)).toEqual(new Set([null]));
    expect(run.warnings).toContainEqual(expect.stringContaining('Check that stages is synced'));
  });

  test('is no change when it is added, removed or added again', async () => {
    const { id, sandbox } = await leverWithoutReasons();
    await patch(id, ALL);
    expect(await outcomesIn(id)).toEqual(new Set(['PENDING', 'HIRED', 'DECLINED']));
    await patch(id, { models: ['postings', 'opportunities'] });
    expect(await outcomesIn(id)).toEqual(new Set(['PENDING', null]));
    sandbox.update('stages', sandbox.list('stages')[0].id, { text: 'Renamed meanwhile' });
    await patch(id, ALL);
    expect(JSON.stringify(await api.unified(id, 'ats/applications'))).toContain('Renamed meanwhile');
    expect(await changes(id)).toEqual([]);
  });

  test('does not swallow a hire that the same run fetches', async () => {
    const { id, sandbox } = await leverWithoutReasons();
    hireForNewReason(sandbox);
    await api.call('PATCH', `/v1/integrations/${id}`, { paused: true, ...ALL });
    await patch(id, { paused: false });
    expect(await outcomes(id)).toEqual([['PENDING', 'HIRED']]);
  });
});

describe('what new settings bring in or leave out is no change, but an edit in the same fetch is', () => {
  const edited = async (id, list) =>
    (await changes(id))
      .filter((change) => change.list === list)
      .map(({ type, paths }) => [type, paths.map(({ path }) => path)]);

  test('omit_fields', async () => {
    const { id, sandbox, unified } = await connect('bamboohr');
    const before = await unified('hris/employees');
    await patch(id, { omit_fields: ['homeEmail'] });
    expect(new Set((await unified('hris/employees')).map(({ personal_email }) => personal_email))).toEqual(
      new Set([null]),
    );
    sandbox.update('employees', before[0].remote_id, { jobTitleName: 'Chief Baker' });
    await patch(id, { omit_fields: [] });
    const emails = (records) => records.map(({ personal_email }) => personal_email);
    expect(emails(await unified('hris/employees'))).toEqual(emails(before));
    expect(await edited(id, 'hris_employees')).toEqual([['changed', ['job_title']]]);
  });

  test('extra_fields', async () => {
    const { id, sandbox, unified } = await connect('bamboohr');
    sandbox.update('employees', sandbox.list('employees')[0].id, {
      jobTitleName: 'Chief Baker',
      employeeNumber: '17',
    });
    await patch(id, { settings: { base_url: sandbox.url, extra_fields: ['employeeNumber'] } });
    expect((await unified('hris/employees'))[0].employee_number).toBe('17');
    await patch(id, { settings: { base_url: sandbox.url, extra_fields: [] } });
    expect((await unified('hris/employees'))[0].employee_number).toBeNull();
    expect(await edited(id, 'hris_employees')).toEqual([['changed', ['job_title']]]);
  });

  test('include_confidential', async () => {
    const { id, sandbox, unified, body } = await prepare('lever', {
      settings: { include_confidential: false },
    });
    await api.add(body);
    const count = async () => (await unified('ats/applications')).length;
    const before = await count();
    hireForNewReason(sandbox);
    await patch(id, { settings: { base_url: sandbox.url, include_confidential: true } });
    expect(await count()).toBe(before + 1);
    await patch(id, { settings: { base_url: sandbox.url, include_confidential: false } });
    expect(await count()).toBe(before);
    expect(await outcomes(id)).toEqual([['PENDING', 'HIRED']]);
  });
});

test('with emit_initial, each record of a first load is added once, whole', async () => {
  const { id, unified } = await connect('lever', { emit_initial: true });
  const heard = (await changes(id)).filter(({ list }) => list === 'ats_applications');
  expect(new Set(heard.map(({ type }) => type))).toEqual(new Set(['added']));
  const stateOf = ({ id, outcome, current_stage }) => [id, outcome, current_stage.name].join();
  expect(heard.map(({ after }) => stateOf(after)).sort()).toEqual(
    (await unified('ats/applications')).map(stateOf).sort(),
  );
});

describe("a user's own mapping", () => {
  async function connectOwn(lists, mappings, models = {}) {
    const id = uniqueId();
    const { definition } = await define(lists, { version: 1, lists: mappings }, models);
    expect(await api.add({ id, provider: register(definition) })).toMatchObject({ status: 'SUCCEEDED' });
    return id;
  }

  test('removes a record whose tombstone does not fit it', async () => {
    const openings = [1, 2].map((id) => ({ id, title: `Baker ${id}` }));
    const titled = view('openings', { id: fields.id, title: fields.id });
    const id = await connectOwn(
      { openings },
      { ats_jobs: mapping(titled, (row) => ats.job({ remote_id: row.id, name: row.title, status: 'OPEN' })) },
      { openings: { isTombstone: (row) => row.deleted === true } },
    );
    openings[0] = { id: 1, deleted: true };
    expect(await api.sync(id)).toMatchObject({ removed: 1, warnings: [] });
    expect(await changes(id)).toMatchObject([{ type: 'removed', before: { name: 'Baker 1' } }]);
    expect(await api.unified(id, 'ats/jobs')).toMatchObject([{ remote_id: '2' }]);
  });

  test('keeps the ids that it gives without their nested records', () => {
    const ids = { manager_id: 'm', work_location_id: 'w' };
    expect(hris.employee({ remote_id: '1', ...ids })).toMatchObject(ids);
    const others = { candidate_id: 'c', job_id: 'j', current_stage_id: 's' };
    expect(ats.application({ remote_id: '1', ...others })).toMatchObject(others);
  });

  test('waits for a manager who is newer than the last fetch', async () => {
    const lists = { staff: [{ id: 1, boss: null }], bosses: [] };
    const staff = view(
      'staff',
      { id: fields.id },
      { boss: one('boss', view('bosses', { id: fields.id, name: fields.text })) },
    );
    const id = await connectOwn(lists, {
      hris_employees: mapping(staff, ({ id, boss }, idOf) =>
        hris.employee({
          remote_id: id,
          manager: boss && hris.colleague(idOf, boss.id, { first_name: boss.name }),
        }),
      ),
    });
    lists.bosses.push({ id: 9, name: 'Boss' });
    lists.staff.push({ id: 2, boss: 9 });
    await notify(id, 'staff');
    expect(await changes(id)).toMatchObject([{ type: 'added', after: { manager: { first_name: 'Boss' } } }]);
  });
});

test('a hire is reported once a model that failed during the first sync has loaded, and past ones are not', async () => {
  const { id, body, sandbox, unified } = await prepare('lever');
  sandbox.faults.reply(
    { status: 403, body: {} },
    { when: ({ path }) => path.endsWith('/archive_reasons'), times: Infinity },
  );
  await api.add(body);
  const reason = sandbox.list('archive_reasons').find(({ type }) => type === 'hired');
  const person = sandbox.list('opportunities').find(({ archived }) => !archived);
  sandbox.update('opportunities', person.id, { archived: { reason: reason.id, archivedAt: Date.now() } });
  await api.sync(id);
  sandbox.faults.clear();
  expect((await api.sync(id)).warnings).toContainEqual(expect.stringContaining('read the list again'));

  const outcomes = (await changes(id)).flatMap(({ list, after }) =>
    list === 'ats_applications' ? [[after.remote_id, after.outcome]] : [],
  );
  expect(outcomes).toEqual([
    [person.id, null],
    [person.id, 'HIRED'],
  ]);
  expect((await unified('ats/applications?outcomes=HIRED')).length).toBeGreaterThan(1);
});

test.each([
  ['lever', '/opportunities', { omit_fields: ['emails'] }, { omit_fields: [] }],
  ['bamboohr', '/employees', {}, { settings: { extra_fields: ['ssn'] } }],
])(
  'what new settings of %s bring in is no change, also if their first fetch is refused',
  async (provider, ending, before, after) => {
    const { id, body, sandbox } = await prepare(provider, before);
    await api.add(body);
    sandbox.faults.reply(
      { status: 403, body: {} },
      { when: ({ path }) => path.endsWith(ending), times: Infinity },
    );
    expect(await patch(id, after)).toMatchObject({ status: 'FAILED' });
    sandbox.faults.clear();
    await api.sync(id);
    expect(await changes(id)).toEqual([]);
  },
);

test("ignore_fields with a provider's name does not hide another list's field of that name", async () => {
  const { id, body, sandbox } = await prepare('lever', { ignore_fields: ['name'] });
  await api.add(body);
  sandbox.update('stages', sandbox.list('stages')[0].id, { text: 'Renamed' });
  await api.sync(id);
  expect((await changes(id)).map(({ list }) => list)).toContain('ats_application_stages');
});

test('a warning that two lists of one model share is given once', async () => {
  const { body } = await prepare('lever', { models: ['postings', 'opportunities', 'stages'] });
  const { warnings } = await api.add(body);
  expect(warnings.filter((warning) => warning.includes('archive_reasons'))).toEqual([expect.any(String)]);
});
