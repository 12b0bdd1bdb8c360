import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { createClock, startServer } from '../../sandbox/kit/index.js';
import { defineProvider, inOnePage, z } from '../../connectors/index.js';
import { uniqueId } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { useUnified } from '../support/unified.js';

const stack = useStack();
const { connect, prepare } = useProviders(stack);
const { register, settled } = useUnified(stack);
const { api } = stack;

async function keyFor(...integrations) {
  const { key } = await api.call('POST', '/v1/keys', { name: uniqueId(), integrations });
  return async (path) => (await fetch(stack.url + path, { headers: { 'x-api-key': key } })).status;
}

test("a reconnect link refuses another company's key, even where the ids are alike", async () => {
  const companies = { a: 'Ann', a2: 'Ann', b: 'Bob' };
  const server = await startServer(
    ({ headers }) => ({ status: 200, body: [{ id: 1, name: companies[headers['x-key']] }] }),
    createClock(),
  );
  const provider = register(
    defineProvider({
      name: 'own',
      title: 'Own',
      credentials: z.strictObject({ key: z.string() }),
      settings: z.strictObject({}),
      baseUrl: () => server.url,
      headers: ({ credentials }) => ({ 'x-key': credentials.key }),
      models: { staff: { fetchPage: inOnePage(({ api }) => api.json({ path: '/' }, z.array(z.unknown()))) } },
    }),
  );
  const id = uniqueId();
  await api.add({ id, provider, credentials: { key: 'a' } });
  const { link } = await api.call('POST', `/v1/integrations/${id}/relink`, {});
  const headers = { 'x-connect-link': link.split('#')[1], 'content-type': 'application/json' };
  const enter = (key) =>
    fetch(`${stack.url}/v1/link/credentials`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ provider, credentials: { key } }),
    });
  expect(await (await enter('b')).text()).toContain('another account');
  expect((await fetch(`${stack.url}/v1/integrations/${id}/jobs`, { headers })).status).toBe(404);
  expect((await enter('a2')).status).toBe(200);
  await api.call('PATCH', `/v1/integrations/${id}`, { keep_fields: { staff: [] } });
  await settled(id);
  expect(await (await enter('b')).text()).toContain('could not be checked');
  await server.close();
});

test.each(['lever', 'greenhouse', 'ashby'])(
  'an operator moves %s to another account only on purpose, which leaves nothing of the first',
  async (provider) => {
    const first = await connect(provider);
    const { body, subject } = await prepare(provider, {}, { seed: uniqueId() });
    const patch = { credentials: body.credentials, settings: body.settings };
    await expect(api.call('PATCH', `/v1/integrations/${first.id}`, patch)).rejects.toThrow('move_account');
    await api.call('PATCH', `/v1/integrations/${first.id}`, { ...patch, move_account: true });
    expect(await settled(first.id)).toMatchObject({ status: 'SUCCEEDED', held: 0 });
    expect(await first.mirroredIds(subject.model)).toEqual(
      subject
        .list()
        .map(({ id }) => String(id))
        .sort(),
    );
    expect(await first.unified('ats/candidates')).toHaveLength(subject.list().length);
  },
  60_000,
);

test('the proxy is refused to a confined key wherever a credential is shared', async () => {
  const [kadoa, lever] = [await connect('kadoa'), await connect('lever')];
  await api.add({ ...lever.body, id: uniqueId() });
  const statusOf = await keyFor(kadoa.id, lever.id);
  expect(await statusOf(`/v1/proxy/${kadoa.id}/v4/workflows`)).toBe(403);
  expect(await statusOf(`/v1/proxy/${lever.id}/stages`)).toBe(403);
  const own = await connect('lever', {}, { apiKey: uniqueId() });
  expect(await (await keyFor(own.id))(`/v1/proxy/${own.id}/stages`)).toBe(200);
});

test("a key does not open a later integration of its own one's id", async () => {
  const [gone, other] = [await connect('feed'), await connect('feed')];
  const [only, both] = [await keyFor(gone.id), await keyFor(gone.id, other.id)];
  await api.call('DELETE', `/v1/integrations/${gone.id}`);
  await api.add({ ...(await prepare('feed')).body, id: gone.id });
  expect((await api.show(gone.id)).id).toBe(gone.id);
  const paths = [gone.id, other.id].map((id) => `/v1/integrations/${id}`);
  expect([await only(paths[0]), await both(paths[0]), await both(paths[1])]).toEqual([401, 404, 200]);
});

test('the upgrade takes from a key the integrations that were removed after it was made', async () => {
  const [early, reused, kept] = [uniqueId(), uniqueId(), uniqueId()];
  const noteRemoval = (id) =>
    stack.query(
      "insert into syncline.operator_actions (key_name, action, route, integration_id) values ('k', 'Erase', 'DELETE /v1/integrations/:id', $1)",
      [id],
    );
  await noteRemoval(early);
  const names = [];
  for (const integrations of [[reused], [early, reused, kept]])
    names.push((await api.call('POST', '/v1/keys', { name: uniqueId(), integrations })).name);
  await noteRemoval(reused);
  const migration = readFileSync('store/migrations/0017_privacy.sql', 'utf8');
  await stack.query(migration.slice(migration.indexOf('with stale')));
  const keys = (await api.call('GET', '/v1/keys')).results.filter(({ name }) => names.includes(name));
  expect(keys).toMatchObject([
    { revoked_at: expect.any(String) },
    { integrations: [early, kept], revoked_at: null },
  ]);
});
