/** The upgrade of an aged 0.1.0 database, beside a writer. */
import { setTimeout as sleep } from 'node:timers/promises';
import { directClient } from '../../store/database.js';
import { printFigure } from '../report.js';
import { Cluster } from '../rig/cluster.js';
import { startProvider } from '../rig/provider.js';
import { elapsed } from '../timing.js';
import { fill } from './fill.js';
import { A_YEAR_OLD } from './installation.js';

const WRITE = `
  with record as (insert into syncline.records values ('writer', 'ats_users', gen_random_uuid(), '{}', null, gen_random_uuid()))
  insert into syncline.events (id, type, payload) values (gen_random_uuid(), 'test', '{}')`;

export async function measureMigration(release: string | undefined): Promise<void> {
  if (!release)
    return console.log(
      '  Give --from DIR: a built 0.1.0, such as the .releases/0.1.0 that `npm test` leaves.',
    );
  async function measure(cluster: Cluster): Promise<void> {
    const [{ api, worker, server }, newCustomer] = await Promise.all([
      cluster.startProduct(),
      startProvider(cluster),
    ]);
    await api.call('POST', '/v1/endpoints', {
      type: 'webhook',
      url: 'http://127.0.0.1:9',
      events: ['endpoint_disabled'],
    });
    await newCustomer(5).load(api);
    await Promise.all([worker.stop(), server.stop()]);
    const client = directClient(cluster.db);
    await client.connect();
    await fill(client, A_YEAR_OLD);
    await client.query('checkpoint');

    let [isMigrating, slowestMs] = [true, 0];
    const writing = (async () => {
      for (; isMigrating; await sleep(10))
        slowestMs = Math.max(slowestMs, await elapsed(() => client.query(WRITE)));
    })();
    const ms = await elapsed(() => cluster.upgrade()).finally(() => (isMigrating = false));
    await writing;
    await client.end();
    printFigure('the migration', ms, 'ms');
    printFigure('the slowest write beside it', slowestMs, 'ms');
  }
  return Cluster.use(measure, { release });
}
