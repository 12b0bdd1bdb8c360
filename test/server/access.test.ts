import { describe, expect, test } from '@jest/globals';
import { Realtime } from '../../client/index.js';
import { readModelStates, saveModelStates } from '../../store/sync/model-states.js';
import { examine } from '../../workers/doctor/examine.js';
import { readConfig } from '../../workers/config.js';
import { ensureHousekeeping } from '../../workers/namespace.js';
import { startServer } from '../../workers/server.js';
import { openServices } from '../../workers/services.js';
import { apiClient } from '../support/api.js';
import { uniqueId } from '../support/basics.js';
import { logAdditions, range } from '../support/events.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const { api } = stack;

const newKey = (options = {}) => api.call('POST', '/v1/keys', { name: uniqueId(), ...options });
const statusOf = async (path, init = {}, url = stack.url) => (await fetch(url + path, init)).status;
const signIn = (body, url = stack.url) =>
  fetch(`${url}/v1/session`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
const cookieOf = (response) => response.headers.get('set-cookie').split(';')[0];

/** Another server process, as far as settings and memory go. */
async function withServer(env, work) {
  const services = await openServices(readConfig({ ...stack.env, ...env }));
  const server = await startServer(services, { host: '127.0.0.1', port: 0 });
  try {
    await work(server.url);
  } finally {
    await server.stop();
    await services.stop();
  }
}

describe('a named key', () => {
  test('is stored hashed, and a read-only one changes nothing', async () => {
    const { key } = await newKey({ read_only: true });
    const reader = apiClient(stack.url, key);
    expect((await reader.request('GET', '/v1/integrations')).status).toBe(200);
    expect(await reader.request('POST', '/v1/keys', { name: 'mine' })).toMatchObject({
      status: 403,
      text: expect.stringMatching(/read-only/),
    });
    expect(
      JSON.stringify([await stack.query('select * from syncline.api_keys'), await api.all('/v1/keys')]),
    ).not.toContain(key.slice(3));

    const { path } = await reader.call('POST', '/v1/session/link');
    expect((await (await signIn({ code: path.split('=')[1] })).json()).data).toMatchObject({
      read_only: true,
    });
  });

  test('takes its sessions and sockets with it when it is revoked', async () => {
    const { key, name } = await newKey();
    const cookie = cookieOf(await signIn({ api_key: key }));
    const realtime = new Realtime({ url: stack.url, apiKey: key });
    await realtime.connect();
    const dropped = new Promise((resolve) => realtime.onConnection(resolve));

    await api.call('DELETE', `/v1/keys/${name}`);
    expect(await statusOf('/v1/integrations', { headers: { 'x-api-key': key } })).toBe(401);
    expect(await statusOf('/v1/integrations', { headers: { cookie } })).toBe(401);
    expect(await dropped).toBe(false);
    await realtime.close();
  });
});

describe('a session', () => {
  test("serves only the console's own requests, and ends at sign-out", async () => {
    const response = await signIn({ api_key: API_KEY });
    expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
    const cookie = cookieOf(response);
    const fromConsole = { cookie, 'x-syncline-console': '1' };

    expect(await statusOf('/v1/integrations', { headers: { cookie } })).toBe(200);
    expect(await statusOf('/v1/integrations', { headers: { cookie, 'sec-fetch-site': 'same-site' } })).toBe(
      403,
    );
    expect(await statusOf('/v1/session/link', { method: 'POST', headers: { cookie } })).toBe(403);
    await withServer({ SYNCLINE_API_KEY: 'changed' }, async (url) =>
      expect(await statusOf('/v1/session', { headers: { cookie } }, url)).toBe(401),
    );
    expect(await statusOf('/v1/session', { method: 'DELETE', headers: fromConsole })).toBe(200);
    expect(await statusOf('/v1/integrations', { headers: { cookie } })).toBe(401);
  });

  test('opens by a link once', async () => {
    const code = (await api.call('POST', '/v1/session/link')).path.split('=')[1];
    expect(await statusOf('/v1/session', { headers: { cookie: `syncline_session=${code}` } })).toBe(401);
    const responses = await Promise.all([signIn({ code }), signIn({ code })]);
    expect(responses.map(({ status }) => status).sort()).toEqual([200, 401]);
  });
});

test('guessing is cut off, but one stale key locks out no one', async () => {
  await withServer({}, async (url) => {
    for (const guess of range(10)) expect((await signIn({ api_key: guess }, url)).status).toBe(401);
    const refused = await signIn({ api_key: API_KEY }, url);
    expect([refused.status, refused.headers.has('retry-after')]).toEqual([429, true]);

    const withKey = (key) => statusOf('/v1/integrations', { headers: { 'x-api-key': key } }, url);
    await Promise.all(range(50).map(() => withKey('stale')));
    expect(await withKey(API_KEY)).toBe(200);
    await Promise.all(range(30).map(withKey));
    expect(await withKey(API_KEY)).toBe(429);
  });
});

test('a body over the limit is refused', async () => {
  const { status, text } = await api.request('POST', '/v1/integrations', { label: 'x'.repeat(2 ** 20) });
  expect([status, text]).toEqual([413, expect.stringMatching(/size limit/)]);
});

test('the API reference is served', async () => {
  expect(await (await fetch(`${stack.url}/docs`)).text()).toContain('<title>Syncline API</title>');
  expect(await statusOf('/docs/static/swagger-ui-bundle.js')).toBe(200);
});

test('metrics show freshness, outcomes and lag', async () => {
  const { id } = await kombo.connect('LMS', ['lms_users']);
  const endpoint = await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: (await startReceiver(() => 410)).url,
  });
  await logAdditions(stack, id, ['a']);
  await stack.query("update syncline.events set created_at = now() - interval '100 s'");

  const text = await (await fetch(`${stack.url}/metrics`, { headers: { 'x-api-key': API_KEY } })).text();
  expect(text).toMatch(
    new RegExp(`^syncline_sync_age_seconds{integration="${id}",provider="kombo"} [\\d.]+$`, 'm'),
  );
  expect(text).toMatch(new RegExp(`^syncline_delivery_lag_seconds{endpoint="${endpoint.id}"} 1\\d\\d`, 'm'));
  expect(text).toContain('syncline_runs_last_hour{provider="kombo",status="SUCCEEDED"} 1');
});

test('only the endpoint that an event waits for has a lag', async () => {
  const { url } = await startReceiver(() => 410);
  const [waiting, other] = [uniqueId(), uniqueId()];
  await logAdditions(stack, other, ['earlier']);
  const endpoints = {};
  for (const source of [waiting, other])
    endpoints[source] = await api.call('POST', '/v1/endpoints', {
      type: 'webhook',
      url,
      integrations: [source],
    });
  await logAdditions(stack, waiting, ['a']);
  await stack.query("update syncline.events set created_at = now() - interval '100 s'");

  const text = await (await fetch(`${stack.url}/metrics`, { headers: { 'x-api-key': API_KEY } })).text();
  expect(text).toMatch(new RegExp(`lag_seconds{endpoint="${endpoints[waiting].id}"} 1\\d\\d`));
  expect(text).toContain(`lag_seconds{endpoint="${endpoints[other].id}"} 0\n`);
});

test('the overview shows each change at once, though it remembers what it has read', async () => {
  const { id, customer } = await kombo.connect('LMS', ['lms_users']);
  const shown = async () => (await api.call('GET', `/v1/overview?search=${id}`)).results;
  const [before] = await shown();
  expect([before.state, before.changes.at(-1)]).toEqual(['IDLE', 0]);

  customer.update('lms_users', customer.idAt('lms_users', 0), { first_name: 'Edited' });
  await api.sync(id);
  const [synced] = await shown();
  expect([synced.synced_at > before.synced_at, synced.changes.at(-1)]).toEqual([true, 1]);

  await stack.stopWorker();
  await api.call('PATCH', `/v1/integrations/${id}`, {
    label: 'Renamed',
    models: ['lms_users', 'lms_courses'],
  });
  expect(await shown()).toMatchObject([{ label: 'Renamed', synced_at: null }]);
  await api.call('POST', `/v1/integrations/${id}/pause`);
  expect(await shown()).toMatchObject([{ state: 'PAUSED' }]);
  await stack.client.integrations.remove(id, { waitMs: 0 });
  expect(await shown()).toEqual([]);
  await stack.startWorker();
});

test("metrics and the overview still answer when a provider's message holds a NUL", async () => {
  const { id } = await kombo.connect('LMS', ['lms_users', 'lms_courses']);
  const [first] = await readModelStates(stack.services.db, { id, config: { models: ['lms_courses'] } });
  const problem = { kind: 'rejected', reason: 'No\0 \ud800 \\u0041', action: 'Ask them.' };
  await saveModelStates(stack.services.db, id, [{ ...first, problem }]);

  const text = await (await fetch(`${stack.url}/metrics`, { headers: { 'x-api-key': API_KEY } })).text();
  expect(text).toContain(`syncline_sync_age_seconds{integration="${id}"`);
  expect((await stack.api.call('GET', `/v1/overview?search=${id}`)).results).toMatchObject([
    {
      state: 'NEEDS_ATTENTION',
      problem: { reason: 'No\ufffd \ufffd \\u0041' },
      synced_at: expect.any(String),
    },
  ]);
});

test('doctor names what is wrong, and skips what depends on it', async () => {
  const findings = async (env) =>
    Object.fromEntries(
      (await examine({ ...stack.env, ...env })).map(({ check, status, detail }) => [
        check,
        `${status}: ${detail}`,
      ]),
    );
  await kombo.connect('LMS', ['lms_users']);
  expect(await findings({ SYNCLINE_ENCRYPTION_KEY: 'some-other-encryption-key' })).toMatchObject({
    'Encryption key': expect.stringMatching(/^failed: .*under another key. Restore it/),
    Housekeeping: expect.stringMatching(/^failed: .*Start a worker/),
    Workers: expect.stringMatching(/^ok/),
  });
  await ensureHousekeeping(stack.temporal);
  expect(await findings({ DATABASE_URL: `${stack.env.DATABASE_URL}_missing` })).toMatchObject({
    Postgres: expect.stringMatching(/^failed: .*does not exist/),
    Integrations: 'skipped: needs Migrations',
    Housekeeping: 'ok: scheduled',
  });
});

test('after a rotation the new encryption key alone opens everything', async () => {
  const { id } = await kombo.connect('LMS', ['lms_users']);
  const receiver = await startReceiver();
  const endpoint = await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url });
  const [oldPrefix] = stack.services.vault.prefixes;
  const rotated = { SYNCLINE_ENCRYPTION_KEY: 'the-next-encryption-key' };

  await withServer(rotated, async (url) => {
    const { resealed, unreadable } = await apiClient(url, API_KEY).call('POST', '/v1/encryption/reseal');
    expect([resealed, unreadable >= 2]).toEqual([0, true]);
  });
  await withServer(
    { ...rotated, SYNCLINE_OTHER_ENCRYPTION_KEYS: stack.env.SYNCLINE_ENCRYPTION_KEY },
    async (url) => {
      expect(await apiClient(url, API_KEY).call('POST', '/v1/encryption/reseal')).toMatchObject({
        stale: 0,
        unreadable: 0,
      });
    },
  );
  await withServer(rotated, async (url) => {
    const after = apiClient(url, API_KEY);
    expect(await after.call('POST', `/v1/endpoints/${endpoint.id}/test`)).toMatchObject({
      outcome: 'delivered',
    });
    expect(await after.call('PATCH', `/v1/integrations/${id}`, { label: 'Opened' })).toMatchObject({
      label: 'Opened',
    });
  });
  const [{ dump }] = await stack.query("select schema_to_xml('syncline', false, false, '')::text as dump");
  expect([dump.includes(id), dump.includes(oldPrefix)]).toEqual([true, false]);
});
