import { describe, expect, test } from '@jest/globals';
import { KOMBO_LISTS } from '../../connectors/providers/kombo/lists.js';
import { useKombo } from '../support/kombo.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const { api } = stack;

describe('the first sync', () => {
  test('a record that comes again on a later page has its later values', async () => {
    const { id, body, isTheirs } = kombo.prepare('LMS', ['lms_skills']);
    const page = (results, next) => ({ status: 200, body: { data: { results, next } } });
    kombo.faults.reply(page([{ id: 'a', name: 'early' }, { id: 'b' }], 'more'), { when: isTheirs });
    // The retry's pause lets the first page commit alone.
    kombo.faults.htmlError(502, { when: isTheirs });
    kombo.faults.reply(page([{ id: 'c' }, { id: 'a', name: 'late' }], null), { when: isTheirs });
    expect(await api.add(body)).toMatchObject({ status: 'SUCCEEDED', fetched: 4, added: 3 });
    expect((await api.records(id, 'lms_skills')).map(({ data }) => data)).toEqual([
      { id: 'a', name: 'late' },
      { id: 'b' },
      { id: 'c' },
    ]);
  });

  test.each(['ATS', 'HRIS', 'LMS'])(
    'mirrors every %s list, as a baseline without changes',
    async (category) => {
      const models = Object.keys(KOMBO_LISTS).filter((list) => list.startsWith(category.toLowerCase()));
      const { id, customer, body, expectMirrored } = kombo.prepare(category, models);
      expect([...models].sort()).toEqual([...customer.lists].sort());

      const total = models.reduce((sum, model) => sum + customer.list(model).length, 0);
      expect(await api.add(body)).toMatchObject({ trigger: 'initial', status: 'SUCCEEDED', added: total });
      for (const model of models) await expectMirrored(model);
      expect(await api.differences(id)).toEqual([]);
      expect(await api.show(id)).toMatchObject({ state: 'IDLE', problem: null });
    },
  );

  test('reports its records in bounded events with emit_initial', async () => {
    const { id, customer, body, requests } = kombo.prepare('LMS', ['lms_users'], { emit_initial: true });
    customer.generate('lms_users', 600);
    await api.add(body);

    const { changes } = await api.call('GET', `/v4/changes?workflowIds=${id}&order=asc`);
    const sizes = changes.map((change) => change.differencesCounts.added);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(600);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(100);
    expect(sizes.length).toBeLessThan(12);
    expect(requests().map(({ query }) => [query.page_size, query.include_deleted])).toEqual(
      Array(3).fill(['250', 'true']),
    );
    const events = await stack.events(
      id,
      'workflow_started',
      'workflow_data_change',
      'model_loaded',
      'workflow_finished',
    );
    expect([...new Set(events.map(({ type }) => type))]).toEqual([
      'workflow_started',
      'workflow_data_change',
      'model_loaded',
      'workflow_finished',
    ]);
  });
});

describe('a later sync', () => {
  test('reports exactly the edited field, and sees a job close', async () => {
    const { id, customer, requests, expectMirrored } = await kombo.connect('ATS', ['ats_jobs']);
    const job = customer.list('ats_jobs').find(({ status }) => status === 'OPEN');
    customer.update('ats_jobs', job.id, { status: 'CLOSED' });

    expect(await api.sync(id)).toMatchObject({ trigger: 'manual', added: 0, changed: 1, removed: 0 });
    const [difference] = await api.differences(id);
    expect(difference).toMatchObject({ type: 'changed', model: 'ats_jobs', recordId: job.id });
    expect(difference.paths).toEqual([{ path: 'status', previousValue: 'OPEN', value: 'CLOSED' }]);
    expect(difference.fields).toHaveLength(Object.keys(job).length);
    expect(difference.fields.filter((field) => 'previousValue' in field).map(({ key }) => key)).toEqual([
      'status',
    ]);
    expect(Object.keys(requests().at(-1).query).sort()).toEqual([
      'include_deleted',
      'page_size',
      'updated_after',
    ]);
    await expectMirrored('ats_jobs');
  });

  test("takes its watermark from the provider's clock", async () => {
    kombo.clock.advance(-3_600_000);
    const { id, customer } = await kombo.connect('LMS', ['lms_users']);
    customer.update('lms_users', customer.idAt('lms_users', 0), { first_name: 'Late' });
    expect(await api.sync(id)).toMatchObject({ changed: 1 });
    kombo.clock.advance(3_600_000);
  });

  test('does not miss an edit to a page that it has already passed', async () => {
    const { id, customer, body, isTheirs } = kombo.prepare('LMS', ['lms_users']);
    customer.generate('lms_users', 300);
    const secondPage = kombo.faults.hold({ when: isTheirs, skip: 1 });
    const firstRun = api.add(body);
    await secondPage.arrived;
    customer.update('lms_users', customer.idAt('lms_users', 0), { first_name: 'Meanwhile' });
    kombo.clock.advance(3_600_000);
    secondPage.release();
    await firstRun;

    expect(await api.sync(id)).toMatchObject({ changed: 1 });
    kombo.clock.advance(-3_600_000);
  });

  test('rewrites no unchanged row', async () => {
    const { id, customer } = await kombo.connect('HRIS', ['hris_employees']);
    const versions = () =>
      stack.query('select id, xmin::text from syncline.records where integration_id = $1 order by id', [id]);
    const before = await versions();
    const withKeysReversed = (row) => Object.fromEntries(Object.entries(row).reverse());

    expect(await api.sync(id, { full: true })).toMatchObject({ fetched: before.length, changed: 0 });
    customer.replace('hris_employees', customer.list('hris_employees').map(withKeysReversed));
    expect(await api.sync(id, { full: true })).toMatchObject({ fetched: before.length, changed: 0 });
    expect(await versions()).toEqual(before);
  });

  test('mirrors whitespace and ignored fields without calling them changes', async () => {
    const { id, customer, expectMirrored } = await kombo.connect('LMS', ['lms_users'], {
      ignore_fields: ['status'],
    });
    const [user] = customer.list('lms_users');
    customer.update('lms_users', user.id, { first_name: ` ${user.first_name}\u00a0`, status: 'OTHER' });
    expect(await api.sync(id)).toMatchObject({ changed: 0 });
    await expectMirrored('lms_users');
  });
});

describe('omit_fields', () => {
  const storedText = async (id) =>
    JSON.stringify(
      await stack.query(
        `select data::text from syncline.records where integration_id = $1
         union all select difference::text from syncline.changes where integration_id = $1
         union all select tombstone::text from syncline.removals where integration_id = $1`,
        [id],
      ),
    );

  test('are never stored, at any depth', async () => {
    const omit = { omit_fields: ['ssn', 'employments.pay_rate'], emit_initial: true };
    const { id, customer } = await kombo.connect('HRIS', ['hris_employees'], omit);
    customer.update('hris_employees', customer.idAt('hris_employees', 0), {
      ssn: '078-05-1120',
      job_title: 'Chief',
    });
    customer.remove('hris_employees', customer.idAt('hris_employees', 1));
    expect(await api.sync(id)).toMatchObject({ removed: 1 });
    expect(await storedText(id)).toContain('Chief');
    expect(await storedText(id)).not.toMatch(/078-05-1120|\bssn\b|pay_rate/);
  });

  test('are erased from records and history when they are added later', async () => {
    const { id, customer } = await kombo.connect('HRIS', ['hris_employees']);
    customer.update('hris_employees', customer.idAt('hris_employees', 0), { ssn: '078-05-1120' });
    await api.sync(id);
    expect(await storedText(id)).toContain('078-05-1120');

    await api.call('PATCH', `/v1/integrations/${id}`, { omit_fields: ['ssn'] });
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', changed: 0 });
    expect(await storedText(id)).not.toMatch(/078-05-1120|\bssn\b/);
  });
});

describe('awkward rows', () => {
  const ROWS = String.raw`[
    {"id": "nul", "name": "a\u0000b", "key\u0000": 1},
    {"id": "surrogate", "name": "\ud800 and 😀"},
    {"id": "big", "number": 9007199254740993, "tiny": 0.1234567890123456789012},
    {"id": "escapes", "name": "tab\t back\\slash \\u0000 \\N line\n"},
    {"id": "twice", "name": "first"}, {"id": "twice", "name": "last"},
    {"id": "id\u0000", "__proto__": {"a": 1}},
    {"name": "no id"}, null
  ]`;

  test('a malformed record fails the run clearly, and deletes nothing', async () => {
    const { id, isTheirs, expectMirrored } = await kombo.connect('LMS', ['lms_skills']);
    kombo.faults.reply(
      { status: 200, body: '{"data":{"next":null,"results":[{"id":"a","name":}]}}' },
      { when: isTheirs },
    );
    expect(await api.sync(id, { full: true })).toMatchObject({
      status: 'FAILED',
      removed: 0,
      error: { reason: expect.stringMatching(/malformed record/) },
    });
    await expectMirrored('lms_skills');
  });

  test('neither sink a page nor change a value', async () => {
    const { id, customer, body } = kombo.prepare('LMS', ['lms_skills']);
    customer.replace('lms_skills', ROWS);
    const run = await api.add(body);

    expect(run).toMatchObject({ status: 'SUCCEEDED', added: 6 });
    expect(run.warnings.join('\n')).toMatch(
      /id = twice is repeated[^]*left out 2 of a page's 9 rows[^]*nul holds a value/,
    );
    const { text } = await api.request('GET', `/v1/integrations/${id}/records/lms_skills`);
    const exact = [
      String.raw`"a\u0000b"`,
      String.raw`"key\u0000":1`,
      String.raw`"\ud800 and 😀"`,
      ':9007199254740993',
      ':0.1234567890123456789012',
      String.raw`"tab\t back\\slash \\u0000 \\N line\n"`,
      '"last"',
      '"__proto__":{"a":1}',
    ];
    for (const value of exact) expect(text).toContain(value);
    const sql =
      "select data->>'number' as number from syncline.records where integration_id = $1 and id = 'big'";
    expect(await stack.query(sql, [id])).toEqual([{ number: '9007199254740993' }]);
    expect(await api.sync(id, { full: true })).toMatchObject({ added: 0, changed: 0, removed: 0 });

    customer.replace(
      'lms_skills',
      ROWS.replace('740993', '740992').replace(String.raw`a\u0000b`, String.raw`a\u0000c`),
    );
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', changed: 2 });
    const changes = await api.request('GET', `/v4/changes?workflowIds=${id}`);
    expect(changes.text).toContain(
      '{"path":"number","previousValue":9007199254740993,"value":9007199254740992}',
    );
    expect(changes.text).toContain(String.raw`{"path":"name","previousValue":"a\u0000b","value":"a\u0000c"}`);
  });
});
