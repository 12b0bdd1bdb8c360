import { describe, expect, test } from '@jest/globals';
import { UNIFIED_LISTS } from '../../core/unified/model/index.js';
import { eventually, uniqueId } from '../support/basics.js';
import { connectFeed } from '../support/feeds.js';
import { useStack } from '../support/stack.js';
import { indeedFeed, STAFF, workbook } from '../support/workbook.js';

const stack = useStack();
const { api } = stack;
const preview = (id, mapping) => api.call('POST', `/v1/integrations/${id}/mapping/preview`, { mapping });
async function patch(id, change) {
  await api.call('PATCH', `/v1/integrations/${id}`, change);
  return api.sync(id);
}

describe('a mapping', () => {
  const GERMAN =
    'Personalnummer;Name;Eintritt;Status;Gehalt;Größe\n1;Adler, Zoë;03/04/2024;aktiv;1.200;M\n2;Ben Okafor;25/12/2023;Z;2.400,50;L\n3;Cem Aydin;bald;A;;\n';
  const connect = (mapping, config = {}) =>
    connectFeed(stack, GERMAN, { key_fields: ['Personalnummer'], settings: { mapping }, ...config });

  test('serves a workbook as employees, by its headers', async () => {
    const { id, run } = await connectFeed(stack, await workbook({ Staff: STAFF }), {
      key_fields: ['employee id'],
      settings: { mapping: 'employees' },
    });
    const [zoe, ben] = await api.unified(id, 'hris/employees');
    expect(run.warnings).toEqual([]);
    expect(zoe).toMatchObject({
      remote_id: '007',
      employee_number: '007',
      display_full_name: 'Zoë Adler',
      work_email: 'zoe@example.com',
      start_date: '2024-03-15T00:00:00.000Z',
      employment_status: 'ACTIVE',
      groups: [{ name: 'Sales', type: 'DEPARTMENT' }],
      employments: [{ pay_rate: 52000.5 }],
    });
    expect(ben).toMatchObject({ employment_status: 'INACTIVE', manager_id: zoe.id });
    expect(UNIFIED_LISTS.hris_employees.parse(ben)).toEqual(ben);
    expect((await api.show(id)).category).toBe('HRIS');
  });

  test("serves Indeed's format as jobs, and reports unified changes", async () => {
    const { id, serve } = await connectFeed(stack, indeedFeed(['R1', 'Cook']), {
      settings: { mapping: 'jobs' },
    });
    await serve(indeedFeed(['R1', 'Chef']));
    const [job] = await api.unified(id, 'ats/jobs');
    expect(job).toMatchObject({
      remote_id: 'R1',
      name: 'Chef',
      employment_type: 'FULL_TIME',
      location: { city: 'Köln' },
      opened_at: '2026-12-09T08:00:00.000Z',
      description: '<p>Salt &amp; pepper</p>',
    });
    const { changes } = await api.call('GET', `/v4/changes?workflowIds=${id}&view=unified`);
    expect(changes[0].differences).toMatchObject([
      { recordId: job.id, paths: [{ path: 'name', value: 'Chef' }] },
    ]);
  });

  test("serves Workday's report", async () => {
    const report = `<wd:Report_Data xmlns:wd="urn:com.workday.report/Staff"><wd:Report_Entry><wd:Employee_ID>21001</wd:Employee_ID>
      <wd:Worker wd:Descriptor="Zoë Adler"><wd:ID wd:type="WID">ab</wd:ID><wd:ID wd:type="Employee_ID">21001</wd:ID></wd:Worker>
      <wd:Hire_Date>2024-03-15-07:00</wd:Hire_Date><wd:Active_Status>1</wd:Active_Status></wd:Report_Entry></wd:Report_Data>`;
    const { id } = await connectFeed(stack, report, {
      key_fields: ['Employee_ID'],
      settings: { mapping: 'employees' },
    });
    expect(await api.unified(id, 'hris/employees')).toMatchObject([
      { last_name: 'Adler', start_date: '2024-03-15T00:00:00.000Z', employment_status: 'ACTIVE' },
    ]);
  });

  test('names the cells that it cannot convert, and is corrected from its preview', async () => {
    const { id, run } = await connect('hris_employees');
    expect(run.warnings.toSorted()).toEqual([
      expect.stringMatching(/"Eintritt" of 1 could be month first or day first/),
      expect.stringMatching(/"Eintritt" of 3 is no date/),
      expect.stringMatching(/"Gehalt" of 1 could have a decimal point/),
      expect.stringMatching(/"Status" of 2 is none of ACTIVE/),
    ]);
    const { mapping, samples } = await preview(id);
    expect(mapping).toMatchObject({
      date_order: 'DMY',
      decimal_mark: ',',
      fields: { start_date: 'Eintritt' },
    });
    expect(samples[0].cells.employment_status).toMatchObject({ cell: 'Z', fault: expect.any(String) });

    const fields = { ...mapping.fields, 'custom_fields.size': 'größe' };
    await patch(id, {
      settings: { mapping: { ...mapping, fields, values: { employment_status: { z: 'LEAVE' } } } },
    });
    expect(await api.unified(id, 'hris/employees')).toMatchObject([
      {
        first_name: 'Zoë',
        start_date: '2024-04-03T00:00:00.000Z',
        employments: [{ pay_rate: 1200 }],
        custom_fields: { size: 'M' },
      },
      { employment_status: 'LEAVE', employments: [{ pay_rate: 2400.5 }] },
      { start_date: null, employment_status: 'ACTIVE', employments: [] },
    ]);
  });

  test('is suggested with its list, and a list that is no longer mapped goes', async () => {
    const { id } = await connect(undefined);
    const lists = async () =>
      (
        await stack.query('select distinct model from syncline.unified_records where integration_id = $1', [
          id,
        ])
      ).map(({ model }) => model);
    await expect(api.unified(id, 'hris/employees')).rejects.toThrow('settings.mapping');
    await patch(id, { settings: { mapping: (await preview(id)).mapping } });
    expect(await lists()).toEqual(['hris_employees']);
    await patch(id, { settings: { mapping: 'users' } });
    expect(await lists()).toEqual(['lms_users']);
    expect((await api.unified(id, 'lms/users')).map(({ last_name, status }) => [last_name, status])).toEqual([
      ['Adler', 'ACTIVE'],
      ['Okafor', null],
      ['Aydin', 'ACTIVE'],
    ]);
    await patch(id, { settings: { mapping: null } });
    expect(await lists()).toEqual([]);
  });

  test('with a wrong field is refused, and with a wrong column gets a warning', async () => {
    await expect(connect({ list: 'employees', fields: { frist_name: 'Name' } })).rejects.toThrow(
      'Did you mean first_name?',
    );
    const { run } = await connect({ list: 'employees', fields: { first_name: 'Nmae' } });
    expect(run.warnings).toEqual([expect.stringMatching(/settings.mapping names "Nmae".*"Name"/)]);
  });

  test('loses what is omitted later', async () => {
    const { id } = await connect('employees');
    const pay = async () =>
      (await api.unified(id, 'hris/employees')).map(({ employments }) =>
        employments.map(({ pay_rate }) => pay_rate),
      );
    expect(await pay()).toEqual([[1200], [2400.5], []]);
    await patch(id, { omit_fields: ['Gehalt'] });
    expect(await pay()).toEqual([[], [], []]);
  });
});

describe('an upload', () => {
  const put = (id, body, type = 'text/csv') =>
    api.request('PUT', `/v1/integrations/${id}/file`, body, { 'content-type': type });
  async function upload(id, body) {
    const { request_id: requestId } = (await put(id, body)).body.data;
    return eventually(async () => {
      const { run } = await api.call('GET', `/v1/integrations/${id}/sync/${requestId}`);
      return run?.finished_at ? run : null;
    });
  }
  const stored = async (id) =>
    JSON.stringify(await stack.query('select page from syncline.uploads where integration_id = $1', [id]));

  test('is synced like a download, and no omitted value is stored', async () => {
    const id = uniqueId();
    await api.add({ id, provider: 'feed', key_fields: ['id'], omit_fields: ['ssn'] });
    expect(await api.show(id)).toMatchObject({
      state: 'WAITING_FOR_FIRST_SYNC',
      problem: { action: expect.stringMatching('syncline upload') },
    });
    expect(await upload(id, 'id,name,SSN\n1,Ann,078-05\n2,Ben,219-09\n')).toMatchObject({
      added: 2,
      warnings: [],
    });
    expect(await upload(id, 'id,name,SSN\n1,Anna,078-05\n3,Cem,457-55\n')).toMatchObject({
      added: 1,
      changed: 1,
      removed: 1,
    });
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', fetched: 0, removed: 0 });
    expect(await stored(id)).toMatch(/^(?!.*078-05).*Anna/);
    await patch(id, { omit_fields: ['ssn', 'name'] });
    expect(await stored(id)).not.toMatch('Anna');
    expect((await api.records(id, 'rows')).map(({ data }) => data)).toEqual([{ id: '1' }, { id: '3' }]);
  });

  test('that cannot be read is refused, and changes nothing', async () => {
    const id = uniqueId();
    await api.add({ id, provider: 'feed' });
    await upload(id, 'a,b\n1,2\n');
    for (const [body, type, message] of [
      ['', 'text/csv', 'is empty'],
      ['{"items": [{"a": 1}], "total": 9}', 'application/json', 'it has 9 records'],
      ['--x', 'multipart/form-data; boundary=x', '--data-binary'],
    ])
      expect(await put(id, body, type)).toMatchObject({
        status: 400,
        text: expect.stringContaining(message),
      });
    expect(await api.sync(id, { full: true })).toMatchObject({ fetched: 1, changed: 0 });
    expect((await put((await connectFeed(stack, '[]')).id, 'a,b\n1,2\n')).status).toBe(409);
  });
});

describe("a run's warnings", () => {
  const staff = (count, row) =>
    `No,Born,Supervisor ID\n${Array.from({ length: count }, (_, at) => row(at)).join('\n')}\n`;
  const connect = (file) =>
    connectFeed(stack, file, { key_fields: ['No'], settings: { mapping: 'employees' } });

  test('count the cells of a column that are not understood, over all batches', async () => {
    const { run } = await connect(staff(2500, (at) => `${at},${at % 2 ? 'soon' : '1990-01-01'},`));
    expect(run.warnings).toEqual([
      expect.stringMatching(/"Born" of \d+ is no date.*mapping.values.date_of_birth.*1250 records/),
    ]);
  });

  test('count the managers who do not exist', async () => {
    const { run, serve } = await connect(
      staff(60, (at) => `E-${501 + at},,${at < 57 ? [3, 8, 11][at % 3] : 'E-501'}`),
    );
    expect(run.warnings).toEqual([expect.stringMatching(/"Supervisor ID" names no row's key in 57 records/)]);
    expect((await serve(staff(60, (at) => `E-${501 + at},,E-560`))).warnings).toEqual([]);
  });

  test.each(['filtered', 'erased'])(
    'do not take a manager who is %s for one who does not exist',
    async (how) => {
      const file = (born) =>
        `No,Email,Born,Supervisor ID\n1,boss@example.com,,\n2,report@example.com,${born},1\n`;
      const conditions = [{ field: 'work_email', operator: 'NOT_EQUALS', value: 'boss@example.com' }];
      const { id, serve } = await connectFeed(stack, file(''), {
        key_fields: ['No'],
        settings: { mapping: 'employees' },
        ...(how === 'filtered' && { employee_filter: { conditions } }),
      });
      if (how === 'erased')
        await api.call('POST', `/v1/integrations/${id}/people/erase`, { email: 'boss@example.com' });
      expect(await serve(file('1990-01-31'))).toMatchObject({ changed: 1, warnings: [] });
      expect(await api.unified(id, 'hris/employees')).toMatchObject([{ remote_id: '2' }]);
    },
  );

  test('count the rows that a repeated key drops', async () => {
    const { run } = await connect(staff(150, (at) => `${at % 50},,`));
    expect(run).toMatchObject({ added: 50, warnings: [expect.stringContaining('100 rows were dropped')] });
  });
});

test('a job in a feed without a status is open', async () => {
  const { id } = await connectFeed(stack, indeedFeed(['R1', 'Cook']), { settings: { mapping: 'jobs' } });
  expect(await api.unified(id, 'ats/jobs?statuses=OPEN')).toMatchObject([{ name: 'Cook' }]);
});

test('keys that a spreadsheet has stripped of their zeros are pointed out, and a leaver is not', async () => {
  const file = (...ids) => `id,name\n${ids.map((id) => `${id},Ann\n`).join('')}`;
  const { serve } = await connectFeed(stack, file('007', '008', '1001', '1002'), { key_fields: ['id'] });
  expect((await serve(file('007', '008', '1001', '1003'))).warnings).toEqual([]);
  expect((await serve(file('7', '8', '1001', '1003'))).warnings).toEqual([
    expect.stringContaining('2 of the keys seem to have lost or gained leading zeros'),
  ]);
});
