import { createHmac } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { HARVEST_LISTS, startHarvestSandbox } from '../../sandbox/greenhouse/harvest/index.js';
import { DAY_MS } from '../../sandbox/kit/index.js';
import { basic, bearer, call, useSandboxes } from './calls.js';
import { idsOf, startReceiver } from './helpers.js';

const start = useSandboxes();

async function connect(options = {}) {
  const harvest = await start(startHarvestSandbox, options);
  const token = (body, id = harvest.settings.clientId) =>
    call(harvest.tokenUrl, basic(id, harvest.settings.clientSecret), body);
  const api = (path, body, grant) =>
    call(`${harvest.url}/${path}`, bearer(harvest.oauth.connect(grant).access_token), body);
  return { harvest, token, api };
}

test('codes and refresh tokens work once, and expire', async () => {
  const { harvest, token } = await connect();
  async function consent() {
    const query = 'response_type=code&client_id=sandbox-client-id&redirect_uri=http://127.0.0.1/back&state=s';
    const { headers } = await call(`${harvest.authorizeUrl}?${query}&scope=harvest:jobs:list`);
    const { code, state } = Object.fromEntries(new URL(headers.get('location')).searchParams);
    expect(state).toBe('s');
    return { grant_type: 'authorization_code', code };
  }
  const refresh = ({ refresh_token }) => token({ grant_type: 'refresh_token', refresh_token });
  const status = async (list, { access_token }) =>
    (await call(`${harvest.url}/${list}`, bearer(access_token))).status;

  const late = await consent();
  harvest.clock.advance(60_000);
  expect((await token(late)).body).toEqual({ error: 'invalid_grant' });
  const first = (await token(await consent())).body;
  const second = (await refresh(first)).body;
  expect([await status('jobs', first), await status('jobs', second), await status('offers', second)]).toEqual(
    [401, 200, 403],
  );
  expect([(await refresh(first)).status, harvest.oauth.refreshReuses]).toEqual([400, 1]);
  harvest.clock.advance(DAY_MS);
  expect([await status('jobs', second), (await refresh(second)).status]).toEqual([401, 400]);
  expect((await token({ grant_type: 'client_credentials' }, 'bad id')).body.message).toContain('bad id');
});

test('every list serves its truth newest first, less the rows that are hidden by default', async () => {
  const { harvest, api } = await connect();
  const hidden = {};
  for (const model of HARVEST_LISTS.filter((list) => list !== 'webhooks')) {
    const [served, truth] = [idsOf((await api(model)).body), idsOf(harvest.list(model)).reverse()];
    expect(served).toEqual(truth.filter((id) => served.includes(id)));
    expect(served).not.toEqual([]);
    if (served.length < truth.length) hidden[model] = truth.length - served.length;
  }
  expect(hidden).toEqual({ users: 1, rejection_reasons: 1, job_posts: 1 });
});

test('a cursor keeps the window, stands alone, and can expire', async () => {
  const { harvest, api } = await connect();
  harvest.addMany('candidates', 3);
  const first = await api(
    `candidates?per_page=2&fields=id&updated_at=gte|${harvest.clock.iso()}|lt|2031-01-01T00:00:00Z`,
  );
  const next = /v3\/(.+)>; rel="next"/.exec(first.headers.get('link'))[1];
  expect((await api(next)).body).toEqual([{ id: harvest.list('candidates').at(-3).id }]);
  for (const path of [
    `${next}&per_page=2`,
    'jobs?per_page=501',
    'jobs?updated_at[gte]=2030-01-01',
    'applications?status=in_process',
  ])
    expect((await api(path)).status).toBe(422);
  harvest.expireCursors();
  expect((await api(next)).status).toBe(422);
});

test.each([
  [{ hiddenLists: ['jobs'] }, 200, []],
  [{ missingScopes: ['harvest:jobs:list'] }, 403, { message: 'Forbidden' }],
  [{ customFields: 'null' }, 200, [expect.objectContaining({ custom_fields: null })]],
  [{ customFields: 'absent' }, 200, [expect.not.objectContaining({ custom_fields: expect.anything() })]],
])('a list under %j', async (settings, status, body) => {
  const { api } = await connect(settings);
  expect(await api('jobs?per_page=1')).toMatchObject({ status, body });
});

test('filters reach into arrays and custom fields', async () => {
  const { harvest, api } = await connect();
  const [candidate] = harvest.list('candidates');
  const contract = harvest.list('custom_field_options').find(({ name }) => name === 'Contract');
  expect((await api(`candidates?email=${candidate.email_addresses[0].value}`)).body).toEqual([candidate]);
  expect((await api(`jobs?custom_field_option_id=${contract.id}`)).body).toHaveLength(2);
  expect((await api('applications?status=active')).body).toHaveLength(24);
  expect((await api('job_posts?active=false')).body).toHaveLength(1);
});

test('labels, links and days in stage change without an edit', async () => {
  const { harvest } = await connect();
  const [job, stage, file] = ['jobs', 'application_stages', 'attachments'].map(
    (model) => harvest.list(model)[0],
  );
  expect(Buffer.from(await (await fetch(file.url)).arrayBuffer())).toEqual(harvest.fileOf(file.id));
  await call(file.url, bearer('leak'));
  expect(harvest.files.requests.at(-1)).toMatchObject({ authorization: 'Bearer leak', status: 400 });
  expect(harvest.get('attachments', file.id).url).not.toBe(file.url);

  harvest.clock.advance(7 * DAY_MS);
  harvest.update('custom_fields', harvest.list('custom_fields')[0].id, { name: 'Contract' });
  expect((await call(file.url)).status).toBe(403);
  expect(harvest.get('application_stages', stage.id)).toEqual({
    ...stage,
    days_in_stage: stage.days_in_stage + 7,
  });
  expect(harvest.get('jobs', job.id)).toMatchObject({
    updated_at: job.updated_at,
    custom_fields: { employment_type: { name: 'Contract' } },
  });
});

test('the rate limit is a fixed window, told in epoch seconds', async () => {
  const { harvest, api } = await connect({ rateLimit: { limit: 1, windowMs: 30_000 } });
  const reset = String(harvest.clock.now() / 1000 + 30);
  await api('jobs');
  harvest.clock.advance(10_500);
  const { status, headers } = await api('jobs');
  expect([status, headers.get('x-ratelimit-reset'), headers.get('retry-after')]).toEqual([429, reset, '20']);
  harvest.clock.advance(19_500);
  expect((await api('jobs')).status).toBe(200);
});

test('writes are validated, repeatable, and recorded with their user', async () => {
  const { harvest, api } = await connect();
  const [job, user, reason] = ['jobs', 'users', 'rejection_reasons'].map((model) => harvest.list(model)[0]);
  const person = { first_name: 'Noor', last_name: 'Haddad', application: { job_id: job.id } };
  const { application, candidate } = (await api('candidates', person, { sub: String(user.id) })).body;
  expect((await api('candidates', person)).body.candidate.id).not.toBe(candidate.id);
  expect(harvest.writes[0]).toMatchObject({ scope: 'harvest:candidates:create', userId: user.id });

  const [path, ids] = [`applications/${application.id}`, { application_id: application.id }];
  const resume = { ...ids, filename: 'cv.pdf', type: 'resume', content: btoa('cv') };
  for (const [route, body, statuses] of [
    [`${path}/move`, { from_stage_id: application.stage_id }, [204, 422]],
    [`${path}/reject`, { rejection_reason_id: reason.id }, [204, 422]],
    [`${path}/unreject`, {}, [204, 422]],
    [`${path}/hire`, {}, [204, 422]],
    ['attachments', resume, [201, 201]],
    ['notes', { candidate_id: candidate.id, body: 'Hello', visibility: 'public' }, [201, 201]],
    ['applications', { candidate_id: candidate.id, job_id: job.id }, [201, 201]],
    ['applications', { candidate_id: 1, job_id: job.id }, [422, 422]],
  ])
    expect([route, (await api(route, body)).status, (await api(route, body)).status]).toEqual([
      route,
      ...statuses,
    ]);
  expect(harvest.get('applications', application.id)).toMatchObject({
    status: 'hired',
    stage_name: 'Phone Screen',
  });
  expect((await api(`attachments?application_ids=${application.id}`)).body).toHaveLength(1);
});

test('deletes cascade, merges move applications, and webhooks are signed over the raw body', async () => {
  const { harvest } = await connect();
  const receiver = await start(() => startReceiver());
  harvest.webhooks.url = receiver.url;
  const [deleted, loser, winner] = idsOf(harvest.list('candidates'));
  const applicationsOf = (id) => idsOf(harvest.list('applications').filter((row) => row.candidate_id === id));
  const [gone, moved] = [applicationsOf(deleted), applicationsOf(loser)];
  harvest.remove('candidates', deleted);
  harvest.merge(loser, winner);
  expect(applicationsOf(winner)).toEqual(expect.arrayContaining(moved));
  for (const model of ['interviews', 'scorecards', 'offers'])
    expect(harvest.list(model).filter((row) => gone.includes(row.application_id))).toEqual([]);

  await harvest.webhooks.send('delete_candidate', deleted);
  await harvest.webhooks.send('merge_candidate', loser);
  expect(receiver.requests.map(({ body }) => JSON.parse(body).payload.person)).toMatchObject([
    { id: deleted, deleted_application_ids: gone },
    { id: loser, new_candidate_id: winner },
  ]);
  await harvest.webhooks.ping();
  const { body, headers } = receiver.requests.at(-1);
  expect(body).toContain('\\u003c');
  expect(headers.signature).toBe(
    `sha256 ${createHmac('sha256', 'sandbox-webhook-secret').update(body).digest('hex')}`,
  );
});
