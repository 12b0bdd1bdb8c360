import { expect, test } from '@jest/globals';
import { uniqueId } from '../support/basics.js';
import { connectFeed, json } from '../support/feeds.js';
import { useSearch } from '../support/search.js';
import { API_KEY, useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { changes, messages, patch, settled } = useUnified(stack);
const search = useSearch(stack);
const { api } = stack;

const mapped = (fields, list = 'hris_employees') => ({ settings: { mapping: { list, fields } } });

async function connectUploads(config) {
  const id = uniqueId();
  await api.call('POST', '/v1/integrations', { id, provider: 'feed', key_fields: ['No'], ...config });
  async function upload(body) {
    const response = await fetch(`${stack.url}/v1/integrations/${id}/file?name=staff.csv`, {
      method: 'PUT',
      headers: { 'x-api-key': API_KEY },
      body,
    });
    expect(response.status).toBe(200);
    return settled(id);
  }
  return { id, upload };
}

test('an omitted ssn is stored under no header, however the next file names it', async () => {
  const tag = uniqueId('ssn');
  const { id, upload } = await connectUploads({ omit_fields: ['ssn'], ...mapped({ first_name: 'First' }) });
  for (const header of ['Social Security No.', 'SSN', 'Social Security Number', 'Kennung 7']) {
    const run = await upload(`No,First,${header}\n1,Ann,${tag}\n`);
    expect([header, await search(id, tag)]).toEqual([header, {}]);
    if (header === 'Kennung 7') expect(run.warnings).toEqual([expect.stringContaining('"Kennung 7"')]);
  }
});

test('a column that is mapped to an omitted field later, or was earlier, is erased', async () => {
  const tag = uniqueId('ssn');
  const { id, upload } = await connectUploads(mapped({ first_name: 'First', ssn: 'A' }));
  await upload(`No,First,A,B,C\n1,Ann,${tag}-a,${tag}-b,${tag}-c\n`);
  await patch(id, mapped({ first_name: 'First', ssn: 'B' }));
  await patch(id, { omit_fields: ['ssn'] });
  expect(Object.keys(await search(id, `${tag}-.`))).toEqual([`${tag}-c`]);
  await patch(id, mapped({ first_name: 'First', ssn: 'C' }));
  expect(await search(id, tag)).toEqual({});
});

test.each([
  ['another column', mapped({ first_name: 'name', job_title: 'other' })],
  ['another list', mapped({ first_name: 'name' }, 'lms_users')],
])('omitting a column erases the unified history that it made before a mapping to %s', async (_, next) => {
  const tag = uniqueId('old');
  const rows = (round) => json([{ id: 1, name: `Ann ${round}`, secret: `${tag}-${round}`, other: 'x' }]);
  const { id, serve } = await connectFeed(stack, rows(1), {
    key_fields: ['id'],
    ...mapped({ first_name: 'name', job_title: 'secret' }),
  });
  await serve(rows(2));
  await patch(id, next);
  await patch(id, { omit_fields: ['secret'] });
  expect(await search(id, tag)).toEqual({});
});

test('a name in another case erases its column, and is no change', async () => {
  const tag = uniqueId('mail');
  const { id, serve } = await connectFeed(stack, `No,Mail\n1,${tag}-1@example.com\n`, {
    key_fields: ['No'],
    ...mapped({ work_email: 'Mail' }),
  });
  await serve(`No,Mail\n1,${tag}-2@example.com\n`);
  await patch(id, { omit_fields: ['mail'] });
  expect(await search(id, tag)).toEqual({});
  await patch(id, { omit_fields: [] });
  expect(await changes(id)).toHaveLength(1);
});

test('a new column is not stored, and a widening waits for the next upload without a change', async () => {
  const tag = uniqueId('health');
  const { id, upload } = await connectUploads({
    keep_fields: { hris_employees: ['first_name'] },
    settings: { mapping: 'employees' },
  });
  await upload('No,First name,Job title\n1,Ann,Baker\n');
  const file = `No,First name,Job title,Health Notes\n1,Ann,Baker,${tag}\n`;
  expect((await upload(file)).warnings).toEqual([expect.stringContaining('"Health Notes"')]);
  expect(
    (await patch(id, { keep_fields: { hris_employees: ['first_name', 'job_title'] } })).warnings,
  ).toEqual([expect.stringContaining('Upload it again')]);
  await upload(file);
  expect(await api.unified(id, 'hris/employees')).toMatchObject([{ first_name: 'Ann', job_title: 'Baker' }]);
  expect([await messages(id), await messages(id, 'raw'), await search(id, tag)]).toEqual([[], [], {}]);
});

test('a renamed column and its new mapping are no change', async () => {
  const feed = await connectFeed(stack, 'No,Title\n1,Baker\n', {
    key_fields: ['No'],
    ...mapped({ job_title: 'Title' }),
  });
  feed.source.answer = () => ({ body: 'No,Position\n1,Baker\n' });
  await patch(feed.id, mapped({ job_title: 'Position' }));
  expect(await api.unified(feed.id, 'hris/employees')).toMatchObject([{ job_title: 'Baker' }]);
  expect(await changes(feed.id)).toEqual([]);
});

test('an upload holds nobody who is filtered out or erased, even where the address is the key', async () => {
  const tag = uniqueId('who');
  const { id, upload } = await connectUploads({
    key_fields: ['Mail'],
    keep_fields: { hris_employees: ['work_email'] },
    employee_filter: { conditions: [{ field: 'groups.name', operator: 'EQUALS', value: 'Sales' }] },
    ...mapped({ work_email: 'Mail', department: 'Dept' }),
  });
  const file = (...departments) =>
    `Mail,Dept\n${departments.map((name, at) => `${tag}-${at}@example.com,${name}`).join('\n')}`;
  const stored = async () =>
    Object.keys(await search(id, `${tag}-\\d`))
      .map((value) => Number(value.at(-1)))
      .sort();
  await upload(file('Sales', 'Sales', 'Sales', 'Legal'));
  expect(await stored()).toEqual([0, 1, 2]);
  await upload(file('Sales', 'Sales', 'Legal', 'Legal'));
  expect(await changes(id)).toMatchObject([{ type: 'removed', reason: 'left_scope' }]);
  expect((await changes(id))[0].before).toEqual({});
  await api.call('POST', `/v1/integrations/${id}/people/erase`, { email: `${tag}-1@EXAMPLE.com` });
  expect(await stored()).toEqual([0]);
  await upload(file('Sales', 'Sales', 'Legal', 'Sales'));
  expect(await stored()).toEqual([0, 3]);
});

const erase = (id, person) => api.call('POST', `/v1/integrations/${id}/people/erase`, person);

test('someone whose address is not kept is erased when the next upload shows it', async () => {
  const tag = uniqueId('name');
  const { id, upload } = await connectUploads({
    keep_fields: { hris_employees: ['first_name'] },
    ...mapped({ first_name: 'First', work_email: 'Mail' }),
  });
  const file = `No,First,Mail\n1,Ann,ann@example.com\n2,${tag},bo@example.com\n`;
  await upload(file);
  await erase(id, { email: 'bo@example.com' });
  await upload(file);
  expect(await search(id, tag)).toEqual({});
  expect(await changes(id)).toMatchObject([{ type: 'removed', reason: 'erased' }]);
  expect((await changes(id))[0].before).toEqual({});
});

test('someone is found by a former address, leaves no name as a key, and does not return under a new one', async () => {
  const tag = uniqueId('name');
  const { id, upload } = await connectUploads({
    key_fields: ['Name'],
    ...mapped({ display_full_name: 'Name', work_email: 'Mail' }),
  });
  const file = (name, mail) => `Name,Mail\nAnn Lee,ann@example.com\n${name} ${tag},${mail}@example.com\n`;
  await upload(file('Bo', 'old'));
  await upload(file('Bo', 'new'));
  expect(await erase(id, { email: 'old@example.com' })).toMatchObject({ records: 1 });
  await upload(file('Bob', 'new'));
  expect(await search(id, tag)).toEqual({});
});

test('a remapping erases what the old columns gave, from the history too', async () => {
  const tag = uniqueId('old');
  const terms = (column, other) => ({ field_mappings: { size: other }, ...mapped({ job_title: column }) });
  const { id, upload } = await connectUploads({
    keep_fields: { hris_employees: ['job_title'] },
    ...terms('A', 'C'),
  });
  for (const round of [1, 2]) await upload(`No,A,B,C,D\n1,${tag}-${round},b,${tag}-${round},d\n`);
  expect(Object.keys(await search(id, `${tag}-\\d`)).sort()).toEqual([`${tag}-1`, `${tag}-2`]);
  await patch(id, terms('B', 'D'));
  expect(await search(id, tag)).toEqual({});
});

test('an omitted field is left out where it is nested', async () => {
  const tag = uniqueId('ssn');
  const { id } = await connectFeed(stack, json([{ id: 1, name: 'Ann', private: { ssn: tag } }]), {
    key_fields: ['id'],
    omit_fields: ['ssn'],
    ...mapped({ first_name: 'name' }),
  });
  expect(await api.unified(id, 'hris/employees')).toMatchObject([{ first_name: 'Ann' }]);
  expect(await search(id, tag)).toEqual({});
});
