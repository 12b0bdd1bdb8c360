import { fstatSync, readSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { parseApart } from '../../connectors/files/parse-apart.js';
import { Spool } from '../../connectors/files/spool.js';
import { eventually, uniqueId } from '../support/basics.js';
import { startWorkerProcess } from '../support/command.js';
import { connectFeed } from '../support/feeds.js';
import { startReceiver } from '../support/receiver.js';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const search = useSearch(stack);
const { api } = stack;
const COUNT = 6000;
const rowAt = (at) => `${at},Person ${at},p${at}@example.com,${at % 2 ? 'Sales' : 'Legal'},secret-${at}-`;
const fileOf = (row = rowAt, count = COUNT) =>
  `id,name,email,department,ssn\n${Array.from({ length: count }, (_, at) => row(at)).join('\n')}\n`;
const MAPPED = { key_fields: ['id'], settings: { mapping: 'employees' } };
const countIn = async (table, id) =>
  (await stack.query(`select count(*)::int from syncline.${table} where integration_id = $1`, [id]))[0].count;
const lastRun = (id) =>
  eventually(async () => {
    const { last_run: run } = await api.show(id);
    return run?.finished_at ? run : null;
  });

/** Starts a load, and keeps it from writing the record 3000 until `release`. */
async function heldHalfway(config) {
  const [id, source] = [uniqueId(), await startReceiver(() => ({ body: fileOf() }))];
  await api.call('POST', '/v1/integrations', {
    id,
    provider: 'feed',
    paused: true,
    ...MAPPED,
    ...config,
    settings: { ...MAPPED.settings, url: source.url },
  });
  const holder = await stack.services.db.connect();
  await holder.query('begin');
  await holder.query(
    "insert into syncline.records (integration_id, model, id, data, hash) values ($1, 'rows', '3001', '{}', gen_random_uuid())",
    [id],
  );
  await api.call('POST', `/v1/integrations/${id}/resume`);
  await eventually(
    async () =>
      (
        await stack.query(
          "select from pg_stat_activity where datname = current_database() and wait_event = 'transactionid'",
        )
      ).length > 0,
  );
  return { id, source, release: () => holder.query('rollback').then(() => holder.release()) };
}

describe('a download', () => {
  test('happens once, though its worker dies halfway, and nothing omitted or filtered waits in Postgres', async () => {
    await stack.stopWorker();
    const worker = await startWorkerProcess(stack);
    const { id, source, release } = await heldHalfway({
      omit_fields: ['ssn'],
      employee_filter: { conditions: [{ field: 'groups.name', operator: 'IN', value: ['Sales'] }] },
    });
    expect(await search(id, 'secret-\\d|Person 599[89]')).toEqual({ 'Person 5999': ['staged_pages'] });
    await worker.kill('SIGKILL');
    await release();
    await stack.startWorker();
    expect(await lastRun(id)).toMatchObject({ status: 'SUCCEEDED', added: COUNT / 2 });
    expect([
      source.requests.length,
      await countIn('staged_pages', id),
      await countIn('unified_records', id),
    ]).toEqual([1, 0, COUNT / 2]);
  });

  test('that waits in Postgres is discarded by an erasure, and read again without that person', async () => {
    await stack.stopWorker();
    const worker = await startWorkerProcess(stack);
    const { id, release } = await heldHalfway();
    await worker.kill('SIGKILL');
    await release();
    await api.call('POST', `/v1/integrations/${id}/pause`);
    expect(await search(id, 'p5998@')).toEqual({ 'p5998@': ['staged_pages'] });
    await Promise.all([
      api.call('POST', `/v1/integrations/${id}/people/erase`, { email: 'p5998@example.com' }),
      stack.startWorker(),
    ]);
    await eventually(async () => expect(await search(id, 'p5998@')).toEqual({}));
    await api.call('POST', `/v1/integrations/${id}/resume`);
    await api.sync(id);
    expect([await countIn('records', id), await search(id, 'p5998@')]).toEqual([COUNT - 1, {}]);
  });

  test('gives each key its last row, from whichever part, and changes nothing if its end is faulty', async () => {
    const file = `${fileOf()}1,Latest,,,\n`;
    const { id, run, serve } = await connectFeed(stack, file, { key_fields: ['id'] });
    expect(run).toMatchObject({ added: COUNT, warnings: [expect.stringContaining('1 row was dropped')] });
    expect((await api.call('GET', `/v1/integrations/${id}/records/rows/1`)).data.name).toBe('Latest');
    expect(await serve(file.replace('Person 7,', 'Renamed,').replace(`${rowAt(4000)}\n`, ''))).toMatchObject({
      added: 0,
      changed: 1,
      removed: 1,
    });
    expect(await serve(`${file}9,"Cut`)).toMatchObject({ status: 'FAILED', fetched: 0 });
  });

  test.each([
    ['compared whole', ''],
    ['compared by its differing rows', 'x'.repeat(800)],
  ])('without a key is %s', async (_name, padding) => {
    const file = fileOf((at) => rowAt(at) + padding);
    const { run, serve } = await connectFeed(stack, file);
    expect(run.added).toBe(COUNT);
    expect(await serve(file.replace('Person 7,', 'Renamed,').replace(/^4000,.*\n/m, ''))).toMatchObject({
      added: 0,
      changed: 1,
      removed: 1,
    });
  });

  test.each([[['id']], [[]]])('may be one page of several, with the key %j', async (key_fields) => {
    const pages = ({ page = 0 }) => ({
      body: fileOf((at) => rowAt(at + page * COUNT)),
      headers: page ? {} : { link: '</export?page=1>; rel="next"' },
    });
    const { run, source } = await connectFeed(stack, pages, { key_fields });
    expect([run.added, source.requests.length]).toEqual([2 * COUNT, 2]);
  });

  test('past the limit is refused by its announced length', async () => {
    const { run } = await connectFeed(stack, { headers: { 'content-length': 2 ** 30 }, body: 'id\n' });
    expect(run.error.reason).toMatch('limit of 256 MiB');
  });

  test('that kills its parser fails its own integration, and the worker goes on', async () => {
    await stack.stopWorker();
    const worker = await startWorkerProcess({
      env: { ...stack.env, NODE_OPTIONS: '--max-old-space-size=200' },
    });
    const { run } = await connectFeed(stack, `[${'{"a":{}},'.repeat(5_000_000)}{}]`);
    expect(run.error).toMatchObject({
      kind: 'rejected',
      reason: expect.stringContaining('took more memory'),
    });
    expect((await connectFeed(stack, fileOf(), MAPPED)).run.added).toBe(COUNT);
    expect(await worker.kill('SIGTERM')).toMatchObject({ code: 0 });
    await stack.startWorker();
  });
});

test('without a key, more changed rows than a worker can match fail the run, and a few do not', async () => {
  await stack.stopWorker();
  const worker = await startWorkerProcess({
    env: { ...stack.env, NODE_OPTIONS: '--max-old-space-size=200' },
  });
  const wide = (changed) => fileOf((at) => rowAt(at) + (at < changed ? 'y' : 'x').repeat(4000), 3500);
  const { serve } = await connectFeed(stack, wide(0));
  expect(await serve(wide(3500))).toMatchObject({
    added: 0,
    changed: 0,
    removed: 0,
    error: {
      reason: expect.stringContaining('this worker can match by content'),
      action: expect.stringContaining('key_fields'),
    },
  });
  expect(await serve(wide(2))).toMatchObject({ error: null, added: 0, changed: 2, removed: 0 });
  expect(await worker.kill('SIGTERM')).toMatchObject({ code: 0 });
  await stack.startWorker();
});

test('an upload is stored in parts, each sieved, and sieved again when more is omitted', async () => {
  const id = uniqueId();
  await api.add({ id, provider: 'feed', omit_fields: ['ssn'], ...MAPPED });
  const upload = (file) =>
    api.call('PUT', `/v1/integrations/${id}/file`, file, { 'content-type': 'text/csv' });
  expect(
    (await upload(fileOf((at) => rowAt(at).replace('secret', 'hidden').replace('Person', 'Member')))).rows,
  ).toBe(COUNT);
  await api.sync(id);
  expect([
    await countIn('upload_parts', id),
    await countIn('unified_records', id),
    await search(id, 'hidden-\\d'),
  ]).toEqual([6, COUNT, {}]);

  await api.call('PATCH', `/v1/integrations/${id}`, { omit_fields: ['ssn', 'name'] });
  expect(await api.sync(id, { full: true })).toMatchObject({ status: 'SUCCEEDED', removed: 0 });
  expect(await search(id, 'Member \\d')).toEqual({});
  await upload(fileOf(rowAt, 3));
  expect(await countIn('upload_parts', id)).toBe(0);
});

test('a spooled file has no name, and none of its text', async () => {
  const bytes = Buffer.from(fileOf());
  const spool = await Spool.from([bytes.subarray(0, 300_001), bytes.subarray(300_001)]);
  const onDisk = Buffer.alloc(bytes.length);
  readSync(spool.content.fd, onDisk, 0, bytes.length, 0);
  expect([fstatSync(spool.content.fd).nlink, onDisk.includes('secret')]).toEqual([0, false]);
  expect(await spool.read(299_999, 300_020)).toEqual(bytes.subarray(299_999, 300_020));
  await spool.close();
});

test('a small file whose records are large comes in parts too', async () => {
  const header = Array.from({ length: 500 }, (_, at) => `column ${at}`).join();
  const { parts } = await parseApart(Spool.of(Buffer.from(`${header}\n${'1,2\n'.repeat(1000)}`)), {
    delimiter: ',',
    headerRow: 1,
  });
  expect(parts.count).toBe(1000);
  await parts.close();
});
