import { expect, test } from '@jest/globals';
import { reservePort } from '../../workers/local/ports.js';
import { eventually } from '../support/basics.js';
import { runCommand, startCommand, startWorkerProcess } from '../support/command.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ worker: false });

test('a worker serves only the queues that it is given, and the doctor names the others', async () => {
  const env = { ...stack.env, SYNCLINE_LOG_LEVEL: 'info' };
  expect(await runCommand(['worker', '--queues', 'main,form'], env)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Give some of main,bulk,sends,deliveries,forms'),
  });
  const workersCheck = async () =>
    JSON.parse((await runCommand(['doctor', '--json'], env)).stdout).find(({ check }) => check === 'Workers');
  for (const [queues, status, detail] of [
    ['forms,sends', 'failed', /--queues main,bulk,deliveries`/],
    ['main, bulk', 'warning', /--queues deliveries`/],
  ]) {
    await startCommand(['worker', '--queues', queues], env).prints(/The worker is running/);
    await eventually(async () =>
      expect(await workersCheck()).toMatchObject({ status, detail: expect.stringMatching(detail) }),
    );
  }
});

test('a worker that loses Postgres is alive but not ready, and a taken port is explained', async () => {
  const address = `127.0.0.1:${await reservePort()}`;
  await stack.query("create role probed superuser login password 'x'");
  const DATABASE_URL = stack.env.DATABASE_URL.replace(/\/\/.*@/, '//probed:x@');
  const env = { ...stack.env, DATABASE_URL, SYNCLINE_WORKER_HEALTH: address };
  const worker = await startWorkerProcess({ env });
  const probe = async (path) => {
    const response = await fetch(`http://${address}${path}`);
    return [response.status, await response.json()];
  };
  expect(await probe('/readyz')).toEqual([200, { polling: true, postgres: true, temporal: true }]);
  expect((await runCommand(['worker'], env)).stderr).toMatch(/^error: Cannot serve.*SYNCLINE_WORKER_HEALTH/);

  await stack.query('alter role probed nologin');
  await stack.query("select pg_terminate_backend(pid) from pg_stat_activity where usename = 'probed'");
  await eventually(async () =>
    expect(await probe('/readyz')).toEqual([503, { polling: true, postgres: false, temporal: true }]),
  );
  expect((await probe('/healthz'))[0]).toBe(200);
  await stack.query('alter role probed login');
  await eventually(async () => (await probe('/readyz'))[0] === 200);
  expect((await worker.kill('SIGTERM')).code).toBe(0);
});
