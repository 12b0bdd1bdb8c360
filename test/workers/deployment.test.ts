import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'yaml';
import { Realtime } from '../../client/index.js';
import { readConfig } from '../../workers/config.js';
import { reservePort } from '../../workers/local/ports.js';
import { apiClient } from '../support/api.js';
import { createDatabase, eventually } from '../support/basics.js';
import { runCommand, startServerProcess, startWorkerProcess } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });
const kombo = useKombo(stack);
const { services } = parse(readFileSync(new URL('../../docker-compose.yml', import.meta.url), 'utf8'), {
  merge: true,
});

test('Compose pins its images, waits for what it needs, and has no default secret', () => {
  for (const { image, depends_on: needs = {}, environment = {} } of Object.values(services)) {
    if (image) expect(image).toMatch(/:\d+\.\d+/);
    for (const [name, { condition }] of Object.entries(needs))
      expect([name, 'healthcheck' in services[name]]).toEqual([name, condition === 'service_healthy']);
    for (const [name, value] of Object.entries(environment))
      if (/PASSWORD|PWD|KEY|DATABASE/.test(name)) expect(value).toMatch(/\${\w+:\?/);
  }
  const filledIn = Object.entries(services.worker.environment).map(([name, value]) => [
    name,
    value.replace(/\${\w+:-(.*)}/, '$1'),
  ]);
  expect(readConfig(Object.fromEntries(filledIn))).toMatchObject({ workerMetricsAddress: '0.0.0.0:9464' });
});

test("Compose's split works as plain processes: migrate, two servers and two workers", async () => {
  const env = { ...stack.env, DATABASE_URL: await createDatabase({ template: 'template0' }) };
  const migrations = await Promise.all([1, 2].map(() => runCommand(services.migrate.command, env)));
  expect(migrations.map(({ stdout }) => stdout.split(' ')[0]).sort()).toEqual(['Applied', 'The']);

  const metrics = `127.0.0.1:${await reservePort()}`;
  const [one, other, ...workers] = await Promise.all([
    startServerProcess({ env }),
    startServerProcess({ env }),
    startWorkerProcess({ env: { ...env, SYNCLINE_WORKER_METRICS: metrics } }),
    startWorkerProcess({ env }),
  ]);
  const api = apiClient(one.url, API_KEY);
  const { id, customer, body } = kombo.prepare('LMS', ['lms_users']);
  await api.add(body);
  const receiver = await startReceiver();
  await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url });
  const realtime = new Realtime({ url: one.url, apiKey: API_KEY });
  const frames = [];
  realtime.onEvent(({ type, id }) => type === 'workflow_data_change' && frames.push(id));
  await realtime.connect();
  expect(await (await fetch(`http://${metrics}/metrics`)).text()).toMatch(
    /^temporal_worker_task_slots_available/m,
  );
  for (const unusable of [metrics, '127.0.0.1:70000'])
    expect(await runCommand(['worker'], { ...env, SYNCLINE_WORKER_METRICS: unusable })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /^error: Cannot serve the worker's metrics.*SYNCLINE_WORKER_METRICS.*\n$/,
      ),
    });

  kombo.webhooks.url = `${other.url}/webhooks/kombo`;
  for (const [round, worker] of workers.entries()) {
    customer.add('lms_users');
    await customer.sendDataChanged();
    await eventually(() => expect(receiver.accepted()).toHaveLength(round + 1));
    expect((await worker.kill('SIGTERM')).code).toBe(0);
  }
  await eventually(() => expect(frames).toEqual(receiver.accepted().map((event) => event.id)));
  expect(await api.differences(id)).toHaveLength(2);
  await realtime.close();
}, 240_000);
