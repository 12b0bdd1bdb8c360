import { expect, test } from '@jest/globals';
import { sees, useConsole } from '../console/browser.js';
import { eventually } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { API_KEY, useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { prepare, connect } = useProviders(stack);
const { changes, settled } = useUnified(stack);
const { open } = useConsole(stack);
const { api } = stack;

const CROWD = 1500;

async function crowdedStage() {
  const prepared = await prepare('lever');
  const stage = prepared.sandbox.add('stages', { text: 'Crowded' });
  prepared.sandbox.addMany('opportunities', CROWD, { stage: stage.id });
  await api.add(prepared.body);
  return { ...prepared, rename: (text) => prepared.sandbox.update('stages', stage.id, { text }) };
}

/** Runs an SQL statement in each batch of owed work, as it saves its progress. Resolves with what undoes that. */
async function inEachBatch(statement) {
  await stack.query(`
    create or replace function in_batch() returns trigger language plpgsql as $$ begin ${statement}; return null; end $$;
    create or replace trigger in_batch after update or delete on syncline.projection_tasks execute function in_batch()`);
  return () => stack.query('drop trigger in_batch on syncline.projection_tasks');
}

async function expectEachRenamedOnce(id, name) {
  const heard = (await changes(id)).filter(
    ({ list, after }) => list === 'ats_applications' && after.current_stage.name === name,
  );
  expect([heard.length, new Set(heard.map((change) => change.id)).size]).toEqual([CROWD, CROWD]);
}

test('a renamed stage is rebuilt in bounded transactions, each change once, also through crashes', async () => {
  const { id, rename } = await crowdedStage();
  await stack.query('create sequence batches');
  const undo = await inEachBatch(
    "if nextval('batches') % 3 = 0 then perform pg_terminate_backend(pg_backend_pid()); end if",
  );
  rename('Renamed');
  expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED' });
  expect((await api.show(id)).projection).toBeNull();
  await undo();

  await expectEachRenamedOnce(id, 'Renamed');
  const [{ crashes }] = await stack.query('select last_value::int / 3 as crashes from batches');
  const [{ most }] = await stack.query(
    'select max(count)::int as most from (select count(*) from syncline.unified_records where integration_id = $1 and model = $2 group by xmin::text) as saved',
    [id, 'ats_applications'],
  );
  expect(crashes).toBeGreaterThan(0);
  expect(most).toBeLessThanOrEqual(500);
});

test('work that is owed shows everywhere, keeps its run open, and outlasts a pause', async () => {
  const { id, rename, unified } = await crowdedStage();
  // Every batch is slow, and none gets its task any further.
  await stack.query(`
    create function stand_still() returns trigger language plpgsql as $$ begin perform pg_sleep(0.2); return null; end $$;
    create trigger stand_still before update on syncline.projection_tasks for each row execute function stand_still()`);
  rename('Renamed');
  await stack.client.integrations.dataChanged(id, { changed: ['stages'] });

  const doing = 'Building unified records from opportunities for a change at the provider';
  await eventually(async () =>
    expect((await stack.client.integrations.workflowStatus(id)).activity).toBe(doing),
  );
  expect(await api.show(id)).toMatchObject({
    projection: { cause: 'provider', model: 'opportunities' },
    last_run: { status: 'RUNNING' },
  });
  expect(
    (await runCommand(['show', id], { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: API_KEY })).stdout,
  ).toContain(doing);
  await sees(await open(`/integrations/${id}`), doing);
  expect((await unified('ats/applications')).length).toBeGreaterThan(CROWD);

  await api.call('POST', `/v1/integrations/${id}/pause`);
  await stack.query('drop trigger stand_still on syncline.projection_tasks');
  await api.call('POST', `/v1/integrations/${id}/resume`);
  await settled(id);
  await expectEachRenamedOnce(id, 'Renamed');
});

test("a batch that hangs holds up no other customer, however many read the first one's lists", async () => {
  const [{ id, rename, headers }, other] = [await crowdedStage(), await connect('lever')];
  const session = await stack.services.db.connect();
  await session.query('select pg_advisory_lock(1)');
  const undo = await inEachBatch('perform pg_advisory_xact_lock(1)');
  rename('Renamed');
  const run = api.sync(id);
  const blocked = (event) =>
    stack.query('select from pg_stat_activity where datname = current_database() and wait_event = $1', [
      event,
    ]);
  await eventually(async () => (await blocked('advisory')).length === 1);

  const readers = Array.from({ length: 40 }, () => api.call('GET', '/v1/ats/jobs', undefined, headers));
  await eventually(async () => (await blocked('transactionid')).length > 0);
  expect(await other.unified('ats/jobs')).not.toEqual([]);
  expect(await blocked('transactionid')).toHaveLength(1);

  await session.query('select pg_advisory_unlock(1)');
  session.release();
  await Promise.all([run, ...readers]);
  await undo();
});

test('an ordinary edit commits with its page', async () => {
  const { id, sandbox } = await connect('lever');
  const opportunity = sandbox.list('opportunities')[0];
  sandbox.update('opportunities', opportunity.id, { name: 'Edited Name' });
  await api.sync(id);
  const transactions = await stack.query(
    'select distinct xmin::text from syncline.changes where integration_id = $1',
    [id],
  );
  expect(await changes(id)).toHaveLength(2);
  expect(transactions).toHaveLength(1);
});
