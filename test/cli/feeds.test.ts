import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { tempDir } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { json, people } from '../support/feeds.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';
import { indeedFeed, STAFF, workbook } from '../support/workbook.js';

const stack = useStack();
const { api } = stack;
const syncline = (...args) => runCommand(args, { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: API_KEY });
const succeeds = (pattern) => ({ code: 0, stdout: expect.stringMatching(pattern) });
const dir = tempDir();
function file(name, content) {
  writeFileSync(join(dir, name), content);
  return join(dir, name);
}

test('add feed syncs paged JSON, and XML with its own key', async () => {
  const source = await startReceiver(({ url }) => {
    const offset = Number(/offset=(\d+)/.exec(url)?.[1] ?? 0);
    return url === '/indeed.xml'
      ? { body: indeedFeed(['R1', 'Cook']) }
      : json({ items: people(180).slice(offset, offset + 50), total: 180 });
  });
  expect(
    await syncline('add', 'feed', `${source.url}/paged.json`, '--key', 'id', '--setting', 'paging=offset'),
  ).toMatchObject(succeeds('180 fetched: 180 added'));
  expect(await syncline('add', 'feed', `${source.url}/indeed.xml`)).toMatchObject(
    succeeds('1 fetched: 1 added'),
  );
  expect(await api.records('indeed', 'rows')).toMatchObject([{ id: 'R1' }]);
});

test('add feed serves a workbook as employees; map and upload keep it right', async () => {
  const employees = () => api.all('/v1/hris/employees?remote_ids=007', { 'x-integration-id': 'staff-list' });
  const path = file('staff list.xlsx', await workbook({ Staff: STAFF, Notes: [['Note']] }));
  expect(await syncline('add', 'feed', path)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching('settings.sheet'),
  });
  expect(
    await syncline(
      'add',
      'feed',
      path,
      '--setting',
      'sheet=Staff',
      '--key',
      'Employee ID',
      '--map',
      'employees',
    ),
  ).toMatchObject(succeeds(/2 added[^]*start_date +Hire Date +2024-03-15[^]*\/v1\/hris\/employees/));
  expect(await employees()).toMatchObject([{ first_name: 'Zoë', work_email: 'zoe@example.com' }]);

  await syncline(
    'map',
    'staff-list',
    '--column',
    'work_email=',
    '--column',
    'personal_email=E-Mail',
    '--save',
  );
  const edited = await workbook({
    Staff: STAFF.map((row) => row.map((cell) => (cell === 'Adler' ? 'Meier' : cell))),
  });
  expect(await syncline('upload', 'staff-list', file('next.xlsx', edited))).toMatchObject(
    succeeds('1 changed'),
  );
  expect(await employees()).toMatchObject([
    { last_name: 'Meier', work_email: null, personal_email: 'zoe@example.com' },
  ]);
});

test('diff reads XML by its own key, and a workbook against a CSV', async () => {
  const { stdout } = await syncline(
    'diff',
    file('a.xml', indeedFeed(['R1', 'Cook'])),
    file('b.xml', indeedFeed(['R1', 'Chef'])),
    '--json',
  );
  expect(JSON.parse(stdout).differences).toMatchObject([{ recordId: 'R1', paths: [{ path: 'title' }] }]);
  const sheet = file(
    'a.xlsx',
    await workbook({
      Staff: [
        ['Id', 'Start'],
        [1, new Date('2024-03-15')],
      ],
    }),
  );
  expect((await syncline('diff', sheet, file('b.csv', 'id;start;note\n1;2024-03-15;\n'))).code).toBe(0);
  expect((await syncline('diff', sheet, file('c.csv', 'id,start\n1,45366\n'), '--key', 'id')).stderr).toMatch(
    '"Start" look like the same values',
  );
});
