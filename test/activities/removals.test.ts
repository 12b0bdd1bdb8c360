import { describe, expect, test } from '@jest/globals';
import { z } from 'zod';
import { eventually, uniqueId } from '../support/basics.js';
import { json } from '../support/feeds.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const kombo = useKombo(stack);
const { register } = useUnified(stack);
const { api } = stack;
const MODEL = 'lms_skills';

async function withRecords(count, config = {}) {
  const prepared = kombo.prepare('LMS', [MODEL], config);
  prepared.customer.generate(MODEL, count);
  await api.add(prepared.body);
  return { ...prepared, ids: prepared.customer.list(MODEL).map(({ id }) => id) };
}

const typesOf = async (id) => (await api.differences(id)).map(({ type }) => type);

test('a tombstone removes a record once, and the record can come back', async () => {
  const { id, customer, ids, expectMirrored } = await withRecords(5);
  const { name } = customer.get(MODEL, ids[0]);
  customer.remove(MODEL, ids[0]);
  expect(await api.sync(id)).toMatchObject({ removed: 1 });
  expect(await api.sync(id, { full: true })).toMatchObject({ removed: 0 });
  expect((await api.differences(id))[0].fields).toContainEqual({ key: 'name', value: name });
  expect(await api.records(id, MODEL)).toHaveLength(4);
  expect(await api.records(id, MODEL, 'include_deleted=true')).toContainEqual(
    expect.objectContaining({ id: ids[0], deleted_at: expect.any(String) }),
  );

  customer.restore(MODEL, ids[0]);
  await api.sync(id);
  expect(await typesOf(id)).toEqual(['removed', 'added']);
  await expectMirrored(MODEL);
});

test('absence counts only in a full listing', async () => {
  const { id, customer, ids } = await withRecords(5);
  customer.purge(MODEL, ids[0]);
  expect(await api.sync(id)).toMatchObject({ removed: 0 });
  expect(await api.sync(id, { full: true })).toMatchObject({ removed: 1 });
});

test('absence from a listing with a row that has no id is held', async () => {
  const { id, customer } = await withRecords(5);
  const [first, ...others] = customer.list(MODEL);
  customer.replace(MODEL, [{ ...first, id: null }, ...others]);
  expect(await api.sync(id, { full: true })).toMatchObject({ removed: 0, held: 1 });
});

describe('the deletion guard', () => {
  test.each([
    { live: 20, gone: 10, held: 0 },
    { live: 20, gone: 11, held: 11 },
    { live: 19, gone: 18, held: 0 },
    { live: 3, gone: 3, held: 3 },
    { live: 3, gone: 3, held: 0, deletion_guard: { enabled: false } },
    { live: 10, gone: 2, held: 2, deletion_guard: { max_share: 0.1, min_records: 5 } },
  ])('holds $held when $gone of $live go ($deletion_guard)', async ({ live, gone, held, deletion_guard }) => {
    const { id, customer, ids } = await withRecords(live, { deletion_guard });
    for (const recordId of ids.slice(0, gone)) customer.remove(MODEL, recordId);
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', held, removed: gone - held });
  });

  test('holds removals across pages until an operator confirms', async () => {
    const { id, customer, ids, expectMirrored } = await withRecords(600);
    for (const recordId of ids.slice(0, 400)) customer.remove(MODEL, recordId);
    expect(await api.sync(id)).toMatchObject({ removed: 0, held: 400 });
    expect(await api.sync(id)).toMatchObject({ removed: 0, held: 400 });
    expect(await api.show(id)).toMatchObject({
      state: 'NEEDS_ATTENTION',
      problem: { kind: 'removals_held', action: expect.stringContaining(`syncline confirm ${id}`) },
    });
    expect(await api.records(id, MODEL)).toHaveLength(600);
    expect(await api.all(`/v1/integrations/${id}/held/${MODEL}`)).toHaveLength(400);
    expect(await stack.events(id, 'removals_held')).toHaveLength(1);

    expect(await api.call('POST', `/v1/integrations/${id}/confirm`)).toEqual({ confirmed: 400 });
    await eventually(() => expectMirrored(MODEL));
    expect(await typesOf(id)).toEqual(Array(400).fill('removed'));
    await api.reaches(id, 'IDLE');
    expect((await api.request('POST', `/v1/integrations/${id}/confirm`)).status).toBe(409);
  });

  test('lifts its hold when the records return', async () => {
    const { id, customer } = await withRecords(30);
    customer.replace(MODEL, []);
    expect(await api.sync(id, { full: true })).toMatchObject({ removed: 0, held: 30 });
    customer.heal();
    expect(await api.sync(id)).toMatchObject({ removed: 0, held: 0, added: 0 });
    expect(await api.show(id)).toMatchObject({ state: 'IDLE' });
    expect(await typesOf(id)).toEqual([]);
  });

  test('is not fooled by a provider that changes every id', async () => {
    const { id, customer } = await withRecords(30);
    customer.replace(
      MODEL,
      customer.list(MODEL).map((row) => ({ ...row, id: `new-${row.id}` })),
    );
    expect(await api.sync(id, { full: true })).toMatchObject({ added: 30, removed: 0, held: 30 });
  });
});

describe('a broken listing fails clearly and deletes nothing', () => {
  test.each([
    [
      'a body cut off cleanly',
      (rule) => kombo.faults.truncate({ ...rule, cleanly: true }),
      /cut off or malformed/,
    ],
    ['a connection that breaks', (rule) => kombo.faults.truncate(rule), /no complete response/],
    [
      'an HTML page with status 200',
      (rule) => kombo.faults.htmlError(200, rule),
      /an HTML page instead of JSON/,
    ],
    ["a load balancer's 503", (rule) => kombo.faults.htmlError(503, rule), /HTTP 503/],
    [
      'a page without `next`',
      (rule) => kombo.faults.reply({ status: 200, body: { data: { results: [] } } }, rule),
      /unexpected shape \(data.next/,
    ],
    ['a cursor that loops', (_rule, customer) => customer.loopCursor(MODEL), /paging loops/],
  ])('%s', async (_name, inject, reason) => {
    const { id, customer, isTheirs, ids } = await withRecords(260, { deletion_guard: { enabled: false } });
    customer.purge(MODEL, ids[0]);
    inject({ when: isTheirs, skip: 1, times: Infinity }, customer);

    const run = await api.sync(id, { full: true });
    expect(run).toMatchObject({
      status: 'FAILED',
      removed: 0,
      error: { model: MODEL, reason: expect.stringMatching(reason) },
    });
    expect(await api.records(id, MODEL)).toHaveLength(260);

    kombo.faults.clear();
    customer.heal();
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', removed: 1 });
  });
});

describe('a row that slips between two numbered pages is not removed', () => {
  /** Once armed, it deletes its first row between the first page and the second. */
  async function shiftingList() {
    const list = { rows: Array.from({ length: 250 }, (_, index) => ({ id: index + 1 })), isArmed: false };
    const server = await startReceiver(({ url }) => {
      const page = Number(new URL(url, 'http://provider.test').searchParams.get('page'));
      if (page === 2 && list.isArmed) Object.assign(list, { rows: list.rows.slice(1), isArmed: false });
      return json({ items: list.rows.slice((page - 1) * 100, page * 100) });
    });
    return { list, url: server.url };
  }
  async function expectOnlyTheFirstRemoved(list, body) {
    await api.add(body);
    list.isArmed = true;
    await api.sync(body.id, { full: true });
    await api.sync(body.id, { full: true });
    expect((await api.differences(body.id)).map(({ type, recordId }) => [type, recordId])).toEqual([
      ['removed', '1'],
    ]);
  }

  test("from a Greenhouse board's schools", async () => {
    const { list, url } = await shiftingList();
    const settings = { board_token: 'acme', base_url: url };
    await expectOnlyTheFirstRemoved(list, {
      id: uniqueId(),
      provider: 'greenhouse-board',
      settings,
      models: ['schools'],
    });
  });

  test('from a definition that says nothing about its pages', async () => {
    const { list, url } = await shiftingList();
    async function fetchPage({ api, cursor }) {
      const page = Number(cursor ?? 1);
      const { items } = await api.json(
        { path: '/rows', query: { page } },
        z.object({ items: z.array(z.unknown()) }),
      );
      return { rows: items, next: items.length < 100 ? null : String(page + 1) };
    }
    const none = z.strictObject({});
    const definition = {
      title: 'Own',
      credentials: none,
      settings: none,
      baseUrl: () => url,
      headers: () => ({}),
      models: { rows: { fetchPage } },
    };
    await expectOnlyTheFirstRemoved(list, { id: uniqueId(), provider: register(definition) });
  });
});
