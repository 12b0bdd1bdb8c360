import { once } from 'node:events';
import { Agent, createServer, request as httpRequest } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import pg from 'pg';
import { SynclineClient } from '../../sdk/index.js';
import { apiClient } from '../support/api.js';
import { eventually, uniqueId } from '../support/basics.js';
import { startCommand, startServerProcess, startWorkerProcess } from '../support/command.js';
import { useKombo } from '../support/kombo.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ worker: false });
const kombo = useKombo(stack);

const isPost = ({ method }) => method === 'POST';
const linesOf = ({ stderr }) =>
  stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const complaintsIn = (ended) => linesOf(ended).filter(({ level }) => level >= 40);
const applicationOf = (name) => ({
  candidate: { first_name: 'Test', last_name: 'Applicant', email_address: `${name}@example.com` },
});

/** A load balancer that keeps its connections, learns of a stopping server only from /readyz, and repeats nothing. */
async function startBalancer() {
  const [urls, ready, agent] = [new Set(), new Set(), new Agent({ keepAlive: true })];
  let [turn, isOpen] = [0, true];
  const probing = (async () => {
    for (; isOpen; await sleep(200))
      for (const url of urls) {
        const isReady = await fetch(`${url}/readyz`).then(
          ({ ok }) => ok,
          () => false,
        );
        ready[isReady ? 'add' : 'delete'](url);
      }
  })();
  const server = createServer((incoming, response) => {
    const { method, url, headers } = incoming;
    const outgoing = httpRequest(
      [...ready][turn++ % ready.size] + url,
      { method, headers, agent },
      async (answer) =>
        response
          .writeHead(answer.statusCode, { 'content-type': 'application/json' })
          .end(await buffer(answer)),
    );
    incoming.pipe(outgoing).on('error', (error) => response.writeHead(502).end(error.message));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    async add(started) {
      urls.add(started.url);
      await eventually(() => ready.has(started.url));
      return started;
    },
    async close() {
      isOpen = false;
      await probing;
      agent.destroy();
      server.close().closeAllConnections();
    },
  };
}

test('a rolling restart of servers and workers under load loses no request and doubles no send', async () => {
  const balancer = await startBalancer();
  const startServer = async () => balancer.add(await startServerProcess(stack));
  const [server, worker] = await Promise.all([startServer(), startWorkerProcess(stack)]);
  const { id, customer, requests, expectMirrored } = await kombo.connect('ATS', ['ats_jobs']);
  kombo.webhooks.url = `${balancer.url}/webhooks/kombo`;
  kombo.faults.delay(400, { when: isPost, times: Infinity });
  const [api, client] = [
    apiClient(balancer.url, API_KEY),
    new SynclineClient({ url: balancer.url, apiKey: API_KEY }),
  ];

  const [applied, failures] = [[], []];
  let isOver = false;
  async function repeat(step) {
    for (; !isOver; await sleep(30)) await step().catch((error) => failures.push(error.message));
  }
  async function apply() {
    const name = uniqueId('rolling');
    await client.apply(id, customer.idAt('ats_jobs', 0), applicationOf(name));
    applied.push(name);
  }
  const load = [
    ...[1, 2, 3].map(() => repeat(apply)),
    repeat(() => api.unified(id, 'ats/jobs')),
    repeat(async () => {
      customer.update('ats_jobs', customer.idAt('ats_jobs', 1), { name: uniqueId() });
      expect(await customer.sendDataChanged()).toBe(200);
    }),
  ];
  const afterMore = (count = applied.length) => eventually(() => applied.length >= count + 6);

  await afterMore();
  const next = await Promise.all([startServer(), startWorkerProcess(stack)]);
  const ended = await Promise.all([server.kill('SIGTERM'), worker.kill('SIGTERM')]);
  await afterMore();
  isOver = true;
  await Promise.all(load);

  expect(failures).toEqual([]);
  expect(ended.map(({ code }) => code)).toEqual([0, 0]);
  expect(complaintsIn(ended[0])).toEqual([]);
  const arrived = requests()
    .filter(isPost)
    .map(({ body }) => /rolling-\w+/.exec(body)[0]);
  expect(arrived.sort()).toEqual(applied.sort());
  await eventually(() => expectMirrored('ats_jobs'));
  await Promise.all([balancer.close(), ...next.map((started) => started.kill('SIGTERM'))]);
}, 240_000);

test('SIGTERM answers a request on a kept connection, finishes one whose caller has gone, and logs no fault', async () => {
  const server = await startServerProcess(stack);
  const blocker = new pg.Client(stack.env.DATABASE_URL);
  await blocker.connect();
  await blocker.query('begin; lock syncline.integrations');
  const [headers, leaving] = [{ 'x-api-key': API_KEY }, new AbortController()];
  const staying = fetch(`${server.url}/v1/integrations`, { headers });
  const gone = fetch(`${server.url}/v1/overview`, { headers, signal: leaving.signal }).catch(() => {});
  const waiting = "select from pg_locks where not granted and relation = 'syncline.integrations'::regclass";
  await eventually(async () => (await stack.query(waiting)).length >= 2);
  leaving.abort();
  await gone;

  server.signal('SIGTERM');
  await eventually(() =>
    fetch(`${server.url}/healthz`).then(
      () => false,
      () => true,
    ),
  );
  await blocker.end();
  const answer = await staying;
  expect([answer.status, answer.headers.get('connection')]).toEqual([200, 'close']);
  const ended = await server.ended;
  expect([ended.code, complaintsIn(ended)]).toEqual([0, []]);
});

test('a caller who would wait past the exit is told that its send is stored, and the send goes once', async () => {
  const [server] = await Promise.all([startServerProcess(stack), stack.startWorker()]);
  const { id, customer, requests } = await kombo.connect('ATS', ['ats_jobs']);
  const hold = kombo.faults.hold({ when: isPost });
  const apply = (url) =>
    new SynclineClient({ url, apiKey: API_KEY }).apply(
      id,
      customer.idAt('ats_jobs', 0),
      applicationOf('slow'),
    );
  const refused = apply(server.url).catch((error) => error);
  await hold.arrived;

  // It would exit with 1 if it took 24 s.
  const ended = await server.kill('SIGTERM');
  expect([ended.code, complaintsIn(ended)]).toEqual([0, []]);
  expect(await refused).toMatchObject({ status: 504, message: expect.stringMatching(/It is stored/) });
  hold.release();
  await apply(stack.url);
  expect(requests().filter(isPost)).toHaveLength(1);
});

test('SIGTERM also ends a server whose start waits for Postgres', async () => {
  const silent = createTcpServer((socket) => socket.on('error', () => {}).resume());
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  const DATABASE_URL = `postgres://syncline@127.0.0.1:${silent.address().port}/syncline`;
  const server = startCommand(['serve', '--port', '0'], { ...stack.env, DATABASE_URL });
  await once(silent, 'connection');
  // The attempt to connect would last 30 s.
  expect((await server.kill('SIGTERM')).stderr).toMatch('did not stop in time');
  silent.close();
});

test('each request has an id and a log line, which holds no secret and nothing personal', async () => {
  const [server] = await Promise.all([startServerProcess(stack), startWorkerProcess(stack)]);
  const { id } = await kombo.connect('HRIS', ['hris_employees']);
  const ask = async (path, headers = {}, init = {}) => {
    const answer = await fetch(server.url + path, { headers: { 'x-api-key': API_KEY, ...headers }, ...init });
    return answer.headers.get('x-request-id');
  };
  const ids = [
    await ask('/v1/hris/employees?work_emails=planted@example.com', {
      'x-integration-id': id,
      'x-request-id': 'mine-1',
    }),
    await ask('/v1/hris/employees', {
      'x-integration-id': 'planted@example.com',
      'x-request-id': 'planted name',
    }),
    await ask(`/v1/integrations/${id}/records/hris_employees/planted`),
    await ask('/job-exports/planted.xml'),
    await ask('/v1/integrations/planted', { 'x-api-key': 'planted', cookie: 'syncline_session=planted' }),
    await ask('/v1/keys', { 'content-type': 'application/json' }, { method: 'POST', body: '{"planted' }),
    await ask('/v1/%planted'),
  ];
  await ask('/healthz');
  const ended = await server.kill('SIGTERM');

  expect(ids[0]).toBe('mine-1');
  expect(new Set(ids).size).toBe(ids.length);
  expect(linesOf(ended).filter((line) => 'status' in line)).toMatchObject([
    {
      reqId: ids[0],
      method: 'GET',
      route: '/v1/hris/employees',
      status: 200,
      integration: id,
      caller: expect.any(String),
    },
    ...[404, 404, 404, 401, 400, 400].map((status, index) => ({
      reqId: ids[index + 1],
      status,
      ms: expect.any(Number),
    })),
  ]);
  expect(ended.stderr).not.toMatch(new RegExp(`planted|${API_KEY}|127\\.0\\.0\\.1"`));
});
