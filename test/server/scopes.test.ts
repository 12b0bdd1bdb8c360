import { describe, expect, test } from '@jest/globals';
import Fastify from 'fastify';
import { Realtime } from '../../client/index.js';
import { requireAccess } from '../../server/access/require-access.js';
import { useApply } from '../support/ai-apply.js';
import { apiClient } from '../support/api.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack();
const providers = useProviders(stack);
const apply = useApply(stack);
const { api } = stack;
const SOME_UUID = '00000000-0000-4000-8000-000000000000';

async function keyWith(rights, name = uniqueId('key')) {
  const { key } = await api.call('POST', '/v1/keys', { name, ...rights });
  return { ...apiClient(stack.url, key), key, name };
}

/** Every route of the reference, with whether it says that it takes a key. */
async function routes(integrationId) {
  const { paths } = (await api.request('GET', '/openapi.json')).body;
  return Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { security }]) => {
      const url = path
        .replace(/(?<=\/(integrations|proxy)\/)\{id\}/, integrationId)
        .replace(/\{[^}]*\}/g, SOME_UUID);
      return {
        name: `${method.toUpperCase()} ${path}`,
        method: method.toUpperCase(),
        url,
        takesKey: security?.length !== 0,
      };
    }),
  );
}

/** The names of the routes that a key gets past the guard of. */
async function openTo(key, integrationId) {
  const open = [];
  for (const { name, method, url } of (await routes(integrationId)).filter(({ takesKey }) => takesKey)) {
    const { status, text } = await key
      .request(method, url, undefined, { 'x-integration-id': integrationId })
      .catch(() => ({ status: 200 }));
    if (status !== 403 && !(status === 404 && text.includes(`No integration has the id \\"${integrationId}`)))
      open.push(name);
  }
  return open.sort();
}

const FOR_ANY_KEY = [
  'DELETE /v1/session',
  'GET /v1/check-api-key',
  'GET /v1/providers',
  'GET /v1/session',
  'GET /v1/tools/{category}',
  'POST /v1/session/link',
];

async function applyTo({ unified, headers }, first_name) {
  const job = (await unified('ats/jobs?statuses=OPEN&visibilities=PUBLIC')).find(
    ({ confidential }) => !confidential,
  );
  const candidate = { first_name, last_name: 'Applicant', email_address: `${uniqueId()}@example.com` };
  return {
    job,
    candidate,
    answer: await api.request('POST', `/v1/ats/jobs/${job.id}/applications`, { candidate }, headers),
  };
}

test('a route that declares no scope stops the server from starting', async () => {
  const app = Fastify();
  requireAccess(app, {});
  app.get('/forgotten', () => 'secret');
  await expect(app.ready()).rejects.toThrow('GET /forgotten declares no scope');
});

// The tests below leave these out, so a route that is opened by mistake would escape them all.
test('only these routes take no key', async () => {
  const open = (await routes('acme')).filter(({ takesKey }) => !takesKey).map(({ name }) => name);
  expect(open.sort()).toEqual([
    'GET /healthz',
    'GET /oauth/callback',
    'GET /readyz',
    'GET /v1/session/methods',
    'POST /api/v1/events/ack',
    'POST /v1/session',
    'POST /webhooks/{provider}',
    'POST /webhooks/{provider}/{id}',
  ]);
});

describe('scopes', () => {
  test("Prometheus's key opens the metrics, and no data", async () => {
    expect(await openTo(await keyWith({ scopes: ['metrics'] }), 'acme')).toEqual(
      [...FOR_ANY_KEY, 'GET /metrics'].sort(),
    );
  });

  test('each opens its own routes, and admin all', async () => {
    const { id } = await providers.connect('lever', { models: ['stages'] });
    const requests = {
      read: ['GET', `/v1/integrations/${id}/records/stages`],
      write: ['POST', `/v1/integrations/${id}/sync`],
      proxy: ['GET', `/v1/proxy/${id}/stages`],
      qa: ['GET', '/v1/ai-apply/qa'],
      admin: ['GET', '/v1/keys'],
    };
    for (const scope of Object.keys(requests)) {
      const key = await keyWith({ scopes: [scope] });
      const allowed = [];
      for (const [name, request] of Object.entries(requests))
        if ((await key.request(...request)).status === 200) allowed.push(name);
      expect(allowed).toEqual(scope === 'admin' ? Object.keys(requests) : [scope]);
    }
  });

  test('a read-only key without scopes reads all, as it did', async () => {
    const { id } = await providers.connect('lever', { models: ['stages'] });
    const key = await keyWith({ read_only: true });
    const statuses = [`/v1/proxy/${id}/stages`, '/v1/ai-apply/qa', '/v1/keys'].map(
      async (url) => (await key.request('GET', url)).status,
    );
    expect([
      ...(await Promise.all(statuses)),
      (await key.request('POST', `/v1/integrations/${id}/sync`)).status,
    ]).toEqual([200, 200, 200, 403]);
  });
});

describe('a key for one customer', () => {
  test("gets past no route of another's, nor any that is about all", async () => {
    const key = await keyWith({ integrations: ['mine'] });
    const filtered = [
      'GET /v1/actions',
      'GET /v1/decisions',
      'GET /v1/history',
      'GET /v1/integrations',
      'GET /v1/overview',
      'GET /v1/jobs',
      'GET /v1/job-exports',
      'POST /v1/job-exports',
      'DELETE /v1/job-exports/{id}',
      'GET /v1/writes',
      'GET /v1/writes/{id}',
      'POST /v1/writes/{id}/resolve',
      'GET /v4/changes',
      'GET /v4/changes/{changeId}',
      'POST /v4/oauth2/token',
    ];
    expect(await openTo(key, 'acme')).toEqual([...FOR_ANY_KEY, ...filtered].sort());
    expect(
      (await key.request('GET', '/v1/endpoints', undefined, { 'x-integration-id': 'mine' })).status,
    ).toBe(403);
  });

  test('sees only its own in lists, changes, writes and on the socket', async () => {
    const [mine, theirs] = [await providers.connect('ashby'), await providers.connect('ashby')];
    const key = await keyWith({ integrations: [mine.id] });
    const realtime = new Realtime({ url: stack.url, apiKey: key.key });
    const heard = [];
    realtime.onEvent((event) => heard.push(event));
    await realtime.connect();
    for (const customer of [theirs, mine]) {
      await applyTo(customer, 'Test');
      await api.sync(customer.id);
    }
    await eventually(() => heard.some(({ type }) => type === 'workflow_data_change'));
    await realtime.close();

    const answers = [JSON.stringify(heard)];
    for (const url of [
      '/v1/integrations',
      '/v1/overview',
      '/v1/history',
      '/v1/writes',
      '/v1/actions',
      '/v4/changes',
      `/v4/changes?workflowIds=${theirs.id},${mine.id}`,
    ])
      answers.push((await key.request('GET', url)).text);
    for (const text of answers)
      expect([text.includes(mine.id), text.includes(theirs.id)]).toEqual([true, false]);
    expect((await key.call('GET', `/v4/changes?workflowIds=${theirs.id}`)).changes).toEqual([]);

    const [write] = await api.all(`/v1/integrations/${theirs.id}/writes`);
    const [change] = (await api.call('GET', `/v4/changes?workflowIds=${theirs.id}`)).changes;
    for (const url of [
      `/v1/writes/${write.id}`,
      `/v4/changes/${change.id}`,
      `/v1/history?integration_id=${theirs.id}`,
    ])
      expect((await key.request('GET', url)).status).toBe(404);
    expect((await key.request('POST', `/v1/writes/${write.id}/resolve`, { decision: 'failed' })).status).toBe(
      404,
    );
  });

  test("cannot turn Kombo's shared key on another customer", async () => {
    const { id } = await providers.connect('kombo');
    const key = await keyWith({ integrations: [id] });
    expect(
      (await key.request('PATCH', `/v1/integrations/${id}`, { settings: { integration_id: 'other' } }))
        .status,
    ).toBe(403);
    expect((await key.request('GET', `/v1/proxy/${id}/integrations/other`)).status).toBe(403);
  });
});

test("operators' actions are recorded with their key; reads, refusals and a product's writes are not", async () => {
  const customer = await providers.connect('ashby');
  const { application } = await apply.inQa();
  const support = await keyWith({ scopes: ['read', 'write', 'qa'] });
  await applyTo(customer, 'Test');
  await support.call('POST', `/v1/integrations/${customer.id}/pause`);
  await support.call('GET', `/v1/integrations/${customer.id}`);
  await support.request('DELETE', `/v1/integrations/${customer.id}`);
  await support.call('POST', `/v1/ai-apply/qa/${application.id}/fail`, {});
  expect(await api.all(`/v1/actions?integration_id=${customer.id}`)).toMatchObject([
    { key_name: support.name, route: 'POST /v1/integrations/:id/pause' },
    { key_name: 'SYNCLINE_API_KEY', action: 'Connect a customer' },
  ]);
  expect(await api.all(`/v1/actions?subject=${application.id}`)).toMatchObject([{ key_name: support.name }]);
});

describe("support's search", () => {
  test('finds a failed write by its candidate or job, until their fields are omitted', async () => {
    const customer = await providers.connect('lever');
    customer.sandbox.faults.reply(
      { status: 400, body: { message: 'No' } },
      { when: ({ method }) => method === 'POST' },
    );
    const { job, candidate } = await applyTo(customer, 'Zoë');
    const about = {
      candidate_name: 'Zoë Applicant',
      candidate_email: candidate.email_address,
      job_name: job.name,
    };
    for (const search of ['applicant ZOE', candidate.email_address, `zoë ${job.name}`])
      expect(await api.all(`/v1/writes?search=${encodeURIComponent(search)}`)).toMatchObject([
        { status: 'FAILED', about },
      ]);
    expect(JSON.stringify(await stack.query('select * from syncline.writes'))).not.toContain(
      candidate.email_address,
    );

    await api.call('PATCH', `/v1/integrations/${customer.id}`, { omit_fields: ['emails'] });
    await eventually(async () =>
      expect(await api.all(`/v1/writes?search=${candidate.email_address}`)).toEqual([]),
    );
  });

  test('names the candidate of a write to an application', async () => {
    const { id, unified, headers } = await providers.connect('ashby');
    const [application] = await unified('ats/applications?outcomes=PENDING');
    await api.call(
      'POST',
      `/v1/ats/applications/${application.id}/notes`,
      { content: 'Hi', content_type: 'PLAIN_TEXT' },
      headers,
    );
    expect(await api.all(`/v1/integrations/${id}/writes`)).toMatchObject([
      {
        about: {
          candidate_name: expect.stringContaining(application.candidate.last_name),
          job_name: application.job.name,
        },
      },
    ]);
  });

  test('finds applications and postings of AI Apply', async () => {
    const { application, posting, job } = await apply.inQa();
    expect(await api.all(`/v1/ai-apply/applications?search=QUILLFEATHER ${job.id}`)).toMatchObject([
      { id: application.id },
    ]);
    expect(await api.all(`/v1/ai-apply/postings?search=acme ${job.id}`)).toMatchObject([{ id: posting.id }]);
    expect([
      await api.all('/v1/ai-apply/applications?search=nobody'),
      await api.all('/v1/ai-apply/postings?search=%25'),
    ]).toEqual([[], []]);
  });
});

test.each(['greenhouse', 'lever', 'ashby', 'workable', 'bamboohr', 'personio', 'greenhouse-onboarding'])(
  '%s has the sensitive fields that it offers',
  async (provider) => {
    const { sensitive_fields: fields } = (await api.all('/v1/providers')).find(
      ({ name }) => name === provider,
    );
    const { id } = await providers.connect(provider, { omit_fields: fields });
    expect([fields.length > 0, (await api.show(id)).warnings]).toEqual([true, []]);
  },
);

test('a draft is exposed only by a choice of its own', async () => {
  const { id } = await providers.connect('lever');
  const draft = async () =>
    (await api.all(`/v1/integrations/${id}/jobs`)).find(({ status }) => status === 'DRAFT');
  expect((await draft()).exposed).toBe(false);
  await api.call('PUT', `/v1/integrations/${id}/exposure`, { jobs: { [(await draft()).id]: true } });
  expect((await draft()).exposed).toBe(true);
});
