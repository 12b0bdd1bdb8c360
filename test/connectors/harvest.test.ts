import { describe, expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { idsOf, useProviders } from '../support/providers.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const { prepare, connect } = useProviders(stack);
const { api } = stack;

const get = (path, headers = {}) =>
  fetch(path.startsWith('/') ? stack.url + path : path, {
    headers: { authorization: `Bearer ${API_KEY}`, ...headers },
  });
const statusesOf = (sandbox) => new Set(sandbox.requests.map(({ status }) => status));

describe('tokens', () => {
  test('a v1 key is told how to move to v3', async () => {
    const { body } = await prepare('greenhouse');
    const { status, text } = await api.request('POST', '/v1/integrations', {
      ...body,
      credentials: { api_key: 'old' },
    });
    expect([status, text]).toEqual([400, expect.stringContaining('Harvest V3 (OAuth)')]);
  });

  test('one access token serves many runs, and a revoked one is replaced', async () => {
    const { id, sandbox } = await connect('greenhouse', { models: ['jobs', 'users'] });
    await api.sync(id);
    expect(sandbox.oauth.tokenRequests).toBe(1);
    sandbox.oauth.revokeAccessTokens();
    expect(await api.sync(id)).toMatchObject({ status: 'SUCCEEDED' });
    expect(sandbox.oauth.tokenRequests).toBe(2);
  });

  test.each(['expires_in', 'expires_at'])(
    'a refresh token is used once, however many callers race (%s)',
    async (expiry) => {
      const { id, body, sandbox } = await prepare('greenhouse', { models: ['jobs'] }, { expiry });
      await api.add({
        ...body,
        credentials: { ...body.credentials, refresh_token: sandbox.oauth.connect().refresh_token },
      });
      const before = sandbox.oauth.tokenRequests;
      for (let round = 0; round < 3; round++) {
        sandbox.oauth.revokeAccessTokens();
        const [run, ...calls] = await Promise.all([
          api.sync(id),
          ...Array.from({ length: 12 }, () => get(`/v1/proxy/${id}/jobs`)),
        ]);
        expect([run.status, ...new Set(calls.map(({ status }) => status))]).toEqual(['SUCCEEDED', 200]);
      }
      expect(sandbox.oauth).toMatchObject({ refreshReuses: 0, tokenRequests: before + 3 });
    },
  );

  test("a partner's customer consents once, and can do so again after disconnecting", async () => {
    const { id, body, sandbox } = await prepare('greenhouse', { models: ['jobs'] });
    const callbackOf = async (request) => {
      const { url } = await api.call('POST', '/v1/connect', request);
      return (await fetch(url, { redirect: 'manual' })).headers.get('location');
    };
    const callback = await callbackOf(body);
    expect((await fetch(callback.replace(/state=[^&]+/, 'state=forged'))).status).toBe(400);
    expect((await api.request('GET', `/v1/integrations/${id}`)).status).toBe(404);
    expect((await fetch(callback)).status).toBe(200);
    expect((await fetch(callback)).status).toBe(400);
    expect((await api.reaches(id, 'IDLE')).last_run.added).toBe(sandbox.list('jobs').length);

    sandbox.oauth.revokeAll();
    await api.sync(id);
    await api.reaches(id, 'NEEDS_ATTENTION');
    const again = { id, return_url: 'https://app.example.com/done' };
    const returnOf = async () =>
      (await fetch(await callbackOf(again), { redirect: 'manual' })).headers.get('location');
    sandbox.settings.denyConsent = true;
    expect(await returnOf()).toMatch(/error=Consent\+was\+refused/);
    sandbox.settings.denyConsent = false;
    expect(await returnOf()).toBe(`https://app.example.com/done?integration_id=${id}`);
    await api.reaches(id, 'IDLE');
  });
});

describe('lists', () => {
  test('a cursor goes alone, a window has two sides, and an expired cursor restarts the listing', async () => {
    const { id, body, sandbox, mirroredIds } = await prepare('greenhouse', { models: ['candidates'] });
    sandbox.addMany('candidates', 1100);
    const hold = sandbox.faults.hold({ when: ({ query }) => 'cursor' in query });
    const run = api.add(body);
    expect(Object.keys((await hold.arrived).query)).toEqual(['cursor']);
    sandbox.expireCursors();
    hold.release();
    expect(await run).toMatchObject({ status: 'SUCCEEDED', added: 1124 });
    expect(await mirroredIds('candidates')).toEqual(idsOf(sandbox.list('candidates')));
    expect(statusesOf(sandbox)).toContain(422);

    await api.sync(id);
    expect(sandbox.requests.findLast(({ query }) => !query.cursor).query.updated_at).toMatch(
      /^gte\|.+\|lte\|.+$/,
    );
  });

  test('syncs and proxy calls share one budget, and see no 429', async () => {
    const { id, sandbox } = await connect(
      'greenhouse',
      { models: ['jobs', 'users', 'offices'] },
      { rateLimit: { limit: 10, windowMs: 2000 } },
    );
    const callInTurn = async () => {
      for (let call = 0; call < 12; call++) expect((await get(`/v1/proxy/${id}/offices`)).status).toBe(200);
    };
    await Promise.all([api.sync(id), callInTurn(), callInTurn(), callInTurn()]);
    expect(statusesOf(sandbox)).toEqual(new Set([200]));
  });

  test('an empty list from a missing permission trips the deletion guard', async () => {
    const { id, sandbox } = await connect('greenhouse', { models: ['offers'] });
    const count = sandbox.list('offers').length;
    sandbox.settings.hiddenLists = ['offers'];
    expect(await api.sync(id, { full: true })).toMatchObject({ removed: 0, held: count });
    expect(await api.records(id, 'offers')).toHaveLength(count);
  });

  test('re-signed links, days in a stage and a renamed custom field are no changes', async () => {
    const { id, sandbox, unified } = await connect('greenhouse');
    const customOf = async (list) => (await unified(`ats/${list}`)).map(({ custom_fields }) => custom_fields);
    const before = await customOf('candidates');
    expect(before).toContainEqual({ open_to_relocation: true, languages: ['English', 'German'] });
    expect(await customOf('jobs')).toContainEqual({
      employment_type: 'Contract',
      salary_range: { min: 60_000, max: 90_000, currency: 'EUR' },
    });

    sandbox.clock.advance(3 * 86_400_000);
    const field = sandbox.list('custom_fields').find(({ name_key }) => name_key === 'languages');
    sandbox.update('custom_fields', field.id, { name: 'Spoken languages' });
    await api.sync(id, { full: true });
    expect(await api.differences(id)).toMatchObject([{ model: 'custom_fields', paths: [{ path: 'name' }] }]);
    expect(await customOf('candidates')).toEqual(before);
  });

  test.each(['null', 'absent'])(
    'a tier whose custom fields are %s syncs all the same',
    async (customFields) => {
      const { unified } = await connect(
        'greenhouse',
        { models: ['custom_fields', 'jobs'] },
        { customFields },
      );
      expect((await unified('ats/jobs'))[0]).toMatchObject({ name: expect.any(String), custom_fields: null });
    },
  );
});

describe('webhooks', () => {
  const MODELS = [
    'candidates',
    'applications',
    'application_stages',
    'interviews',
    'offers',
    'attachments',
    'notes',
    'scorecards',
    'jobs',
    'job_posts',
    'job_interview_stages',
  ];

  test('edits, deletions with their cascades, and merges arrive without a full resync', async () => {
    const { sandbox, mirroredIds, unified } = await connect('greenhouse', { models: MODELS });
    const expectMirrored = () =>
      eventually(async () => {
        for (const model of MODELS)
          expect([model, await mirroredIds(model)]).toEqual([model, idsOf(sandbox.list(model))]);
      }, 20_000);
    const [first, loser, winner] = sandbox.list('candidates');
    expect(await sandbox.webhooks.ping()).toBe(200);

    const { id: added } = sandbox.add('applications', { candidate_id: winner.id });
    await sandbox.webhooks.send('new_candidate_application', added);
    await expectMirrored();

    sandbox.remove('candidates', first.id);
    await sandbox.webhooks.send('delete_candidate', first.id);
    await expectMirrored();

    sandbox.merge(loser.id, winner.id);
    await sandbox.webhooks.send('merge_candidate', loser.id);
    await expectMirrored();
    const owned = sandbox.list('applications').filter(({ candidate_id }) => candidate_id === winner.id);
    await eventually(async () =>
      expect((await unified(`ats/candidates?remote_ids=${winner.id}`))[0].applications).toHaveLength(
        owned.length,
      ),
    );

    sandbox.remove('applications', added);
    await sandbox.webhooks.send('delete_application', added);
    const job = sandbox.list('jobs').at(-2);
    sandbox.remove('jobs', job.id);
    await sandbox.webhooks.send('job_deleted', job.id);
    await expectMirrored();
  });

  test('a bad signature is 401, and has no effect', async () => {
    const { id, sandbox, mirroredIds } = await connect('greenhouse', { models: ['jobs'] });
    const [job] = sandbox.list('jobs');
    sandbox.settings.webhookSecret = 'another';
    expect(await sandbox.webhooks.send('job_deleted', job.id)).toBe(401);
    await api.sync(id);
    expect(await mirroredIds('jobs')).toContain(String(job.id));
  });
});

describe('attachments', () => {
  async function expectServed(id, sandbox) {
    const [attachment] = sandbox.list('attachments');
    const response = await get(`/v1/integrations/${id}/records/attachments/${attachment.id}/file`);
    expect(response.headers.get('content-disposition')).toContain(attachment.filename);
    expect(Buffer.from(await response.arrayBuffer())).toEqual(sandbox.fileOf(attachment.id));
  }

  test('a stale link is renewed, and gets no credentials', async () => {
    const { id, sandbox } = await connect('greenhouse', { models: ['attachments'] });
    sandbox.files.expireLinks();
    await expectServed(id, sandbox);
    expect(sandbox.files.requests).toMatchObject([
      { status: 403 },
      { status: 200, authorization: undefined },
    ]);
  });

  test('kept files are fetched once, served from Postgres, and go with their record', async () => {
    const { id, sandbox } = await connect('greenhouse', {
      models: ['attachments'],
      settings: { download_attachments: true },
    });
    await api.sync(id, { full: true });
    await expectServed(id, sandbox);
    expect(sandbox.files.requests).toHaveLength(4);

    sandbox.remove('attachments', sandbox.list('attachments')[0].id);
    await api.sync(id, { full: true });
    expect(
      await stack.query('select distinct record_id from syncline.files where integration_id = $1', [id]),
    ).toHaveLength(3);
  });
});

describe('the proxy', () => {
  test('its links lead back to it, and no path leads to another origin', async () => {
    const { id, sandbox } = await connect('greenhouse', { models: ['jobs'] });
    const first = await get(`/v1/proxy/${id}/v3/jobs?per_page=5`);
    const next = /<(.*?)>/.exec(first.headers.get('link'))[1];
    expect(next).toContain(`${stack.url}/v1/proxy/${id}/jobs?cursor=`);
    expect(idsOf([...(await first.json()), ...(await (await get(next)).json())])).toEqual(
      idsOf(sandbox.list('jobs')),
    );

    const { url, host } = { url: sandbox.files.url, host: new URL(sandbox.files.url).host };
    for (const path of [url, `/${host}/x`, `@${host}/x`, encodeURIComponent(url), `..%2f..%2f${host}`])
      expect((await get(`/v1/proxy/${id}/${path}`)).status).toBe(404);
    expect(sandbox.files.requests).toEqual([]);
  });

  test('it writes as the chosen user', async () => {
    const { id, sandbox } = await connect('greenhouse', { models: ['jobs'] });
    const [user, candidate] = [sandbox.list('users')[1], sandbox.list('candidates')[0]];
    const { status } = await api.request(
      'PATCH',
      `/v1/proxy/${id}/candidates/${candidate.id}`,
      { title: 'CTO' },
      { 'on-behalf-of': String(user.id) },
    );
    expect([status, sandbox.writes]).toMatchObject([200, [{ userId: user.id, body: { title: 'CTO' } }]]);
  });
});
