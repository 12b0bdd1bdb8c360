import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { eventually } from '../support/basics.js';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';
import { workbook } from '../support/workbook.js';
import { button, field, sees } from './browser.js';
import { press, screen, textOf, upload, useLinks } from './link-page.js';

const stack = useStack();
const search = useSearch(stack);
const { invite, relink, visit, send, setLink, expectErrors } = useLinks(stack);
const { api } = stack;

const KEY = 'Column that identifies each row';
const HEADER = 'Staff no,First name,Surname,Email,Salary';
const STAFF = ['Ann Lee', 'Bo Chan', 'Cy Dorn', 'Di Egan', 'Ed Fox'].map((name, at) => {
  const [first, last] = name.split(' ');
  return `${71 + 2 * at},${first},${last},${first.toLowerCase()}@example.com,9${at}777`;
});
const csv = (rows, header = HEADER) => `${[header, ...rows].join('\n')}\n`;
const served = async (id) =>
  (await api.unified(id, 'hris/employees')).map(
    (one) => `${one.remote_id} ${one.first_name} ${one.last_name}`,
  );
const { changes: unifiedChanges } = useUnified(stack);
const group = (page, name) => page.getByRole('group', { name }).getByRole('listitem').allInnerTexts();

async function accept(page) {
  await press(page, 'Accept this file');
  await screen(page, 'Your file has been read');
}
const preview = async (made, file, choices = {}) =>
  (await send(made, 'PUT', '/v1/link/file/preview', file, choices)).body.data;
async function take(made, file, choices = {}) {
  const { digest } = await preview(made, file, choices);
  expect((await send(made, 'PUT', '/v1/link/file', file, { ...choices, shown: digest })).status).toBe(200);
  await eventually(async () => (await send(made, 'GET', '/v1/link')).body.data.state === 'connected');
}
/** A customer who has sent a first file. */
async function customer(terms = {}, file = csv(STAFF), choices = {}) {
  const made = await invite({ integration_tool: 'feed', ...terms });
  await take(made, file, choices);
  return made.integration_id;
}
async function nextFile(id, file, name = undefined) {
  const page = await visit(await relink(id));
  await upload(page, file, name);
  return page;
}

test('a row counter is not guessed, the key follows the employee number, and the right person leaves', async () => {
  const rows = ['P-17,Ann Lee', 'P-23,Bo Chan', 'P-31,Cy Dorn', 'P-44,Di Egan', 'P-58,Ed Fox'];
  const counted = (some) =>
    csv(
      some.map((row, at) => `${at + 1},${row}`),
      'ID,Payroll ref,Name',
    );
  const made = await invite({ integration_tool: 'feed' });
  const id = made.integration_id;
  const page = await visit(made);
  await upload(page, counted(rows));
  await sees(page, 'None was clear enough to be guessed');
  await screen(page, 'Check your file');
  expect(await button(page, 'Accept this file').isDisabled()).toBe(true);
  await field(page, 'Employee number').selectOption('Payroll ref');
  await sees(page, '5 people join');
  expect(await field(page, KEY).inputValue()).toBe('["Payroll ref"]');
  await field(page, KEY).selectOption({ label: 'ID' });
  await sees(page, '“ID” looks like a row number');
  await field(page, KEY).selectOption({ label: 'Payroll ref' });
  expect((await api.request('GET', `/v1/integrations/${id}`)).status).toBe(404);
  await accept(page);

  const next = await nextFile(id, counted(rows.slice(1)));
  await sees(next, '4 rows change only in columns that fill no field');
  await screen(next, 'Check your file');
  expect(await group(next, '1 person leaves')).toEqual(['Ann Lee (P-17)']);
  await accept(next);
  expect(await served(id)).toEqual(['P-23 Bo Chan', 'P-31 Cy Dorn', 'P-44 Di Egan', 'P-58 Ed Fox']);
});

test('a feed that is keyed by a row counter is warned that people would swap', async () => {
  const id = await customer({}, 'ID,Name\n1,Ann Lee\n2,Bo Chan\n3,Cy Dorn\n', { key: ['ID'] });
  const page = await nextFile(id, 'ID,Name\n1,Bo Chan\n2,Cy Dorn\n');
  await sees(page, '2 entries would get a wholly different name');
  await sees(page, 'looks like a row number');
});

test('a wrong first file is dropped before it is accepted, or replaced whole after', async () => {
  const made = await invite({ integration_tool: 'feed' });
  const page = await visit(made);
  const wrong = 'Email,Full name\nx@example.com,Wrong One\ny@example.com,Wrong Two\n';
  await upload(page, wrong);
  await press(page, 'Start over');
  await upload(page, wrong);
  await accept(page);
  await sees(page, 'Jobly now has 2 entries');
  await press(page, 'Upload another file');
  await upload(page, csv(STAFF));
  await sees(page, '2 people leave');
  await accept(page);
  await sees(page, 'Jobly now has 5 entries');
  expect(await served(made.integration_id)).toEqual([
    '71 Ann Lee',
    '73 Bo Chan',
    '75 Cy Dorn',
    '77 Di Egan',
    '79 Ed Fox',
  ]);
});

test('a next file that renames the key and two columns goes live only once they are chosen, and changes nobody', async () => {
  const rows = STAFF.map((row) => `${row}-unagreed`);
  const id = await customer(
    { keep_fields: { hris_employees: ['first_name', 'last_name', 'work_email'] } },
    csv(rows),
  );
  const before = await api.unified(id, 'hris/employees');
  const page = await nextFile(id, csv(rows, 'Ref,First name,Family,Contact,Salary'));
  await sees(page, 'Rows were identified by “Staff no”, which this file lacks');
  await sees(page, 'The column “Surname” is missing, so “Last name” would be empty for all');
  await sees(page, 'The column “Email” is missing');
  await screen(page, 'Check your file');
  expect(await button(page, 'Accept this file').isDisabled()).toBe(true);
  await field(page, KEY).selectOption({ label: 'Ref' });
  await sees(page, '5 people change');
  await field(page, 'Employee number').selectOption('Ref');
  await field(page, 'Last name').selectOption('Family');
  await field(page, 'Work email').selectOption('Contact');
  await sees(page, '5 stay as they are');
  await accept(page);
  const people = (list) => list.map((one) => [one.id, one.last_name, one.work_email]);
  expect(people(await api.unified(id, 'hris/employees'))).toEqual(people(before));
  expect(await search(id, 'unagreed')).toEqual({});
  expect(await unifiedChanges(id)).toEqual([]);
});

test('a total, a repeated number and Mac Roman are seen before anything goes live', async () => {
  const id = await customer();
  const rows = [...STAFF, '81,Zoë,Müller,zoe@example.com,1', '73,Gil,Hart,gil@example.com,2', 'Total,,,,3'];
  const page = await nextFile(id, iconv.encode(csv(rows), 'macintosh'));
  await sees(page, 'Row 9 looks like a total, and is left out');
  await sees(page, '1 value of “Staff no” is in several rows, and only the last of those counts: 73');
  await sees(page, 'If “Zo‘” looks wrong');
  await field(page, 'Character set').selectOption('Mac Roman');
  await sees(page, 'Zoë Müller (81)');
  await screen(page, 'Check your file');
  expect(await group(page, '1 person changes')).toEqual([
    'Gil Hart (73): First name, Last name, Work email, and Pay',
  ]);
  expect(await served(id)).toHaveLength(5);
  await accept(page);
  expect(await served(id)).toEqual([
    '71 Ann Lee',
    '73 Gil Hart',
    '75 Cy Dorn',
    '77 Di Egan',
    '79 Ed Fox',
    '81 Zoë Müller',
  ]);
});

test('a total that is not the last row is left out, and the rows after it are not', async () => {
  const id = await customer();
  const page = await nextFile(id, csv([...STAFF.slice(0, 4), 'Total,,,,3', STAFF[4], '5 rows selected,,,,']));
  await sees(page, 'Row 6 looks like a total, and is left out');
  await sees(page, 'Row 8 looks like a closing line, and is left out');
  await sees(page, '5 stay as they are');
  await field(page, 'Keep the rows that are left out').check();
  await sees(page, '2 people join');
  await field(page, 'Keep the rows that are left out').uncheck();
  await sees(page, 'Row 6 looks like a total, and is left out');
  await accept(page);
  expect(await served(id)).toEqual(['71 Ann Lee', '73 Bo Chan', '75 Cy Dorn', '77 Di Egan', '79 Ed Fox']);
});

test('someone who changes in a stored column that fills no field is not said to stay', async () => {
  const file = (last) =>
    csv(
      STAFF.map((row, at) => `${row},${at < 2 ? last : 'A'}`),
      `${HEADER},Locker`,
    );
  const id = await customer({}, file('A'));
  const page = await nextFile(id, file('B'));
  await sees(page, '2 rows change only in columns that fill no field');
  await sees(page, '3 stay as they are');
  await accept(page);
  expect((await api.runs(id))[0].changed).toBe(2);
});

test('keys that have lost their zeros are warned of', async () => {
  const id = await customer({}, csv(STAFF.map((row) => `00${row}`)));
  const page = await nextFile(id, csv(STAFF));
  await sees(page, '5 values of “Staff no” have lost or gained leading zeros');
  await screen(page, 'Check your file');
});

test('a row of units is named, and can be made part of the header', async () => {
  const page = await visit(await invite({ integration_tool: 'feed' }));
  await upload(page, csv([',,,,EUR', ...STAFF]));
  await sees(page, 'Row 2 looks like units or more headings, but counts as an entry');
  await screen(page, 'Check your file');
  await field(page, 'Number of the header row').fill('1-2');
  await page.keyboard.press('Enter');
  await sees(page, '5 people join');
});

test('dates and words that are not understood are asked about', async () => {
  const made = await invite({ integration_tool: 'feed' });
  const page = await visit(made);
  await upload(page, 'Staff no,Name,Hire date,Status\n71,<b>Ann</b> Lee,03/04/2020,Away\n');
  await sees(page, 'could have the day or the month first');
  await sees(page, '<b>Ann</b> Lee (71)');
  await field(page, '03/04/2025 is').selectOption('3 April');
  await field(page, '“Away” means').selectOption('On leave');
  await page.getByText('Look at this first').waitFor({ state: 'detached' });
  await accept(page);
  expect(await api.unified(made.integration_id, 'hris/employees')).toMatchObject([
    { start_date: '2020-04-03T00:00:00.000Z', employment_status: 'LEAVE' },
  ]);
});

test("the first workbook's sheet is March, and the next has only April", async () => {
  expectErrors(/status of 400/);
  const rows = [HEADER, ...STAFF].map((row) => row.split(','));
  const made = await invite({ integration_tool: 'feed' });
  const page = await visit(made);
  await upload(page, await workbook({ March: rows, Notes: [['Note']] }), 'staff.xlsx');
  await sees(page, 'Enter the sheet that holds the list: March or Notes.');
  await screen(page, 'Check your file');
  await field(page, 'Sheet').fill('March');
  await page.keyboard.press('Enter');
  await accept(page);
  await accept(
    await nextFile(made.integration_id, await workbook({ April: rows.slice(0, -1) }), 'staff.xlsx'),
  );
  expect(await served(made.integration_id)).toHaveLength(4);
});

test("a file that cannot be read is explained in the visitor's words", async () => {
  expectErrors(/status of 400/);
  const page = await visit(await invite({ integration_tool: 'feed' }));
  for (const [content, sentence] of [
    ['', 'The file has no rows'],
    ['%PDF-1.7', 'This kind of file cannot be read'],
    [(await workbook({ A: [['a'], ['b']] })).subarray(0, 300), 'damaged or not complete'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old Excel format'],
    ['a,b\n1,2\n3,4\n5,6,7\n', 'Row 4 does not fit the header'],
  ]) {
    await upload(page, content);
    await sees(page, sentence);
    await screen(page, 'Check your file');
    await press(page, 'Start over');
  }
});

test('a link for the next file tells its holder nothing of the list that they do not have', async () => {
  const id = await customer();
  const made = await relink(id);
  const page = await visit(made);
  const answers = [];
  page.on('response', (response) => response.url().includes('/v1/') && answers.push(response.text()));
  await upload(
    page,
    csv(['71,Guess,Work,g@example.com,1', '73,Guess,Again,h@example.com,1', '75,And,More,i@example.com,1']),
  );
  await sees(page, '2 people leave');
  await sees(page, 'nothing of that list is shown');
  expect([await textOf(page), ...(await Promise.all(answers))].join()).not.toMatch(
    /\bLee\b|Egan|Fox|9\d777|di@/,
  );

  // Even someone who has the list is told which fields change, and not what they held.
  const known = await preview(made, csv(STAFF.map((row) => row.replace('777', '000'))));
  expect(known.outcome.changes.people[0]).toEqual({ key: '71', name: 'Ann Lee', fields: ['pay_rate'] });
  expect(JSON.stringify(known)).not.toMatch(/9\d777/);
  await take(made, csv(STAFF));
  expect((await send(made, 'POST', `/v1/integrations/${id}/mapping/preview`)).status).toBe(404);
  await setLink(made, 'previews = 100');
  expect((await send(made, 'PUT', '/v1/link/file/preview', csv(STAFF))).status).toBe(429);
});

test('a preview stores nothing, offers no omitted column as the key, and brings back nobody who was erased', async () => {
  const rows = STAFF.map((row) => row.replace('Dorn', 'Forgotten'));
  const id = await customer({ omit_fields: ['ssn'] }, csv(rows));
  await api.call('POST', `/v1/integrations/${id}/people/erase`, { email: 'cy@example.com' });
  await eventually(async () => (await api.show(id)).erasure_owed.length === 0);
  const file = csv(
    [...rows, '99,Planted,Person,p@example.com,1'].map((row, at) => `${row},078-05-11${at}`),
    `${HEADER},SSN`,
  );
  const made = await relink(id);
  const shown = await eventually(async () => (await preview(made, file)) ?? null);
  expect(shown.outcome).toMatchObject({ joins: { count: 1 }, leaves: { count: 0 }, stays: 4, notShared: 1 });
  expect(shown.keyOptions).not.toContain('SSN');
  expect((await preview(made, file, { key: ['SSN'] })).obstacle.code).toBe('key_not_stored');
  expect(await search(id, 'Planted|078-05|Forgotten')).toEqual({});
  await take(made, file);
  expect(Object.keys(await search(id, 'Planted|078-05|Forgotten'))).toEqual(['Planted']);
});

test('what is accepted is what was shown', async () => {
  const id = await customer();
  const made = await relink(id);
  const file = csv(STAFF.slice(1));
  const { digest: shown } = await preview(made, file);
  const statusOf = async (content, choices) =>
    (await send(made, 'PUT', '/v1/link/file', content, choices)).status;
  expect([
    await statusOf(csv(STAFF.slice(2)), { shown }),
    await statusOf(file, { shown, key: ['Email'] }),
    await statusOf(file, {}),
  ]).toEqual([409, 409, 400]);

  expectErrors(/status of 409/);
  const page = await visit(made);
  await upload(page, file);
  await sees(page, '1 person leaves');
  await api.call('PUT', `/v1/integrations/${id}/file`, csv([...STAFF, '91,New,Hire,n@example.com,1']), {
    'content-type': 'text/csv',
  });
  await eventually(async () => (await served(id)).length === 6);
  await api.reaches(id, 'IDLE');
  await press(page, 'Accept this file');
  await sees(page, 'Something has changed meanwhile');
  await sees(page, '2 people leave');
  expect(await served(id)).toHaveLength(6);
});

test('rows without a key are matched by their content, as the sync will', async () => {
  const rows = STAFF.map((row) => row.replace(/^\d+,/, ''));
  const header = 'First name,Surname,Email,Salary';
  const id = await customer({}, csv(rows, header), { key: [] });
  const made = await relink(id);
  const file = csv([rows[0].replace('777', '000'), ...rows.slice(1, 4)], header);
  expect((await preview(made, file)).outcome).toMatchObject({
    joins: { count: 0 },
    changes: { people: [{ name: 'Ann Lee' }] },
    leaves: { people: [{ name: 'Ed Fox' }] },
  });
  await take(made, file);
  expect((await api.runs(id))[0]).toMatchObject({ added: 0, changed: 1, removed: 1 });
});

test('a file of several parts is previewed whole, and loses only its total', async () => {
  const rows = Array.from(
    { length: 2500 },
    (_, at) => `E${at},First${at},${'x'.repeat(120)},p${at}@example.com,1`,
  );
  const id = await customer({}, csv([...rows, 'Total,,,,2500']));
  expect((await api.runs(id))[0].added).toBe(2500);
  expect((await preview(await relink(id), csv(rows.slice(0, -1)))).outcome).toMatchObject({
    stays: 2499,
    leaves: { count: 1, people: [{ key: 'E2499' }] },
  });
});

test('no file is taken before the customer has chosen what to share, and a later choice ends in a preview', async () => {
  const made = await invite({ integration_tool: 'feed', enable_filtering: true });
  const id = made.integration_id;
  const file = 'Staff no,Name,Department\n71,Ann Lee,Sales\n75,Bo Unshared,Legal\n';
  await send(made, 'PUT', '/v1/link/file', file, { shown: (await preview(made, file)).digest });
  await expect(relink(id)).rejects.toThrow('has yet to choose what to share');

  const page = await visit(await api.call('POST', `/v1/integrations/${id}/setup-link`));
  await upload(page, file);
  await page.getByRole('checkbox', { name: 'Sales' }).check();
  await press(page, 'Save');
  await sees(page, '1 row is not shared');
  await accept(page);
  await press(page, 'Finish');
  await screen(page, 'Saved');
  expect([await served(id), await search(id, 'Unshared')]).toEqual([['71 Ann Lee'], {}]);
});
