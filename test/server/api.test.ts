import { describe, expect, test } from '@jest/globals';
import { uniqueId } from '../support/basics.js';
import { logAdditions, range } from '../support/events.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack();
const kombo = useKombo(stack);
const { api } = stack;

describe('access', () => {
  test('every route in the OpenAPI document that does not say it is open needs the key', async () => {
    const { paths } = await (await fetch(`${stack.url}/openapi.json`)).json();
    const open = [];
    for (const [path, operations] of Object.entries(paths)) {
      for (const [method, { security }] of Object.entries(operations)) {
        if (security?.length === 0) open.push(path);
        else {
          const request = { method: method.toUpperCase(), headers: { 'x-api-key': 'wrong' } };
          expect([path, (await fetch(stack.url + path.replace(/{.*?}/g, 'x'), request)).status]).toEqual([
            path,
            401,
          ]);
        }
      }
    }
    expect(Object.keys(paths)).toEqual(
      expect.arrayContaining(['/v1/integrations/{id}/records/{model}', '/v4/changes']),
    );
    expect(open).toEqual(expect.arrayContaining(['/healthz', '/readyz', '/webhooks/{provider}']));
    expect(
      open.filter(
        (path) =>
          /^\/v[14]\/(integrations|endpoints|changes|oauth2)/.test(path) && !path.endsWith('callback'),
      ),
    ).toEqual([]);
  });

  test('the key goes in either header, and health needs none', async () => {
    expect((await fetch(`${stack.url}/v1/integrations`, { headers: { 'x-api-key': API_KEY } })).status).toBe(
      200,
    );
    expect((await fetch(`${stack.url}/readyz`)).status).toBe(200);
    expect(await (await fetch(`${stack.url}/v1/integrations`)).json()).toEqual({
      status: 'error',
      error: {
        code: 'PLATFORM.AUTHENTICATION_INVALID',
        title: null,
        message: expect.stringMatching(/missing/),
        log_url: null,
      },
    });
  });

  test('credentials are encrypted and never returned', async () => {
    const { id } = await kombo.connect('LMS', ['lms_users']);
    const stored = JSON.stringify(
      await stack.query('select * from syncline.integrations where id = $1', [id]),
    );
    for (const text of [stored, JSON.stringify(await api.show(id))]) {
      expect(text).toContain(id);
      expect(text).not.toMatch(new RegExp(`${kombo.apiKey}|${kombo.webhookSecret}`));
    }
  });

  test('a redirect does not take the credentials to another origin', async () => {
    const { id, isTheirs } = await kombo.connect('LMS', ['lms_users']);
    const elsewhere = await startReceiver();
    kombo.faults.reply({ status: 302, headers: { location: elsewhere.url } }, { when: isTheirs });
    expect(await api.sync(id)).toMatchObject({ status: 'FAILED' });
    expect(elsewhere.requests).toEqual([]);
  });
});

describe('bad input names its cause', () => {
  test.each([
    [{ id: 'no spaces' }, /^id: Use up to 128/],
    [{ provider: 'combo' }, /"combo" is unknown. Use one of kombo/],
    [{ models: ['jobs'] }, /no model "jobs". Choose from ats_jobs/],
    [{ models: undefined }, /Name the models/],
    [{ credentials: {} }, /credentials.api_key: .*KOMBO_API_KEY/],
    [{ settings: { integration_id: 'a', base_url: 'ftp://x' } }, /settings.base_url/],
    [{ schedule: { every: 'hourly' } }, /schedule.every: Write a duration/],
    [{ schedule: { cron: '0 6 * * *', timezone: 'Berlin' } }, /schedule.timezone: Use an IANA/],
    [{ schedule: { cron: '6 *' } }, /five fields/],
    [
      {
        monitor: { conditions: { conditions: [{ field: 'pay', operator: 'GREATER_THAN', value: 'much' }] } },
      },
      /monitor.conditions.*"pay"/,
    ],
    [{ shedule: null }, /"shedule"/],
    [{ label: 'a\0b' }, /NUL/],
  ])('%j', async (mistake, message) => {
    const { id, body } = kombo.prepare('ATS', ['ats_jobs']);
    const { status, body: answer } = await api.request('POST', '/v1/integrations', { ...body, ...mistake });
    expect([status, answer.error]).toMatchObject([
      400,
      { code: 'PLATFORM.INPUT_INVALID', message: expect.stringMatching(message) },
    ]);
    expect((await api.request('GET', `/v1/integrations/${id}`)).body.error.code).toBe(
      'PLATFORM.INTEGRATION_NOT_FOUND',
    );
  });

  test('in requests about an integration that exists', async () => {
    const { id, body } = await kombo.connect('LMS', ['lms_users']);
    const records = `/v1/integrations/${id}/records`;
    for (const [method, path, sent, status, message] of [
      ['POST', '/v1/integrations', body, 409, /exists already/],
      ['POST', '/v1/integrations', '{"id":', 400, /not valid JSON/],
      ['PATCH', `/v1/integrations/${id}`, { models: ['nothing'] }, 400, /no model/],
      ['GET', `${records}/ats_jobs`, undefined, 404, /Its models are lms_users/],
      ['GET', `${records}/lms_users?page_size=251`, undefined, 400, /page_size/],
      ['GET', `${records}/lms_users?cursor=mine`, undefined, 400, /cursor: Send the `next`/],
      ['GET', `${records}/lms_users?updated_after=yesterday`, undefined, 400, /updated_after: Use an ISO/],
      ['GET', '/v1/integrations/%00', undefined, 400, /NUL/],
      ['GET', '/v1/integrations/%E0', undefined, 400, /not a valid url/],
      ['GET', '/v1/nothing', undefined, 404, /openapi.json/],
    ]) {
      const answer = await api.request(method, path, sent);
      expect([path, answer.status, answer.body.error.message]).toEqual([
        path,
        status,
        expect.stringMatching(message),
      ]);
    }
    expect(await api.show(id)).toMatchObject({ models: ['lms_users'] });
  });
});

test('records come in pages, and updated_after finds the edited ones', async () => {
  const { id, customer, body } = kombo.prepare('LMS', ['lms_skills']);
  customer.generate('lms_skills', 500);
  const { finished_at: loadedAt } = await api.add(body);
  expect(new Set((await api.records(id, 'lms_skills')).map((record) => record.id)).size).toBe(500);

  const edited = customer.update('lms_skills', customer.idAt('lms_skills', 7), { name: 'Edited' });
  await api.sync(id);
  expect(await api.records(id, 'lms_skills', `updated_after=${loadedAt}`)).toEqual([
    { id: edited.id, data: edited, changed_at: expect.any(String), deleted_at: null },
  ]);
});

describe('/v4/changes', () => {
  test('filters, pages and leaves out fields as Kadoa does', async () => {
    const [id, other] = [uniqueId(), uniqueId()];
    await logAdditions(stack, id, range(5), { name: 'A' });
    await logAdditions(stack, other, ['x']);
    await stack.query(
      "update syncline.events set created_at = '2026-03-01T12:00Z'::timestamptz + (select record_id::int from syncline.changes where event_id = id) * interval '1 day' where integration_id = $1",
      [id],
    );
    const list = (query) => api.call('GET', `/v4/changes?workflowIds=${id}&${query}`);
    const idsIn = async (query) =>
      (await list(query)).changes.map((change) => change.differences[0].recordId).join('');

    expect(await idsIn('')).toBe('43210');
    expect(await idsIn('startDate=2026-03-02&endDate=2026-03-04')).toBe('321');
    expect(await idsIn('endDate=2026-03-02T13:00:00%2B02:00')).toBe('0');
    const page = await list('skip=2&limit=2');
    expect(page).toMatchObject({
      changesCount: 5,
      pagination: { totalCount: 5, page: 2, totalPages: 3, limit: 2 },
    });
    expect(await idsIn(`cursor=${page.changes[0]._cursor}`)).toBe('10');
    expect((await api.call('GET', `/v4/changes?workflowIds=${id},${other}`)).changesCount).toBe(6);

    const [lean] = (await list('exclude=data,differences')).changes;
    expect(lean).toMatchObject({
      workflowId: id,
      differencesCounts: { added: 1, changed: 0, removed: 0 },
      summary: '1 added in rows',
    });
    expect(Object.keys(lean)).not.toEqual(expect.arrayContaining(['differences']));
    expect(await api.call('GET', `/v4/changes/${lean.id}`)).toMatchObject({
      id: lean.id,
      data: [{ name: 'A' }],
      dataPending: false,
    });
  });

  test.each([
    ['?startDate=2026-03-02&endDate=2026-03-01', 400],
    ['?startDate=soon', 400],
    ['?workflowIds=a b', 400],
    ['?limit=0', 400],
    ['/123', 400],
    ['/00000000-0000-4000-8000-000000000000', 404],
  ])('%s is %i', async (rest, status) => {
    expect(await api.request('GET', `/v4/changes${rest}`)).toMatchObject({
      status,
      body: { error: expect.any(String) },
    });
  });
});
