import { afterAll, beforeEach, expect, test } from '@jest/globals';
import { signWebhook, startKomboSandbox } from '../../sandbox/kombo/index.js';
import { getAll, getPage, idsOf, startReceiver } from './helpers.js';

const kombo = await startKomboSandbox();
const receiver = await startReceiver();
kombo.webhooks.url = receiver.url;
afterAll(() => Promise.all([kombo.close(), receiver.close()]));

let ats;
beforeEach(() => void (ats = kombo.addCustomer('ATS')));
const jobsPage = (query = {}, headers = {}) => getPage(kombo, ats, 'ats_jobs', query, headers);
const jobs = (query = {}) => getAll(kombo, ats, 'ats_jobs', query);

test.each(['ATS', 'HRIS', 'LMS'])('every %s list serves its truth', async (category) => {
  const customer = kombo.addCustomer(category);
  for (const list of customer.lists) {
    expect(customer.list(list)).not.toEqual([]);
    expect(await getAll(kombo, customer, list, { page_size: 7 })).toEqual(customer.list(list));
  }
});

test.each([
  [{}, { authorization: 'Bearer wrong' }, 401, 'PLATFORM.AUTHENTICATION_INVALID'],
  [{}, { 'x-integration-id': 'lever:unknown' }, 404, 'PLATFORM.INTEGRATION_NOT_FOUND'],
  ...[
    { page_size: 0 },
    { page_size: 251 },
    { page_size: 'many' },
    { include_deleted: '1' },
    { updated_after: '2025-01-01T00:00:00+02:00' },
    { updated_after: '2025-13-45' },
    { cursor: 'made-up' },
  ].map((query) => [query, {}, 400, 'PLATFORM.INPUT_INVALID']),
])('refuses %j %j', async (query, headers, http, code) => {
  expect(await jobsPage(query, headers)).toMatchObject({
    http,
    status: 'error',
    error: { code, log_url: null },
  });
});

test('a cursor needs encoding and the same filters, and survives a purge', async () => {
  const query = { page_size: 2, include_deleted: true };
  const cursor = (await jobsPage(query)).data.next;
  expect(cursor).toContain('=');
  expect((await jobsPage({ cursor })).http).toBe(400);
  expect((await jobsPage({ ...query, cursor: cursor.replaceAll('+', ' ') })).http).toBe(400);
  ats.purge('ats_jobs', ats.idAt('ats_jobs', 0));
  expect((await jobsPage({ ...query, cursor })).data.results[0].id).toBe(ats.idAt('ats_jobs', 2));
});

test('filters are ANDed, so a job that closes escapes statuses=OPEN', async () => {
  const [first, second] = ats.list('ats_jobs');
  const updated_after = new Date(Date.now() - 60_000).toISOString();
  ats.update('ats_jobs', first.id, { status: 'CLOSED' });
  expect(idsOf(await jobs({ updated_after }))).toEqual([first.id]);
  expect(await jobs({ updated_after, statuses: 'OPEN' })).toEqual([]);
  const ids = `${first.id},${second.id}`;
  expect(idsOf(await jobs({ ids, statuses: 'OPEN,CLOSED', page_size: 1 }))).toEqual([first.id, second.id]);
  expect(idsOf(await jobs({ ids, remote_ids: second.remote_id }))).toEqual([second.id]);
  expect(idsOf(await jobs({ name_contains: 'DESIGNER' }))).toEqual([second.id]);
});

test('a tombstone shows only with include_deleted; a purged record never', async () => {
  const id = ats.idAt('ats_jobs', 0);
  ats.remove('ats_jobs', id);
  expect(await jobs({ ids: id, included_deleted: true })).toEqual([]);
  expect(await jobs({ ids: id, include_deleted: true })).toMatchObject([
    { remote_deleted_at: expect.any(String) },
  ]);
  ats.restore('ats_jobs', id);
  expect(await jobs({ ids: id })).toMatchObject([{ remote_deleted_at: null }]);
  ats.purge('ats_jobs', id);
  expect(await jobs({ ids: id, include_deleted: true })).toEqual([]);
});

test.each([false, true])('customers share one rate limit (Retry-After: %s)', async (retryAfter) => {
  const limited = await startKomboSandbox({
    rateLimit: { limit: 1, windowMs: 60_000, retryAfter },
    now: () => 1e12,
  });
  const call = () => getPage(limited, limited.addCustomer('LMS'), 'lms_users');
  const first = await call();
  limited.clock.advance(3000);
  const refused = await call();
  limited.clock.advance(57_000);
  const later = await call();
  await limited.close();
  expect([first.http, refused.http, later.http]).toEqual([200, 429, 200]);
  expect(Object.fromEntries(first.headers)).toMatchObject({
    'ratelimit-limit': '1',
    'ratelimit-remaining': '0',
  });
  expect(refused.error.code).toBe('PLATFORM.RATE_LIMIT_EXCEEDED');
  expect(refused.headers.get('ratelimit-reset')).toBe('57');
  expect(refused.headers.get('retry-after')).toBe(retryAfter ? '57' : null);
});

test('a pending first sync answers in both forms', async () => {
  ats.firstSync = 'pending';
  expect(await jobsPage()).toMatchObject({ http: 409, error: { code: 'INTEGRATION.SETUP_SYNC_PENDING' } });
  ats.firstSync = 'pending-legacy';
  const legacy = await jobsPage();
  expect([legacy.http, Object.keys(legacy.error)]).toEqual([503, ['message']]);
});

test('an error hits one model or all, until healed', async () => {
  ats.fail('INTEGRATION.MODEL_DISABLED', { model: 'ats_tags' });
  expect((await getPage(kombo, ats, 'ats_tags')).error.code).toBe('INTEGRATION.MODEL_DISABLED');
  expect((await jobsPage()).http).toBe(200);
  ats.fail('INTEGRATION.AUTHENTICATION_INVALID');
  expect((await jobsPage()).error.code).toBe('INTEGRATION.AUTHENTICATION_INVALID');
  ats.heal();
  expect((await jobsPage()).http).toBe(200);
  expect((await getPage(kombo, ats, 'lms_users')).error.code).toBe('INTEGRATION.MODEL_NOT_AVAILABLE');
});

test('raw rows and raw text are served untouched', async () => {
  const rows = [{ id: 'a', name: 'nul \0, lone \ud800' }, { id: 'a' }, { name: 'no id' }];
  ats.replace('ats_jobs', rows);
  expect(await jobs({ page_size: 2 })).toEqual(rows);
  ats.replace('ats_jobs', '[{"id":"a","n":9223372036854775808}]');
  expect((await jobsPage()).text).toContain('"n":9223372036854775808}');
});

test('a looping cursor comes round again', async () => {
  ats.loopCursor('ats_jobs');
  const cursor = (await jobsPage()).data.next;
  expect((await jobsPage({ cursor })).data.next).toBe(cursor);
});

test('a generated list pages, and takes edits', async () => {
  ats.generate('ats_candidates', 600);
  ats.add('ats_applications', { candidate_id: ats.idAt('ats_candidates', 250) });
  const rows = await getAll(kombo, ats, 'ats_candidates', { page_size: 250 });
  expect(rows).toEqual(ats.list('ats_candidates'));
  expect(new Set(idsOf(rows)).size).toBe(600);
  expect(Math.round(JSON.stringify(rows).length / 600 / 100)).toBe(13);

  ats.generate('ats_candidates', 1_000_000);
  const [purged, removed, edited] = [0, 500_000, 999_999].map((position) =>
    ats.idAt('ats_candidates', position),
  );
  ats.purge('ats_candidates', purged);
  ats.remove('ats_candidates', removed);
  ats.update('ats_candidates', edited, { title: 'Edited' });
  const added = ats.add('ats_candidates').id;
  const query = {
    updated_after: new Date(Date.now() - 60_000).toISOString(),
    include_deleted: true,
    page_size: 2,
  };
  expect(idsOf(await getAll(kombo, ats, 'ats_candidates', query))).toEqual([removed, edited, added]);
  expect((await getPage(kombo, ats, 'ats_candidates')).data.results[0].id).toBe(
    ats.idAt('ats_candidates', 1),
  );
});

test('signs the known vector', () => {
  const body = '{\n  "id": "evt1",\n  "type": "data-changed",\n  "data": {}\n}';
  expect(signWebhook(body, 'test-secret')).toBe('lld-mW78Wx7uTz6UA5nXVTQEliMzE_0lHwdckUVk4Q4');
});

test('data-changed names each changed model once, and can be resent', async () => {
  ats.add('ats_jobs');
  ats.add('ats_jobs');
  ats.update('ats_candidates', ats.idAt('ats_candidates', 0), { tag_ids: [] });
  expect(await ats.sendDataChanged()).toBe(200);
  expect(await ats.sendDataChanged()).toBeUndefined();
  await kombo.webhooks.resend();
  const [{ body }, repeat] = receiver.requests;
  expect(body).toBe(JSON.stringify(JSON.parse(body), null, 2));
  expect(JSON.parse(body).data.changed_models).toEqual([
    { name: 'ats_jobs' },
    { name: 'ats_join_candidates_tags' },
  ]);
  expect(repeat.body).toBe(body);
});
