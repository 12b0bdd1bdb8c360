import { beforeAll, expect, test } from '@jest/globals';
import { paginate } from '../../server/envelope.js';
import { runCommand } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const MIB = 2 ** 20;
const COUNT = 120;

let id;
beforeAll(async () => {
  const connected = await kombo.connect('ATS', ['ats_jobs']);
  ({ id } = connected);
  for (let index = 0; index < COUNT; index++)
    connected.customer.add('ats_jobs', { description: 'é'.repeat(50_000) });
  await stack.api.sync(id);
});

test.each([
  ['a unified list', () => '/v1/ats/jobs?'],
  ['a unified list at a time', () => `/v1/ats/jobs?as_of=${new Date().toISOString()}&`],
  ['records', () => `/v1/integrations/${id}/records/ats_jobs?`],
  ['a search', () => `/v1/integrations/${id}/search/ats_jobs?`],
  ['the history', () => `/v1/history?integration_id=${id}&`],
])('a page of %s ends at 8 MiB, and `next` leads to all the rest', async (_name, pathOf) => {
  const [path, sizes, large] = [pathOf(), [], []];
  for (let cursor = ''; cursor !== null;) {
    const { text, body } = await stack.api.request(
      'GET',
      `${path}page_size=250&cursor=${cursor}`,
      undefined,
      { 'x-integration-id': id },
    );
    sizes.push(Buffer.byteLength(text));
    large.push(...body.data.results.map((row) => JSON.stringify(row)).filter((row) => row.length > 50_000));
    cursor = body.data.next;
  }
  expect([large.length, new Set(large).size]).toEqual([COUNT, COUNT]);
  expect(sizes.map((size) => Math.round(size / MIB))).toEqual([8, expect.any(Number)]);
});

test.each(['cursor', 'skip'])(
  'a page of changes ends there too, says its size, and %s leads to the rest',
  async (way) => {
    const seen = [];
    for (let last = '0'; seen.length < COUNT;) {
      const position = way === 'skip' ? `skip=${seen.length}` : `cursor=${last}`;
      const { text, body } = await stack.api.request(
        'GET',
        `/v4/changes?workflowIds=${id}&order=asc&limit=250&${position}`,
      );
      expect(Buffer.byteLength(text)).toBeLessThan(8.5 * MIB);
      seen.push(...body.changes.map((change) => change.id));
      expect(body.pagination.limit).toBe(seen.length < COUNT ? body.changes.length : 250);
      last = body.changes.at(-1)._cursor;
    }
    expect([seen.length, new Set(seen).size]).toEqual([COUNT, COUNT]);
    expect((await stack.api.call('GET', `/v4/changes?workflowIds=${id}`)).changes).toHaveLength(25);
  },
);

test('`syncline changes` follows such pages to its limit', async () => {
  const args = ['changes', id, '--limit', '110', '--json', '--url', stack.url];
  const { changes } = JSON.parse((await runCommand(args, { SYNCLINE_API_KEY: API_KEY })).stdout);
  expect([changes.length, new Set(changes.map((change) => change.id)).size]).toEqual([110, 110]);
});

test('an item that is larger than a page comes alone', async () => {
  const rows = [{ id: 'a', text: 'x'.repeat(9 * MIB) }, { id: 'b' }];
  const page = await paginate(
    100,
    async () => rows,
    (row) => row.id,
  );
  expect([page.results.map((row) => row.id), page.next]).toEqual([['a'], expect.any(String)]);
});
