import { chownSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { openDatabase } from '../../store/database.js';
import { startPostgres } from '../../workers/local/postgres.js';
import { createDatabase, tempDir, uniqueId } from '../support/basics.js';
import { runCommand, startServerProcess } from '../support/command.js';
import { issueCertificate } from './support.js';

const { key, cert, caFile } = issueCertificate('IP:127.0.0.1');
const migrate = (url, variable = 'DATABASE_URL') => runCommand(['migrate'], { [variable]: url });

/** As a managed database is: it demands TLS, and has a CA of its own. */
let managed;
beforeAll(async () => {
  const dir = tempDir();
  await (await startPostgres({ dir, password: 'test' })).stop();
  const cluster = join(dir, 'postgres');
  const { uid, gid } = statSync(cluster);
  const files = {
    'server.key': key,
    'server.crt': cert,
    'pg_hba.conf': 'hostssl all all all scram-sha-256\n',
  };
  const write = (name) => {
    writeFileSync(join(cluster, name), files[name], { mode: 0o600 });
    chownSync(join(cluster, name), uid, gid);
  };
  ['server.key', 'server.crt'].forEach(write);
  managed = await startPostgres({ dir, password: 'test', settings: { ssl: 'on', fsync: 'off' } });
  // Only now, since the check that it has started comes without TLS.
  write('pg_hba.conf');
  const admin = openDatabase(managed.url);
  await admin.query('select pg_reload_conf()');
  await admin.end();
});
afterAll(() => managed?.stop());

test('each mistake about TLS gets one line, which names a setting that works', async () => {
  const byOtherName = managed.url.replace('127.0.0.1', 'localhost');
  const plain = await createDatabase();
  for (const [base, query, cause] of [
    [managed.url, '?sslmode=require', /unable to verify/],
    [managed.url, '', /no encryption/],
    [byOtherName, `?sslmode=verify-full&sslrootcert=${caFile}`, /does not match/],
    [plain, '?sslmode=require', /does not support SSL/],
  ]) {
    const { code, stderr } = await migrate(base + query);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: Cannot use Postgres: .*\n$/)]);
    expect(stderr).toMatch(cause);
    const remedies = stderr.match(/sslmode=[^`]+/g);
    for (const remedy of remedies)
      expect(await migrate(`${base}?${remedy.replace('FILE', caFile)}`)).toMatchObject({
        code: 0,
        stderr: '',
      });
  }
  const missing = await migrate(`${managed.url}?sslrootcert=/no/ca.pem`, 'DATABASE_DIRECT_URL');
  expect(missing.stderr).toMatch(/\/no\/ca.pem.*`sslrootcert`.*DATABASE_DIRECT_URL/);
});

test('with sslmode=require and the CA, a server starts and logs only JSON', async () => {
  const DATABASE_URL = `${managed.url}?sslmode=require&sslrootcert=${caFile}`;
  await migrate(DATABASE_URL);
  const env = {
    DATABASE_URL,
    TEMPORAL_ADDRESS: process.env.TEST_TEMPORAL_ADDRESS,
    SYNCLINE_API_KEY: 'key',
    SYNCLINE_ENCRYPTION_KEY: 'test-encryption-key',
  };
  const server = await startServerProcess({ env });
  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  const { stderr } = await server.kill('SIGKILL');
  expect(
    stderr
      .trim()
      .split('\n')
      .filter((line) => !line.startsWith('{')),
  ).toEqual([]);
});

test('a role that owns only the schema can migrate, and one without it is told what to ask for', async () => {
  const url = await createDatabase({ template: 'template0' });
  const [admin, role] = [openDatabase(url), uniqueId('app')];
  await admin.query(`create role "${role}" login password 'x'`);
  const asRole = url.replace(/\/\/.*@/, `//${role}:x@`);
  const { stderr } = await migrate(asRole);
  expect(stderr).toMatch(/^error: .*permission denied for database.*\n$/);

  await admin.query(/run: (.*)/.exec(stderr)[1]);
  expect(await migrate(asRole)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Applied/) });
  expect((await migrate(asRole)).stdout).toMatch(/up to date/);
  await admin.end();
});
