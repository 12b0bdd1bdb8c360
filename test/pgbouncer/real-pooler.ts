// It needs PgBouncer, so it is not part of `npm test`. Run it with `npm run test:pgbouncer`.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { openDatabase } from '../../store/database.js';
import { startChildServer } from '../../workers/local/child-server.js';
import { reservePort } from '../../workers/local/ports.js';
import { postgresAccount } from '../../workers/local/postgres-account.js';
import { apiClient } from '../support/api.js';
import { CV, newCandidate } from '../support/ats.js';
import { createDatabase, eventually } from '../support/basics.js';
import { runCommand, startWorkerProcess } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const dir = mkdtempSync(join(tmpdir(), 'syncline-pgbouncer-'));
let pooler;

async function startPooler(direct) {
  chmodSync(dir, 0o755);
  const isInstalled = spawnSync('pgbouncer', ['--version']).status === 0;
  if (!isInstalled) execFileSync('bash', ['test/pgbouncer/install.sh', dir], { stdio: 'pipe' });
  const pooled = Object.assign(new URL(direct), { port: await reservePort() });
  writeFileSync(join(dir, 'users'), `"${direct.username}" "${direct.password}"`);
  const settings = `listen_addr=127.0.0.1 listen_port=${pooled.port} unix_socket_dir= pool_mode=transaction default_pool_size=5
    server_round_robin=1 auth_type=plain auth_file=${dir}/users`;
  writeFileSync(
    join(dir, 'pgbouncer.ini'),
    ['[databases]', `* = host=127.0.0.1 port=${direct.port}`, '[pgbouncer]', ...settings.split(/\s+/)].join(
      '\n',
    ),
  );
  async function isReady() {
    const db = openDatabase(pooled.href);
    return db
      .query('select')
      .then(Boolean, () => false)
      .finally(() => db.end());
  }
  const command = isInstalled ? 'pgbouncer' : join(dir, 'pgbouncer');
  pooler = await startChildServer({
    name: 'pgbouncer',
    dir,
    command,
    args: [join(dir, 'pgbouncer.ini')],
    ...postgresAccount(),
    isReady,
  });
  return pooled.href;
}

const stack = useStack({
  async env() {
    const direct = await createDatabase({ template: 'template0' });
    const urls = { DATABASE_URL: await startPooler(new URL(direct)), DATABASE_DIRECT_URL: direct };
    expect(await runCommand(['migrate'], urls)).toMatchObject({ code: 0 });
    return urls;
  },
});
const { connect } = useProviders(stack);
afterAll(async () => {
  await pooler?.stop();
  rmSync(dir, { recursive: true, force: true });
});

test('two workers sync, deliver and write through a transaction pooler, under a publication', async () => {
  const api = apiClient(stack.url, API_KEY);
  await stack.query('create publication everything for all tables');
  const worker = await startWorkerProcess(stack);
  const receiver = await startReceiver();
  await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    events: ['workflow_data_change'],
  });
  const [{ id, sandbox, unified, headers }] = await Promise.all([
    connect('greenhouse'),
    connect('kombo'),
    connect('lever'),
  ]);

  const [candidate] = sandbox.list('candidates');
  sandbox.remove('candidates', candidate.id);
  expect(await api.sync(id, { full: true })).toMatchObject({ status: 'SUCCEEDED' });
  await eventually(() =>
    expect(JSON.stringify(receiver.accepted())).toContain(`"recordId":"${candidate.id}"`),
  );
  const [job] = await unified('ats/jobs?statuses=OPEN&exposed_only=true');
  const request = { candidate: newCandidate(), attachments: [CV] };
  expect((await api.request('POST', `/v1/ats/jobs/${job.id}/applications`, request, headers)).status).toBe(
    200,
  );
  await stack.applyRetention();

  const listeners =
    "select from pg_stat_activity where application_name = 'syncline-listen' and datname = current_database()";
  expect(await stack.query(listeners)).toHaveLength(2);
  // Nothing is left on the sessions, which other programs share.
  expect(await stack.query('select from pg_prepared_statements')).toEqual([]);
  expect(await stack.query('show statement_timeout')).toEqual([{ statement_timeout: '0' }]);
  await worker.kill('SIGKILL');
});
