import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { afterEach, expect, test } from '@jest/globals';
import pg from 'pg';
import { SynclineClient } from '../../sdk/index.js';
import { apiClient } from '../support/api.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const MIB = 2 ** 20;

const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

/** Until it is released, each read of the audit log keeps a connection. */
async function blockActions(table = 'operator_actions') {
  const blocker = new pg.Client(stack.env.DATABASE_URL);
  await blocker.connect();
  await blocker.query(`begin; lock syncline.${table}`);
  let ended;
  const release = () => (ended ??= blocker.end());
  cleanUps.push(release);
  return release;
}
const slowRead = (id, key = API_KEY) =>
  fetch(`${stack.url}/v1/actions?integration_id=${id}`, { headers: { 'x-api-key': key } });

const metric = async (name) => {
  const text = await (await fetch(`${stack.url}/metrics`, { headers: { 'x-api-key': API_KEY } })).text();
  return Number(
    text
      .split('\n')
      .find((line) => line.startsWith(`${name} `))
      .split(' ')[1],
  );
};

const applicationOf = (name, bytes = 0) => ({
  candidate: { first_name: 'Test', last_name: 'Applicant', email_address: `${name}@example.com` },
  attachments: [
    {
      name: 'cv.pdf',
      content_type: 'application/pdf',
      type: 'CV',
      data: Buffer.alloc(bytes + 3, 'a').toString('base64'),
    },
  ],
});
const isPost = ({ method }) => method === 'POST';

test('past 100 requests for one integration a key gets 429, and its other integrations are served', async () => {
  const other = await kombo.connect('LMS', ['lms_users']);
  const release = await blockActions();
  const answered = [];
  const reads = Array.from({ length: 200 }, () => slowRead('noisy').then((answer) => answered.push(answer)));
  await eventually(() => answered.length === 100);
  expect(new Set(answered.map(({ status, headers }) => `${status} ${headers.get('retry-after')}`))).toEqual(
    new Set(['429 1']),
  );
  expect((await answered[0].json()).error).toMatchObject({
    code: 'PLATFORM.CONCURRENCY_LIMIT_EXCEEDED',
    message: expect.stringMatching(/100 requests under way.*Retry-After/),
  });
  expect(await metric('syncline_requests_refused_total{lane="read"}')).toBe(100);
  expect(await metric('syncline_requests_waiting{lane="read"}')).toBe(98);
  await other.expectMirrored('lms_users');

  await release();
  await Promise.all(reads);
  expect(answered.filter(({ status }) => status === 200)).toHaveLength(100);
  expect((await slowRead('noisy')).status).toBe(200);
});

test('reads that hang, for any number of integrations, hold up no probe, webhook, sync or write', async () => {
  const { id, customer } = await kombo.connect('ATS', ['ats_jobs']);
  const release = await blockActions();
  const reads = Array.from({ length: 60 }, (_, index) => slowRead(`noisy-${index}`));
  const blocked =
    "select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'";
  await eventually(async () => (await stack.query(blocked)).length === 4);

  expect((await fetch(`${stack.url}/readyz`)).status).toBe(200);
  customer.add('ats_jobs');
  expect(await customer.sendDataChanged()).toBe(200);
  await eventually(async () => (await stack.events(id, 'workflow_data_change')).length === 1);
  const client = new SynclineClient({ url: stack.url, apiKey: API_KEY });
  await client.apply(id, customer.idAt('ats_jobs', 0), applicationOf(uniqueId()));
  expect(await stack.query(blocked)).toHaveLength(4);
  await release();
  expect(new Set((await Promise.all(reads)).map(({ status }) => status))).toEqual(new Set([200]));
});

test('one key at its limit for an integration does not use up the share of another', async () => {
  const { key } = await stack.api.call('POST', '/v1/keys', { name: uniqueId() });
  const release = await blockActions();
  let refused = 0;
  const reads = Array.from({ length: 110 }, () =>
    slowRead('shared', key).then(({ status }) => (refused += status === 429)),
  );
  await eventually(() => refused === 10);
  const own = slowRead('shared');
  await eventually(async () => (await metric('syncline_requests_waiting{lane="read"}')) === 99);
  await release();
  expect((await own).status).toBe(200);
  await Promise.all(reads);
});

test('a key has one share, whichever header brings it', async () => {
  const release = await blockActions();
  const reads = Array.from({ length: 100 }, () => slowRead('spelt'));
  await eventually(async () => (await metric('syncline_requests_waiting{lane="read"}')) === 98);
  const headers = { authorization: `bearer ${API_KEY}`, cookie: 'syncline_session=old' };
  expect((await fetch(`${stack.url}/v1/actions?integration_id=spelt`, { headers })).status).toBe(429);
  await release();
  await Promise.all(reads);
});

test('/readyz passes while all three lanes hang', async () => {
  const release = await blockActions('integrations');
  const requests = Array.from({ length: 6 }, (_, index) => [
    stack.api.request('GET', `/v1/integrations/hung-${index}`),
    stack.api.request('POST', `/v1/integrations/hung-${index}/pause`),
    stack.api.request('POST', `/webhooks/kombo/hung-${index}`, {}),
  ]).flat();
  const blocked = "select from pg_locks where not granted and relation = 'syncline.integrations'::regclass";
  await eventually(async () => (await stack.query(blocked)).length >= 9);
  expect((await fetch(`${stack.url}/readyz`)).status).toBe(200);
  await release();
  await Promise.all(requests);
});

test('2,000 webhooks of one customer, 200 at once, are all taken, and no change is missed', async () => {
  const noisy = await kombo.connect('LMS', ['lms_users']);
  const statuses = new Set();
  let left = 2000;
  async function send() {
    while (left-- > 0) {
      if (left % 100 === 0) noisy.customer.add('lms_users');
      statuses.add(await noisy.customer.sendDataChanged(['lms_users']));
    }
  }
  await Promise.all(Array.from({ length: 200 }, send));
  expect(statuses).toEqual(new Set([200]));
  await eventually(async () => expect(await stack.api.differences(noisy.id)).toHaveLength(20));
  await noisy.expectMirrored('lms_users');
});

/** Declares a body, and sends only its first byte. */
async function stall(path, id, bytes) {
  const headers = { 'x-api-key': API_KEY, 'x-integration-id': id, 'content-type': 'application/json' };
  const request = httpRequest(stack.url + path, {
    method: 'POST',
    agent: false,
    headers: bytes ? { ...headers, 'content-length': bytes } : headers,
  });
  request.on('error', () => {}).write('{');
  cleanUps.push(() => request.destroy());
  await once(request, 'socket');
  return request;
}

test("bodies past a customer's budget wait unread and then get 429, while another customer's go through", async () => {
  const [noisy, other] = [await kombo.connect('ATS', ['ats_jobs']), await kombo.connect('ATS', ['ats_jobs'])];
  const pathOf = ({ customer }) => `/v1/ats/jobs/${customer.idAt('ats_jobs', 0)}/applications`;
  const apply = (to) =>
    stack.api.request('POST', pathOf(to), applicationOf(uniqueId(), MIB), { 'x-integration-id': to.id });
  // One without a length counts as the most that its route takes.
  const stalled = await Promise.all(
    [undefined, undefined].map((bytes) => stall(pathOf(noisy), noisy.id, bytes)),
  );
  await eventually(async () => (await metric('syncline_requests_waiting{lane="write"}')) === 1);

  const waiting = apply(noisy);
  expect((await apply(other)).status).toBe(200);
  expect(await waiting).toMatchObject({ status: 429, text: expect.stringMatching(/no room for a body/) });
  expect(noisy.requests().filter(isPost)).toEqual([]);

  for (const request of stalled) request.destroy();
  expect((await apply(noisy)).status).toBe(200);
});

test('a small body of unknown length holds no room once it is read', async () => {
  const { id, customer, isTheirs } = await kombo.connect('ATS', ['ats_jobs']);
  const hold = kombo.faults.hold({ when: (request) => isTheirs(request) && isPost(request) });
  const post = () =>
    fetch(`${stack.url}/v1/proxy/${id}/ats/jobs/${customer.idAt('ats_jobs', 0)}/applications`, {
      method: 'POST',
      headers: { 'x-api-key': API_KEY, 'content-type': 'application/json' },
      body: new Blob([JSON.stringify(applicationOf(uniqueId()))]).stream(),
      duplex: 'half',
    });
  const slow = post();
  await hold.arrived;
  expect((await post()).status).toBe(200);
  hold.release();
  expect((await slow).status).toBe(200);
});

test('a file of unknown length arrives whole', async () => {
  const id = uniqueId();
  await stack.api.call('POST', '/v1/integrations', { id, provider: 'feed' });
  const rows = Array.from({ length: 40 }, (_, index) => `${index},${'a'.repeat(4000)}\n`);
  const answer = await fetch(`${stack.url}/v1/integrations/${id}/file?name=staff.csv`, {
    method: 'PUT',
    headers: { 'x-api-key': API_KEY, 'content-type': 'text/csv' },
    body: new Blob(['id,name\n', ...rows]).stream(),
    duplex: 'half',
  });
  expect(answer.status).toBe(200);
  await eventually(async () => (await stack.api.records(id, 'rows')).length === 40);
});

test('a body that stalls loses its connection, however small it is', async () => {
  const request = await stall('/v1/endpoints', 'any', 100);
  expect((await once(request, 'error'))[0].code).toBe('ECONNRESET');
});

test('a caller without a key gets no room for a body', async () => {
  const { id, customer } = await kombo.connect('ATS', ['ats_jobs']);
  const path = `/v1/ats/jobs/${customer.idAt('ats_jobs', 0)}/applications`;
  await Promise.all([1, 2].map(() => stall(path, id, 15 * MIB)));
  const stranger = apiClient(stack.url, 'wrong');
  const answer = await stranger.request('POST', path, applicationOf('x', MIB), { 'x-integration-id': id });
  expect(answer.status).toBe(401);
});

test('callers who wait for their sends hold no connection and no room, and the SDK gets all 130 through once', async () => {
  const { id, customer, requests, isTheirs } = await kombo.connect('ATS', ['ats_jobs']);
  const hold = kombo.faults.hold({
    when: (request) => isTheirs(request) && isPost(request),
    times: Infinity,
  });
  const client = new SynclineClient({ url: stack.url, apiKey: API_KEY });
  const refusedBefore = await metric('syncline_requests_refused_total{lane="write"}');
  // Together they are more than the customer's budget for bodies.
  const apply = (index) =>
    client
      .apply(id, customer.idAt('ats_jobs', 0), applicationOf(`burst-${index}`, 150_000))
      .catch((error) => (error.status === 504 ? apply(index) : Promise.reject(error)));
  const sent = Array.from({ length: 130 }, (_, index) => apply(index));
  await eventually(
    async () =>
      (await stack.query('select from syncline.writes where integration_id = $1', [id])).length >= 100,
  );
  await eventually(
    async () => (await metric('syncline_requests_refused_total{lane="write"}')) > refusedBefore,
  );
  const held = `select from pg_stat_activity where datname = current_database() and state <> 'idle' and xact_start < now() - interval '1 s'`;
  await eventually(async () => (await stack.query(held)).length === 0);

  const impatient = new SynclineClient({ url: stack.url, apiKey: API_KEY, maxRetryWaitMs: 0 });
  await expect(
    impatient.apply(id, customer.idAt('ats_jobs', 0), applicationOf('late')),
  ).rejects.toMatchObject({ status: 429 });

  hold.release();
  await Promise.all(sent);
  const arrived = requests()
    .filter(isPost)
    .map(({ body }) => /burst-\d+/.exec(body)[0]);
  expect([arrived.length, new Set(arrived).size]).toEqual([130, 130]);
});
