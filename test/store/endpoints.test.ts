import { expect, test } from '@jest/globals';
import { transaction } from '../../store/database.js';
import { wakeEndpoints } from '../../store/delivery/endpoints.js';
import { range } from '../support/events.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ worker: false });

test('looking for work reads only the end of a long log', async () => {
  const EVENTS = 50_000;
  await stack.query(`set session_replication_role = replica;
    insert into syncline.events (id, seq, type, integration_id, payload)
    select gen_random_uuid(), seq, 'workflow_data_change', 'customer-' || seq % 20, '{}' from generate_series(1, ${EVENTS}) as seq;
    reset session_replication_role`);
  for (const index of range(20))
    await stack.api.call('POST', '/v1/endpoints', { type: 'webhook', url: `http://127.0.0.1:9/${index}` });
  await stack.query('analyze');

  const rowsRead = await transaction(stack.services.db, async (tx) => {
    const sql =
      "select seq_tup_read + idx_tup_fetch as count from pg_stat_xact_user_tables where relname = 'events'";
    const count = async () => Number((await tx.query(sql)).rows[0].count);
    await tx.query('delete from syncline.wakeups');
    const before = await count();
    expect(await wakeEndpoints(tx)).toEqual([]);
    return (await count()) - before;
  });
  expect(rowsRead).toBeLessThan(100);
});
