import { expect, jest, test } from '@jest/globals';
import pg from 'pg';
import { fill } from '../../bench/aged/fill.js';
import { directClient, transaction } from '../../store/database.js';
import { listUnified } from '../../store/sync/unified.js';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const { connect } = useProviders(stack);
const { api } = stack;

const LARGE = ['events', 'changes', 'records', 'unified_records', 'record_references'];
const scansIn = (plan) => [
  ...(plan['Node Type'] === 'Seq Scan' && LARGE.includes(plan['Relation Name'])
    ? [plan['Relation Name']]
    : []),
  ...(plan.Plans ?? []).flatMap(scansIn),
];

async function withClient(work) {
  const client = directClient(stack.services.db);
  await client.connect();
  return work(client).finally(() => client.end());
}

/** The statements of this process that plan a scan of a large table while `work` runs. */
async function scansDuring(work) {
  const spy = jest.spyOn(pg.Client.prototype, 'query');
  await work();
  const statements = new Map(
    spy.mock.calls.map(([query, values]) => [query.text ?? query, Array.isArray(values) ? values : []]),
  );
  spy.mockRestore();
  return withClient(async (client) => {
    const scans = [];
    for (const [text, values] of statements) {
      if (!/^\s*(select|with|insert|update|delete)/.test(text)) continue;
      const { rows } = await client.query(`explain (format json) ${text}`, values);
      for (const table of scansIn(rows[0]['QUERY PLAN'][0].Plan)) scans.push(`${table}: ${text}`);
    }
    return scans;
  });
}

test('a page reads only its own rows, also before Postgres has statistics', async () => {
  const key = { integrationId: 'fresh', model: 'ats_candidates' };
  const rowsRead = await transaction(stack.services.db, async (tx) => {
    await tx.query(`
      savepoint empty;
      insert into syncline.unified_records
      select 'fresh', 'ats_candidates', md5(n::text), jsonb_build_object('text', repeat('x', 1500)), now() from generate_series(1, 60000) as n`);
    const count = async () =>
      (
        await tx.query(`select sum(pg_stat_get_xact_tuples_returned(oid))::int as count from pg_class
          where relname in ('unified_records', 'unified_records_pkey')`)
      ).rows[0].count;
    const before = await count();
    expect(await listUnified(tx, key, { limit: 100 })).toHaveLength(100);
    const read = (await count()) - before;
    await tx.query('rollback to empty');
    return read;
  });
  expect(rowsRead).toBeLessThan(200);
});

test('no frequent query plans a scan of a large table', async () => {
  const { id, sandbox, unified } = await connect('greenhouse');
  const receiver = await startReceiver();
  await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    integrations: [id],
    view: 'unified',
  });
  await stack.stopWorker();
  await withClient(async (client) => {
    await fill(client, { events: 30_000, records: 30_000, customers: 50, endpoints: 20 });
    await client.query(`
      insert into syncline.unified_records select integration_id, model, id, data, changed_at from syncline.records where integration_id like 'aged-%';
      insert into syncline.record_references select integration_id, model, id, 'job_id', id from syncline.records where integration_id like 'aged-%';
      analyze`);
  });
  // The first page counts the whole log.
  await api.request('GET', '/v4/changes');

  const scans = await scansDuring(async () => {
    await stack.startWorker();
    const [candidate] = sandbox.list('candidates');
    sandbox.update('candidates', candidate.id, { last_name: 'Renamed' });
    await sandbox.webhooks.send('update_candidate', candidate.id);
    await eventually(() => receiver.accepted().length > 0);
    await api.sync(id, { full: true });
    expect(await unified('ats/candidates?last_name=RENAMED')).toMatchObject([
      { remote_id: String(candidate.id) },
    ]);
    for (const path of [
      '/v4/changes',
      `/v4/changes?workflowIds=${id}`,
      '/v1/overview',
      '/metrics',
      '/v1/endpoints',
      `/v1/integrations/${id}`,
      `/v1/integrations/${id}/records/candidates`,
    ])
      expect([path, (await fetch(stack.url + path, { headers: { 'x-api-key': API_KEY } })).status]).toEqual([
        path,
        200,
      ]);
    await stack.applyRetention();
  });
  expect(scans).toEqual([]);
  expect(
    await scansDuring(() => stack.query("select from syncline.events where type = 'test'")),
  ).toHaveLength(1);
});
