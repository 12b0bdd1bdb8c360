import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from '@jest/globals';
import { startKadoaSandbox } from '../../sandbox/kadoa/index.js';
import { StreamListeners } from '../../workers/streams/listeners.js';
import { eventually, uniqueId } from '../support/basics.js';
import { range } from '../support/events.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const { api } = stack;
const summaryOf = async (id) =>
  (await api.differences(id)).map(({ type, recordId, paths }) => [
    type,
    recordId,
    paths?.map(({ path }) => path),
  ]);

describe('feed', () => {
  const CSV = 'Code,Name,City,Pay\n007,Zoë,Köln,10\n008,Ben,Oslo,20\n009,Cem,Rome,30\n';

  async function connect(body, config = {}, headers = {}) {
    const source = await startReceiver(() => ({ body, headers }));
    const id = uniqueId();
    const run = await api.add({
      id,
      provider: 'feed',
      ...config,
      settings: { url: `${source.url}/export`, ...config.settings },
    });
    const serve = (next, nextHeaders = {}) => {
      source.answer = () => ({ body: next, headers: nextHeaders });
      return api.sync(id);
    };
    return { id, run, source, serve };
  }

  test('a keyless record keeps its id across edits, in whatever order the rows come', async () => {
    const { id, serve } = await connect(CSV);
    const idOf = async (name) =>
      (await api.records(id, 'rows', 'include_deleted=true')).find(({ data }) => data.Name === name).id;
    const [zoe, cem] = [await idOf('Zoë'), await idOf('Cem')];

    await serve('Code,Name,City,Pay\n010,Dee,Bern,40\n008,Ben,Oslo,20\n007,Zoë,Köln,11\n');
    await serve('Code,Name,City,Pay\n007,Zoë,Bonn,11\n010,Dee,Bern,40\n008,Ben,Oslo,20\n');
    expect(await summaryOf(id)).toEqual([
      ['added', await idOf('Dee'), undefined],
      ['changed', zoe, ['Pay']],
      ['removed', cem, undefined],
      ['changed', zoe, ['City']],
    ]);
  });

  test('identical rows are a multiset', async () => {
    const { serve } = await connect('[{"a":"x"},{"a":"x"},{"a":"x"}]');
    expect(await serve('[{"a":"x"},{"a":"x"}]')).toMatchObject({ added: 0, changed: 0, removed: 1 });
  });

  test.each([
    { key_fields: ['code'] },
    { monitor: { fields: [{ fieldName: 'Code', operator: 'changed', isKeyField: true }] } },
    { monitor: { fields: [{ fieldName: 'Code', operator: 'changed', isKey: true }] } },
  ])('with the key in %j, a record is one however much else changes', async (config) => {
    const { id, serve } = await connect(CSV, config);
    await serve(CSV.replace('Zoë,Köln,10', 'Ann,Graz,99'));
    expect(await summaryOf(id)).toEqual([['changed', '007', ['Name', 'City', 'Pay']]]);
  });

  test('a file saved another way has no changes', async () => {
    const { id, serve } = await connect(CSV, { omit_fields: ['pay'] });
    const resaved =
      'Staff list\r\n\r\n NAME ;pay;CODE;City\r\nCem;30;009;Rome\r\n\r\nZoë;10;007;Köln\r\nBen;20;008;Oslo\r\n';
    for (const body of [
      Buffer.from(`\ufeff${resaved}`, 'utf16le'),
      Buffer.from(resaved, 'latin1'),
      `\ufeff${resaved.replaceAll(';', '\t')}`,
    ])
      expect(await serve(body)).toMatchObject({
        status: 'SUCCEEDED',
        fetched: 3,
        added: 0,
        changed: 0,
        removed: 0,
      });
    expect(await serve(gzipSync(CSV), { 'content-encoding': 'gzip' })).toMatchObject({
      fetched: 3,
      changed: 0,
    });
    expect((await api.records(id, 'rows')).map(({ data }) => data)).toContainEqual({
      Code: '007',
      Name: 'Zoë',
      City: 'Köln',
    });
  });

  test('an empty or broken download removes nothing', async () => {
    const { id, serve } = await connect('{"data": {"results": [{"a": "1"}, {"a": "2"}]}}');
    for (const body of [
      '',
      '<html><body>Sign in</body></html>',
      '{"data": {"results": [{"a": "1"}',
      'Service unavailable',
      '{"errors": [{"a": "Oops"}]}',
    ])
      expect([body, await serve(body)]).toMatchObject([
        body,
        { status: 'FAILED', added: 0, removed: 0, error: { reason: expect.stringMatching(/^The feed /) } },
      ]);
    expect(await serve('{"data": {"results": []}}')).toMatchObject({ removed: 0, held: 2 });
    expect(await api.records(id, 'rows')).toHaveLength(2);
  });

  test('several lists in a document need records_path', async () => {
    const { id, run } = await connect('{"jobs": [{"a": "1"}], "offices": [{"b": "2"}, {"b": "3"}]}');
    expect(run.error.reason).toMatch(/settings.records_path/);
    await api.call('PATCH', `/v1/integrations/${id}`, { settings: { records_path: 'offices' } });
    await api.reaches(id, 'IDLE');
    expect(await api.records(id, 'rows')).toHaveLength(2);
  });

  test('asks conditionally, and takes 304 for "nothing changed"', async () => {
    const validators = { etag: '"v1"', 'last-modified': new Date(Date.now() - 3_600_000).toUTCString() };
    const { id, source } = await connect(
      CSV,
      { credentials: { headers: { 'X-Token': 'hush' } } },
      validators,
    );
    source.answer = ({ headers }) => (headers['if-none-match'] ? 304 : { body: CSV });
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', fetched: 0, removed: 0, held: 0 });
    expect(source.requests[1].headers).toMatchObject({
      'x-token': 'hush',
      'if-none-match': '"v1"',
      'if-modified-since': validators['last-modified'],
    });
    expect(await api.sync(id, { full: true })).toMatchObject({ fetched: 3 });
  });

  test('follows a redirect to another origin without its headers', async () => {
    const { id, source } = await connect(CSV, { credentials: { headers: { 'X-Token': 'hush' } } });
    const bucket = await startReceiver(() => ({ body: CSV }));
    source.answer = () => ({ status: 302, headers: { location: bucket.url } });
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED', fetched: 3 });
    expect(bucket.requests[0].headers['x-token']).toBeUndefined();
  });

  test("a monitor's ambiguous date is settled by the column, or else named in a warning", async () => {
    const monitor = {
      conditions: { conditions: [{ field: 'Start', operator: 'AFTER', value: '2025-03-20' }] },
    };
    const { id, serve } = await connect('Code,Start\n1,01/01/2025\n', { key_fields: ['Code'], monitor });
    expect((await serve('Code,Start\n1,03/04/2025\n')).warnings).toEqual([
      expect.stringMatching(/Start.*date_order/),
    ]);
    expect((await serve('Code,Start\n1,02/04/2025\n2,25/01/2025\n')).warnings).toEqual([]);
    const delivered = await stack.query(
      "select difference->'paths'->0->>'value' as value from syncline.changes where integration_id = $1 and not muted",
      [id],
    );
    expect(delivered).toContainEqual({ value: '02/04/2025' });
  });
});

const kadoa = await startKadoaSandbox();
afterAll(() => kadoa.close());

describe('kadoa', () => {
  const { stream } = kadoa;
  const rowsOf = (count, price) => range(count).map((sku) => ({ sku, price }));

  async function connect(rows, keys = ['sku']) {
    const workflow = kadoa.addWorkflow({ keys });
    if (rows) workflow.run(rows);
    const id = uniqueId();
    const settings = { workflow_id: workflow.id, base_url: kadoa.url, realtime_url: stream.url };
    await api.add({ id, provider: 'kadoa', credentials: { api_key: kadoa.apiKey }, settings });
    await eventually(() => stream.openSockets() === 1 && stream.subscriptions.length > 0);
    await api.sync(id);
    return { id, workflow };
  }

  test('waits for a first run, and an event brings it', async () => {
    const { id, workflow } = await connect();
    expect(await api.show(id)).toMatchObject({ state: 'WAITING_FOR_FIRST_SYNC' });
    workflow.run(rowsOf(3, 1));
    const event = stream.emit('workflow_data_change', {
      workflowId: workflow.id,
      data: [{ sku: 'never trusted' }],
    });
    await api.reaches(id, 'IDLE');
    expect((await api.records(id, 'rows')).map((record) => record.id)).toEqual(range(3));
    await eventually(() => stream.acks.includes(event.id));
  });

  test('reads every page from one run, although another finishes meanwhile', async () => {
    const { id, workflow } = await connect(rowsOf(250, 1));
    workflow.run(rowsOf(250, 2));
    const secondPage = kadoa.faults.hold({
      when: ({ path, query }) => path.includes(workflow.id) && query.page === '2',
    });
    const run = api.sync(id);
    await secondPage.arrived;
    workflow.run(rowsOf(10, 3));
    secondPage.release();
    expect(await run).toMatchObject({ changed: 250, removed: 0 });
    expect(new Set((await api.records(id, 'rows')).map(({ data }) => data.price))).toEqual(new Set([2]));
  });

  test('one listener serves a key among many workers, and its successor resumes at its cursor', async () => {
    const { id, workflow } = await connect([{ name: 'A', city: 'B', size: 'C' }], []);
    const others = [new StreamListeners(stack.services), new StreamListeners(stack.services)];
    const { cursor } = stream.emit('workflow_started', { workflowId: workflow.id });
    await eventually(async () =>
      expect(await stack.query('select cursor from syncline.streams')).toEqual([{ cursor }]),
    );
    expect(stream.subscriptions).toHaveLength(1);

    await stack.stopWorker();
    await stack.startWorker();
    await eventually(() => stream.subscriptions.length === 2);
    expect(stream.subscriptions[1].lastCursor).toBe(cursor);
    workflow.run([{ name: 'A', city: 'B', size: 'D' }]);
    stream.emit('workflow_finished', { id: 'a run' }, 'older');
    await eventually(async () =>
      expect(await summaryOf(id)).toEqual([['changed', expect.stringMatching(/^row_/), ['size']]]),
    );
    expect([stream.openSockets(), stream.subscriptions.length]).toEqual([1, 2]);
    await Promise.all(others.map((listeners) => listeners.stop()));
  });
});
