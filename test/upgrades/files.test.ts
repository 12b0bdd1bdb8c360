import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { BIN } from '../support/command.js';
import { connectFeed } from '../support/feeds.js';
import { useUnified } from '../support/unified.js';
import { rawWorkbook } from '../support/workbook.js';
import { buildRelease } from './build-release.js';
import { installation } from './installation.js';

const stack = installation();
beforeAll(() => stack.start(join(buildRelease('0.2.0'), 'dist/cli/main.js')), 300_000);
afterAll(() => stack.client.close());
const { changes } = useUnified(stack);

const HEADER = ['Staff no', 'Name', 'Job title', 'Born', 'Hired', 'Postcode', 'Manager ID', 'Department'];
const STYLES = [1, 0, 0, 0, 3, 2, 1];
const PEOPLE = [
  [815, 'Tom Baker III', 'Cook', '19/11/58', 43830, 1067, '', '<![CDATA[Q&A]]>'],
  [100200, 'Lena von der Au', 'Baker', '21/01/90', 43000, 80331, 815, 'Sales'],
  ['000007', 'Ann Lee', 'Waiter', '22/02/91', 42000, 10115, 815, 'Sales'],
];

function file(people) {
  const cell = (value, column, row) => {
    const address = `r="${'ABCDEFGH'[column]}${row + 1}"`;
    return typeof value === 'number'
      ? `<c ${address} s="${STYLES[column]}"><v>${value}</v></c>`
      : `<c ${address} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const rows = [HEADER, ...people].map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`,
  );
  return rawWorkbook(rows.join(''), { formats: ['000000', '00000', 'yyyy-mm-dd'], date1904: 'true' });
}

test('what 0.2.0 misread is corrected without a change, nobody leaves or joins, and an edit beside it is reported', async () => {
  const { api } = stack;
  const settings = { mapping: 'employees' };
  const keyed = await connectFeed(stack, file(PEOPLE), { key_fields: ['Staff no'], settings });
  const keyless = await connectFeed(stack, file(PEOPLE), { settings });
  const uploaded = {
    id: 'uploaded',
    async serve(body) {
      const headers = { authorization: `Bearer ${stack.apiKey}` };
      expect(
        (await fetch(`${stack.url}/v1/integrations/uploaded/file`, { method: 'PUT', headers, body })).status,
      ).toBe(200);
      await api.sync('uploaded');
    },
  };
  await api.add({ id: uploaded.id, provider: 'feed', key_fields: ['Staff no'], settings });
  await uploaded.serve(file(PEOPLE));
  const feeds = [keyed, keyless, uploaded];
  const staffOf = async ({ id }) =>
    (await api.unified(id, 'hris/employees')).sort((a, b) =>
      b.display_full_name.localeCompare(a.display_full_name),
    );
  const before = await Promise.all(feeds.map(staffOf));
  expect(before[0][0]).toMatchObject({
    employee_number: '815',
    last_name: 'III',
    start_date: '2019-12-31T00:00:00.000Z',
  });

  await stack.stop();
  await stack.start(BIN);
  await api.sync(uploaded.id, { full: true });
  const edited = PEOPLE.map((cells) => cells.map((cell) => (cell === 'Cook' ? 'Chef' : cell)));
  for (const [at, feed] of feeds.entries()) {
    await feed.serve(file(edited));
    await feed.serve(file(edited.toReversed()));
    const [tom, lena, ann] = await staffOf(feed);
    expect([tom.id, lena.id, ann.id]).toEqual(before[at].map(({ id }) => id));
    expect(tom).toMatchObject({
      employee_number: '000815',
      last_name: 'Baker',
      date_of_birth: '1958-11-19T00:00:00.000Z',
      start_date: '2024-01-01T00:00:00.000Z',
      home_address: { zip_code: '01067' },
      groups: [{ name: 'Q&A' }],
    });
    expect(lena.manager_id).toBe(feed === keyless ? null : tom.id);
    expect(await changes(feed.id)).toMatchObject([
      { type: 'changed', paths: [{ path: 'job_title', value: 'Chef' }] },
    ]);
    expect(await api.differences(feed.id)).toMatchObject([
      { type: 'changed', paths: [{ path: 'Job title' }] },
    ]);
  }
  expect(await stack.query("select type from syncline.events where type like 'employee%'")).toEqual(
    feeds.map(() => ({ type: 'employee_moved' })),
  );

  // From now on, a date that moves by those four years is an edit.
  const moved = edited.map((cells) => cells.map((cell) => (cell === 43830 ? 43830 + 1462 : cell)));
  expect(await keyed.serve(file(moved))).toMatchObject({ changed: 1, added: 0, removed: 0 });
}, 240_000);
