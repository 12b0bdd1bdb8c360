import { expect, test } from '@jest/globals';
import { Kombo } from '@kombo-api/sdk';
import { startAshbySandbox } from '../../sandbox/ashby/index.js';
import { startAuditLogSandbox } from '../../sandbox/greenhouse/audit-log.js';
import { startIngestionSandbox } from '../../sandbox/greenhouse/ingestion.js';
import { startOnboardingSandbox } from '../../sandbox/greenhouse/onboarding/index.js';
import { DAY_MS } from '../../sandbox/kit/index.js';
import { startKomboSandbox } from '../../sandbox/kombo/index.js';
import { startLeverSandbox } from '../../sandbox/lever/index.js';
import { startWorkableSandbox } from '../../sandbox/workable/index.js';
import { basic, bearer, call, useSandboxes } from './calls.js';
import { getAll, idsOf } from './helpers.js';

const start = useSandboxes();

test('Candidate Ingestion needs a user or a token, and makes a prospect unless told otherwise', async () => {
  const { url, settings, oauth, posted, list } = await start(startIngestionSandbox);
  expect((await call(`${url}/jobs`, basic(settings.apiKey))).status).toBe(401);
  const user = { ...basic(settings.apiKey), 'on-behalf-of': settings.userEmail };
  expect((await call(`${url}/jobs`, user)).body).toEqual(list('jobs'));
  const person = { first_name: 'Noor', last_name: 'Haddad', external_id: 'n1' };
  expect((await call(`${url}/candidates`, user, { ...person, prospect: false })).body.errors[0].field).toBe(
    'job_id',
  );
  const [{ id }] = (await call(`${url}/candidates`, user, [person])).body;
  expect(posted).toEqual([{ ...person, prospect: true }]);
  const token = bearer(oauth.connect({ scopes: ['candidates.view'] }).access_token);
  expect(idsOf((await call(`${url}/candidates?candidate_ids=1,${id}`, token)).body)).toEqual([id]);
  expect((await call(`${url}/jobs`, token)).status).toBe(403);
});

test('Onboarding clamps pages, excludes its bounds, and fails inside HTTP 200', async () => {
  const { url, settings, list } = await start(startOnboardingSandbox, {
    rateLimit: { limit: 6, windowMs: 60_000 },
  });
  async function ask(query, variables) {
    const { status, body } = await call(url, basic(settings.accessKey, settings.secretKey), {
      query,
      variables,
    });
    expect(status).toBe(200);
    return body;
  }
  const query = `query Page($after: String, $since: DateTime) { employees(first: 99, after: $after, updatedAt: {after: $since}) {
    edges { node { id boss: manager { id } } } pageInfo { endCursor } } }`;
  const { edges, pageInfo } = (await ask(query)).data.employees;
  const truth = list('employees');
  expect([edges.length, edges[1].node]).toEqual([25, { id: truth[1].id, boss: { id: truth[0].id } }]);
  expect((await ask(query, { after: pageInfo.endCursor })).data.employees.edges).toHaveLength(5);
  expect((await ask(query, { since: truth.at(-2).updatedAt })).data.employees.edges).toHaveLength(1);
  expect((await ask('{ employee(id: 1001) { salary } }')).errors[0].message).toContain('salary');
  expect((await ask('{ employees { edges { cursor } } }')).errors[0].message).toContain('first');
  settings.maxComplexity = 50;
  expect((await ask(query)).errors[0].message).toContain('complexity of 75');
  expect((await ask(query)).errors).toEqual([
    { message: 'Rate limit reached.', limit: 6, remaining: 0, resetAt: '2030-01-01T12:01:00.000Z' },
  ]);
});

test('the Audit Log pages by headers, three times in 30 s, and forgets after 30 days', async () => {
  const log = await start(startAuditLogSandbox);
  log.addMany('events', 100);
  const read = (paging) =>
    call(`${log.url}/events?paging=true`, {
      ...bearer(log.oauth.connect().access_token),
      ...(paging && { 'pit-id': paging.pit_id, 'search-after': paging.next_search_after }),
    });
  const first = (await read()).body;
  const second = (await read(first.paging)).body;
  expect([first.results.length, second.results.length, first.results[0].id]).toEqual([100, 12, undefined]);
  expect((await read(second.paging)).body).toMatchObject({
    results: [],
    paging: { next_search_after: null },
  });
  expect((await read()).status).toBe(429);
  log.clock.advance(15 * DAY_MS);
  expect([(await read(first.paging)).status, (await read()).body.hits]).toEqual([400, 100]);
});

test('Lever hides confidential records, counts in milliseconds, and has deletion feeds', async () => {
  const lever = await start(startLeverSandbox, { rateLimit: { perSecond: 10, burst: 7 } });
  const get = (path) => call(`${lever.url}/${path}`, basic(lever.settings.apiKey));
  const [edited, removed] = lever.list('opportunities');
  const { data, next } = (await get('opportunities?limit=20&confidentiality=all')).body;
  const rest = (await get(`opportunities?confidentiality=all&offset=${next}`)).body.data;
  expect([...data, ...rest].reverse()).toEqual(lever.list('opportunities'));
  expect((await get('opportunities')).body.data).toHaveLength(23);
  lever.update('opportunities', edited.id, { name: 'Noor Haddad' });
  lever.remove('opportunities', removed.id);
  const now = lever.clock.now();
  expect((await get(`opportunities?updated_at_start=${now}&expand=applications`)).body.data).toMatchObject([
    { name: 'Noor Haddad', applications: [{ opportunityId: edited.id }] },
  ]);
  expect(
    idsOf(
      (await get(`applications/deleted?deleted_at_start=${now}&deleted_at_end=${now + DAY_MS}`)).body.data,
    ),
  ).toEqual(removed.applications);
  expect((await get('postings?updated_at_start=2030-01-01')).status).toBe(400);
  expect([(await get('postings')).status, (await get('postings')).status]).toEqual([200, 429]);
});

test('Ashby gives a sync token on the last page, and fails inside HTTP 200', async () => {
  const ashby = await start(startAshbySandbox);
  const list = (body) => call(`${ashby.url}/application.list`, basic(ashby.settings.apiKey), body);
  const first = (await list({ limit: 20 })).body;
  const { results, syncToken } = (await list({ cursor: first.nextCursor })).body;
  expect([first.syncToken, [...first.results, ...results]]).toEqual([undefined, ashby.list('applications')]);
  const edited = ashby.update('applications', results[0].id, { status: 'Hired' });
  expect((await list({ syncToken })).body.results).toEqual([edited]);
  ashby.clock.advance(14 * DAY_MS);
  ashby.expireCursors();
  for (const [body, code] of [
    [{ syncToken }, 'sync_token_expired'],
    [{ syncToken: 'made-up' }, 'sync_token_invalid'],
    [{ cursor: first.nextCursor }, 'next_cursor_expired'],
    [{ limit: 101 }, 'invalid_input'],
  ])
    expect(await list(body)).toMatchObject({ status: 200, body: { success: false, errorInfo: { code } } });
});

test('Workable pages by a URL that keeps the filter, and tells its limit in headers', async () => {
  const workable = await start(startWorkableSandbox, { rateLimit: { limit: 2, windowMs: 10_000 } });
  const get = (url) => call(url, bearer(workable.settings.accessToken));
  const edited = [3, 9].map((at) =>
    workable.update('candidates', workable.list('candidates')[at].id, { stage: 'Offer' }),
  );
  const first = (await get(`${workable.url}/candidates?limit=1&updated_after=2030-01-01T00:00:00Z`)).body;
  expect([first.candidates, (await get(first.paging.next)).body]).toEqual([
    [edited[0]],
    { candidates: [edited[1]] },
  ]);
  const { status, headers } = await get(`${workable.url}/jobs`);
  expect([status, Number(headers.get('x-rate-limit-reset'))]).toEqual([
    429,
    workable.clock.now() / 1000 + 10,
  ]);
});

test("Kombo's SDK creates an application, twice if asked twice, and a look-up finds both", async () => {
  const kombo = await start(startKomboSandbox);
  const customer = kombo.addCustomer('ATS');
  const sdk = new Kombo({ api_key: kombo.apiKey, integration_id: customer.id, server_url: kombo.url });
  const candidate = {
    first_name: 'Noor',
    last_name: 'Haddad',
    email_address: 'noor@example.com',
    phone_number: '+1 202 555 0100',
  };
  const apply = (job_id) => sdk.ats.createApplication({ job_id, body: { candidate } });
  const [open, other] = customer.list('ats_jobs');
  const created = [await apply(open.id), await apply(`remote:${open.remote_id}`)];
  const lookUp = (job) =>
    getAll(kombo, customer, 'ats_candidates', { email: 'NOOR@example.com', job_ids: job.id });
  expect(idsOf(await lookUp(open))).toEqual(created.map(({ data }) => data.candidate.id));
  expect(await lookUp(other)).toEqual([]);

  customer.refusesRepeats = true;
  await expect(apply(open.id)).rejects.toMatchObject({ error: { code: 'ATS.APPLICATION_ALREADY_EXISTS' } });
  customer.update('ats_jobs', other.id, { status: 'CLOSED' });
  await expect(apply(other.id)).rejects.toMatchObject({ error: { code: 'ATS.JOB_CLOSED' } });
});
