import { expect, test } from '@jest/globals';
import { fields, hris, mapping, view } from '../../connectors/index.js';
import { uniqueId } from '../support/basics.js';
import { connectFeed } from '../support/feeds.js';
import { useOwnProviders } from '../support/own-provider.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { connect } = useProviders(stack);
const { register } = useUnified(stack);
const define = useOwnProviders();
const { api } = stack;

async function sourcesOf(id, list) {
  const answer = await api.call('GET', `/v1/integrations/${id}/field-sources/${list}`);
  const named = (sources) => sources.map(({ model, field }) => `${model}.${field}`).sort();
  return Object.fromEntries(Object.entries(answer.fields).map(([path, sources]) => [path, named(sources)]));
}

test("a user's mapping lists nothing, and its fallbacks, conditions and empty fields are found", async () => {
  const staff = view('staff', {
    id: fields.id,
    nick: fields.text,
    given: fields.text,
    retired: fields.flag,
    private: fields.object({ born: fields.midnight }),
    unused: fields.text,
  });
  const hris_employees = mapping(staff, ({ id, ...row }) =>
    hris.employee({
      remote_id: id,
      first_name: row.nick ?? row.given,
      employment_status: row.retired ? 'INACTIVE' : 'ACTIVE',
      date_of_birth: row.private?.born,
    }),
  );
  const lists = { staff: [{ id: 1, nick: 'One', given: 'First', retired: false, unused: 'x', other: 'y' }] };
  const { definition } = await define(lists, { version: 1, lists: { hris_employees } });
  const id = uniqueId();
  await api.add({ id, provider: register(definition) });
  expect(await sourcesOf(id, 'hris_employees')).toEqual({
    remote_id: ['staff.id'],
    first_name: ['staff.given', 'staff.nick'],
    employment_status: ['staff.retired'],
    date_of_birth: ['staff.private.born'],
  });
});

test('they are found through joins, and in nested copies', async () => {
  const lever = await sourcesOf((await connect('lever')).id, 'ats_applications');
  expect(lever.outcome).toEqual(
    expect.arrayContaining(['archive_reasons.type', 'opportunities.archived.reason']),
  );
  expect(lever['current_stage.name']).toEqual(['opportunities.stage', 'stages.text']);
  expect(await sourcesOf((await connect('bamboohr')).id, 'hris_employees')).toMatchObject({
    date_of_birth: ['employees.birthDate'],
    'manager.work_email': ['employees.reportsToId', 'employees.workEmail'],
    'employments.pay_rate': expect.arrayContaining(['compensation.rate.value']),
  });
});

test("a file's are its columns", async () => {
  const { id } = await connectFeed(
    stack,
    'No,Given name,Social Security No.,Notes\n1,First,078-05-1120,x\n',
    {
      key_fields: ['No'],
      settings: {
        mapping: { list: 'hris_employees', fields: { first_name: 'Given name', ssn: 'Social Security No.' } },
      },
    },
  );
  const sources = await sourcesOf(id, 'hris_employees');
  expect(sources).toMatchObject({ first_name: ['rows.Given name'], ssn: ['rows.Social Security No.'] });
  expect(Object.values(sources).flat()).not.toContain('rows.Notes');
});

test.each([
  ['kombo', 'ats/candidates'],
  ['greenhouse', 'ats/applications'],
  ['greenhouse-board', 'ats/jobs'],
  ['greenhouse-ingestion', 'ats/jobs'],
  ['greenhouse-onboarding', 'hris/employees'],
  ['lever', 'ats/jobs'],
  ['ashby', 'ats/applications'],
  ['workable', 'ats/candidates'],
  ['bamboohr', 'hris/absences'],
  ['personio', 'hris/employees'],
])('each field that varies in %s %s has a source', async (provider, path) => {
  const { id, unified } = await connect(provider);
  const traced = Object.keys(await sourcesOf(id, path.replace('/', '_'))).map((field) => field.split('.')[0]);
  const records = await unified(path);
  const varying = Object.keys(records[0]).filter(
    (field) =>
      !['id', 'changed_at'].includes(field) &&
      new Set(records.map((record) => JSON.stringify(record[field]))).size > 1,
  );
  expect(varying).not.toEqual([]);
  expect(traced).toEqual(expect.arrayContaining(varying));
});
