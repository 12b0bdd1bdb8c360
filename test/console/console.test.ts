import { describe, expect, test } from '@jest/globals';
import { apiClient } from '../support/api.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';
import { button, field, follow, sees, useConsole } from './browser.js';

const stack = useStack({ env: { TEMPORAL_UI_URL: 'http://127.0.0.1:8233' } });
const kombo = useKombo(stack);
const providers = useProviders(stack);
const { newPage, open, expectErrors } = useConsole(stack);
const { api } = stack;

/** An integration whose records are whatever JSON text the test publishes. */
async function connectFeed(text, config = {}) {
  const source = await startReceiver(() => ({ headers: { 'content-type': 'application/json' }, body: text }));
  const id = uniqueId('feed');
  await api.add({ id, provider: 'feed', settings: { url: source.url }, key_fields: ['id'], ...config });
  const publish = (next) => {
    text = next;
    return api.sync(id);
  };
  return { id, publish };
}

describe('access', () => {
  test('a key signs in at a deep link, and signing out ends the session', async () => {
    expectErrors(/status of 401/);
    const page = await newPage();
    await page.goto('/endpoints');
    await field(page, 'API key').fill('wrong');
    await page.keyboard.press('Enter');
    await sees(page, 'The API key is wrong or revoked.');
    await field(page, 'API key').fill(API_KEY);
    await page.keyboard.press('Enter');
    await sees(page, 'No endpoints yet');
    expect(await page.evaluate(() => JSON.stringify([document.cookie, localStorage, sessionStorage]))).toBe(
      '["",{},{}]',
    );

    await follow(page, 'Overview');
    await sees(page, 'No integrations yet');
    await button(page, 'SYNCLINE_API_KEY').click();
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await sees(page, 'Sign in to Syncline');
    await page.reload();
    await sees(page, 'Sign in to Syncline');
  });

  test('a link works once, and leaves the address bar', async () => {
    expectErrors(/status of 401/);
    const { path } = await api.call('POST', '/v1/session/link');
    const [first, second] = [await newPage(), await newPage()];
    await first.goto(path);
    await first.getByRole('heading', { name: 'Overview' }).waitFor();
    expect(first.url()).toBe(`${stack.url}/`);
    await second.goto(path);
    await sees(second, 'This link is used or expired');
  });

  test('pages are open and strict, and shadow nothing of the API', async () => {
    const [page, again] = await Promise.all(
      ['/integrations/a.b/records', '/'].map((path) => fetch(stack.url + path)),
    );
    const policy = page.headers.get('content-security-policy');
    expect(policy).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(policy).not.toMatch(/unsafe/);
    expect(policy).not.toBe(again.headers.get('content-security-policy'));
    const [script] = /\/assets\/[^"]+\.js/.exec(await page.text());
    expect((await fetch(stack.url + script, { method: 'HEAD' })).headers.get('cache-control')).toMatch(
      /immutable/,
    );

    for (const path of ['/v1/overview', '/v1/history', '/v1/integrations/a/search/rows'])
      expect((await fetch(stack.url + path)).status).toBe(401);
    for (const path of ['/v1/integration', '/assets/missing.js'])
      expect((await api.request('GET', path)).status).toBe(404);
    const { paths } = (await api.request('GET', '/openapi.json')).body;
    expect(Object.keys(paths).filter((path) => /^\/($|assets|connect|integrations)/.test(path))).toEqual([]);
  });

  test('a page on another port cannot use the session', async () => {
    expectErrors(/CORS|ERR_FAILED|ERR_BLOCKED|status of 403|frame-ancestors/);
    const { id } = await connectFeed('[{"id":1}]');
    const page = await open('/');
    const pause = `${stack.url}/v1/integrations/${id}/pause`;
    const body = `<form method="post" action="${pause}"><button>Go</button></form>`;
    const other = await startReceiver(() => ({ headers: { 'content-type': 'text/html' }, body }));
    await page.goto(other.url);
    const outcome = await page.evaluate(
      (url) =>
        fetch(url, { method: 'POST', credentials: 'include', headers: { 'x-syncline-console': '1' } }).then(
          () => 'sent',
          () => 'refused',
        ),
      pause,
    );
    expect(outcome).toBe('refused');
    await button(page, 'Go').click();
    // Not "the key is missing": the cookie came along, and was turned down.
    await sees(page, "A session serves only the console's own pages");
    expect(await api.show(id)).toMatchObject({ paused: false });
  });

  test('a read-only key sees actions disabled, and is signed out once revoked', async () => {
    expectErrors(/status of 401/);
    const { id } = await connectFeed('[{"id":1}]');
    const { key } = await api.call('POST', '/v1/keys', { name: 'support', read_only: true });
    const page = await open(`/integrations/${id}/settings`, apiClient(stack.url, key));
    await button(page, 'Save the monitor').waitFor();
    expect(await page.locator('main :is(button, input, select):enabled').count()).toBe(0);
    await api.call('DELETE', '/v1/keys/support');
    await sees(page, 'Sign in to Syncline');
  });
});

describe('integrations', () => {
  test('a problem rises to the top with its remedy, and goes when it is mended', async () => {
    const { id, customer } = await kombo.connect('ATS', ['ats_jobs'], { label: 'Zenith Freight' });
    const page = await open('/');
    await sees(page, 'Zenith Freight');
    customer.fail('INTEGRATION.SETUP_INCOMPLETE');
    await api.sync(id);
    await sees(page, "Ask the customer to finish Kombo's connection flow.");
    expect(await page.locator('tbody tr').first().innerText()).toMatch(/Zenith Freight.*Needs attention/s);

    customer.heal();
    await button(page, 'Retry now').click();
    await sees(page.getByRole('row', { name: 'Zenith Freight' }), 'Idle');
  });

  test('a run shows its progress, and leads to its changes with the edited words marked', async () => {
    const { id, customer, isTheirs } = await kombo.connect('ATS', ['ats_jobs', 'ats_candidates']);
    const job = customer.add('ats_jobs', { name: 'Welder', description: 'Needs five years of practice' });
    await api.sync(id);
    const page = await open(`/integrations/${id}`);
    expect(await page.getByRole('link', { name: 'Temporal' }).getAttribute('href')).toBe(
      `http://127.0.0.1:8233/namespaces/${stack.env.TEMPORAL_NAMESPACE}/workflows/integration%3A${id}`,
    );

    customer.update('ats_jobs', job.id, { description: 'Needs two years of practice' });
    customer.remove('ats_candidates', customer.add('ats_candidates').id);
    customer.remove('ats_jobs', customer.idAt('ats_jobs', 1));
    const hold = kombo.faults.hold({
      when: (request) => isTheirs(request) && /candidates/.test(request.path),
    });
    await button(page, 'Sync now').click();
    await sees(page, 'Fetching ats_candidates');
    hold.release();
    await page
      .getByRole('row', { name: /Succeeded.*1 changed/ })
      .getByRole('link')
      .click();

    const edited = page.getByRole('article').filter({ hasText: 'Welder' });
    await edited.waitFor();
    expect(await edited.locator('del, ins').allInnerTexts()).toEqual(['five', 'two']);
    const kinds = () => page.locator('.kind').allInnerTexts();
    expect(await kinds()).toEqual(expect.arrayContaining(['~ changed', '− removed']));
    await page.getByRole('button', { name: 'Only run' }).click();
    await field(page, 'Kind of change').selectOption('added');
    await page.reload();
    await eventually(async () => expect(await kinds()).toEqual(['+ added']));
  });

  test('pausing, and editing the schedule and the monitor', async () => {
    expectErrors(/status of 400/);
    const { id } = await connectFeed('[{"id":1}]');
    const page = await open(`/integrations/${id}/settings`);
    await button(page, 'Pause').click();
    await api.reaches(id, 'PAUSED');
    await button(page, 'Resume').click();

    await field(page, 'Sync').selectOption('cron');
    await field(page, 'Cron expression').fill('0 6');
    await button(page, 'Save the schedule').click();
    await sees(page, 'it needs five fields');
    await field(page, 'Cron expression').fill('30 5 * * 1');
    await button(page, 'Save the schedule').click();
    await sees(page, 'Saved.');

    await field(page, 'Removed').uncheck();
    await button(page, 'Watch a field').click();
    await field(page, 'Field to watch').fill('price');
    await button(page, 'Add a condition').click();
    await field(page, 'Field to test').fill('price');
    await field(page, 'Test').selectOption('LESS_THAN');
    await field(page, 'Value').fill('100');
    await button(page, 'Save the monitor').click();
    await eventually(async () =>
      expect(await api.show(id)).toMatchObject({
        paused: false,
        schedule: { cron: '30 5 * * 1' },
        monitor: {
          change_types: ['added', 'changed'],
          fields: [{ fieldName: 'price' }],
          conditions: { conditions: [{ field: 'price', operator: 'LESS_THAN', value: '100' }] },
        },
      }),
    );
  });

  test('held deletions are shown by name, and go only when confirmed', async () => {
    const { id, customer } = await kombo.connect('ATS', ['ats_jobs']);
    const jobs = customer.list('ats_jobs');
    for (const job of jobs) customer.remove('ats_jobs', job.id);
    await api.sync(id);
    const page = await open(`/?search=${id}`);
    await follow(page, 'Review deletions');
    await sees(page, jobs[0].name);
    await button(page, 'Confirm deletions').click();
    expect(await api.records(id, 'ats_jobs')).toHaveLength(jobs.length);
    await button(page, `Delete ${jobs.length} records`).click();
    await sees(page, 'No deletions are held');
    await eventually(async () => expect(await api.records(id, 'ats_jobs')).toEqual([]));
  });
});

describe('records', () => {
  test('hostile text stays text, and long numbers stay exact', async () => {
    const markup = `<img src=x onerror="alert(1)"><script>alert(2)</script>`;
    const recordId = '../a b?c#d%2F';
    const record = (count, note) =>
      `[{"id":"${recordId}","name":${JSON.stringify(markup)},"count":${count},"note":"${note}","link":"javascript:alert(3)",
        "nested":{"n":${count}},"__proto__":{"name":"x"},"constructor":"<b>","nul":"a\\u0000b"},{"id":"plain"}]`;
    const { id, publish } = await connectFeed(record('9007199254740993', 'an <i>old</i> note'), {
      label: markup,
    });
    await publish(record('9007199254740995', 'an <i>older</i> note'));

    const page = await open(`/?search=${id}`);
    await follow(page, markup);
    await follow(page, 'Records');
    await follow(page, markup);
    const drawer = page.getByRole('dialog');
    await drawer.getByRole('heading', { name: markup }).waitFor();
    await sees(drawer, '9007199254740993 → 9007199254740995');
    await sees(drawer, '{"n":9007199254740995}');
    await sees(drawer, 'javascript:alert(3)');
    expect(
      await page.locator('main, [role=dialog]').locator('img, script, i, b, [href^=javascript]').count(),
    ).toBe(0);
  });

  test('the keyboard alone finds a record and opens its timeline', async () => {
    const people = (city) =>
      JSON.stringify([
        { id: 1, name: 'Ada' },
        { id: 2, name: 'Özlem', city },
        { id: 3, name: 'Ömer' },
      ]);
    const { id, publish } = await connectFeed(people('Graz'), { label: 'Keyboard Works' });
    await publish(people('Linz'));
    const page = await open('/endpoints');
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const search = async (text, rows) => {
      await page.getByRole('searchbox').waitFor();
      await press('/');
      await page.keyboard.type(text);
      await eventually(async () => expect(await page.locator('[data-row]').allInnerTexts()).toEqual(rows));
    };
    await press('g', 'o');
    await search('keyboard', ['Keyboard Works']);
    await press('ArrowDown', 'Enter');
    await sees(page, `feed · ${id}`);
    await press('j', 'Enter');
    await search('ö', ['Özlem', 'Ömer']);
    await press('ArrowDown', 'j', 'k', 'Enter');
    await sees(page.getByRole('region', { name: 'Timeline' }), 'Graz → Linz');
    await press('Escape');
    await eventually(async () => expect(await page.locator(':focus').innerText()).toBe('Özlem'));
  });

  test('a search matches every word in values, never in field names', async () => {
    const rows = [
      { id: 'a', first: 'Ada', last: 'Byron', tags: [{ name: 'C++ (50%)' }] },
      { id: 'b-7', first: 'Ada', last: 'Strauß "Jr"', age: 41 },
    ];
    const { id } = await connectFeed(JSON.stringify(rows));
    const cases = {
      ada: ['a', 'b-7'],
      'byron ADA': ['a'],
      'c++ (50%)': ['a'],
      '"jr"': ['b-7'],
      'ß 41': ['b-7'],
      'B-7': ['b-7'],
      first: [],
      '.*': [],
      '\\': [],
      '***=': [],
    };
    for (const [search, ids] of Object.entries(cases)) {
      const path = `/v1/integrations/${id}/search/rows?search=${encodeURIComponent(search)}`;
      for (const found of [await api.all(path), await api.all(`${path}&max_scanned=1`)])
        expect([search, found.map((record) => record.id)]).toEqual([search, ids]);
    }
    expect(await api.call('GET', `/v1/integrations/${id}/search/rows?search=41&max_scanned=1`)).toEqual({
      results: [],
      next: expect.any(String),
    });
  });

  test('a search of a large model goes on to its end, and shows more on request', async () => {
    const rows = Array.from({ length: 11_000 }, (_, n) => ({
      id: `r${10_000 + n}`,
      name: n < 10_970 ? 'Ada' : 'Grace',
    }));
    const { id } = await connectFeed(JSON.stringify(rows));
    const page = await open(`/integrations/${id}/records?search=grace`);
    const matches = page.getByRole('row').filter({ hasText: 'Grace' });
    await eventually(async () => expect(await matches.count()).toBe(25));
    await button(page, 'Show more').click();
    await eventually(async () => expect(await matches.count()).toBe(30));
    await page.goto(`/integrations/${id}/records?search=nobody`);
    await sees(page, 'No record matches');
  });

  test('history pages through every change once, filters, and is counted in the overview', async () => {
    const rows = (price) => JSON.stringify(Array.from({ length: 260 }, (_, id) => ({ id, price })));
    const { id, publish } = await connectFeed(rows(1));
    const [older, newer] = [await publish(rows(2)), await publish(rows(3))];
    const history = (query = '') => api.all(`/v1/history?integration_id=${id}&${query}`);
    const all = await history();
    expect(new Set(all.map(({ position }) => position)).size).toBe(520);
    expect(all.map(({ run_id }) => run_id)).toEqual(
      [newer.id, older.id].flatMap((run) => Array(260).fill(run)),
    );
    expect(await history(`run_id=${older.id}`)).toEqual(all.slice(260));
    expect(await history(`since=${newer.started_at}`)).toEqual(all.slice(0, 260));
    expect(await history(`until=${newer.started_at}`)).toEqual(all.slice(260));
    expect(await history('model=other')).toEqual([]);
    expect(
      (await history('model=rows&record_id=7')).map(({ difference }) => difference.paths[0].value),
    ).toEqual([3, 2]);

    await stack.query(
      "update syncline.events set created_at = created_at - interval '3 hours' where payload->>'runId' = $1",
      [older.id],
    );
    const { results } = await api.call('GET', `/v1/overview?search=${id}`);
    expect(results[0].changes).toEqual([...Array(20).fill(0), 260, 0, 0, 260]);
  });
});

test('an endpoint is added, shows its attempts and replays one', async () => {
  const receiver = await startReceiver(() => 503);
  const { publish } = await connectFeed('[{"id":1,"price":1}]');
  const page = await open('/endpoints');
  await button(page, 'Add an endpoint').click();
  await page.getByLabel('URL').fill(receiver.url);
  await button(page, 'Add').click();
  await sees(page, /^whsec_/);
  await follow(page, 'Open the endpoint');
  await button(page, 'Send a test').click();
  await sees(page, /The test was not delivered.*503/);

  receiver.answer = () => 200;
  await publish('[{"id":1,"price":2}]');
  await button(page.getByRole('row', { name: /Delivered.*workflow_data_change/ }), 'Replay').click();
  await eventually(() => receiver.accepted().length === 2);
  expect(new Set(receiver.requests.slice(1).map(({ headers }) => headers['webhook-id'])).size).toBe(1);
});

test("a run's failed requests open in place", async () => {
  const { id, sandbox } = await providers.connect('lever', { models: ['stages'] });
  sandbox.faults.reply({ status: 503, body: { message: 'Down for maintenance' } }, { times: 2 });
  await api.sync(id);
  const page = await open(`/integrations/${id}`);
  await page.getByText('2 failed requests').click();
  await sees(page, 'GET /v1/stages');
  await sees(page, 'It said: Down for maintenance');
});

test('changes can be shown, and subscribed to, in the unified view', async () => {
  const { id, sandbox } = await providers.connect('ashby');
  const application = sandbox.list('applications').find(({ status }) => status === 'Active');
  sandbox.update('applications', application.id, { status: 'Hired' });
  await api.sync(id);
  const page = await open(`/integrations/${id}/changes`);
  await sees(page, 'Hired');
  await page.getByLabel('View', { exact: true }).selectOption('unified');
  await page.locator('article', { hasText: /ats_applications.*outcome.*PENDING.*HIRED/ }).waitFor();

  await page.goto('/endpoints');
  await button(page, 'Add an endpoint').click();
  await page.getByLabel('URL').fill((await startReceiver()).url);
  await page.getByLabel('Changes to').selectOption('unified');
  await page.getByRole('dialog').getByLabel('Lists').first().fill('hris_employees');
  await page.getByLabel('Customers at once').fill('8');
  await button(page, 'Add').click();
  await sees(page, /^whsec_/);
  expect((await api.all('/v1/endpoints')).filter(({ view }) => view === 'unified')).toMatchObject([
    { lists: ['hris_employees'], concurrency: 8 },
  ]);
});

test('a lost connection and a wrong address are explained, and the theme is remembered', async () => {
  expectErrors(/ERR_INTERNET_DISCONNECTED|status of 404/);
  const page = await open('/integrations/nobody');
  await sees(page, 'No integration has the id "nobody"');
  await follow(page, 'Overview');
  await page.getByRole('table').waitFor();
  await page.context().setOffline(true);
  await sees(page, /Syncline does not answer.*This is how things stood/);
  expect(await page.getByRole('table').isVisible()).toBe(true);
  await page.context().setOffline(false);
  await page.getByRole('alert').waitFor({ state: 'hidden' });

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await button(page, 'SYNCLINE_API_KEY').click();
  await page.getByRole('menuitem', { name: 'Dark' }).click();
  await page.reload();
  await page.getByRole('table').waitFor();
  expect(await background()).not.toBe(light);
});

test('among 1,000 integrations, the one with a problem is on the first page', async () => {
  const { id } = await connectFeed('[{"id":1}]');
  const notice = { kind: 'disconnected', reason: 'The customer left.', action: 'Call them.', at: 0 };
  await stack.query(
    `insert into syncline.integrations (id, provider, sealed_credentials, config, progress)
     select 'many-' || n, provider, '', config, progress || case n when 987 then $2::jsonb else '{}' end
     from syncline.integrations, generate_series(1, 1000) as n where id = $1`,
    [id, { notice }],
  );
  const page = await open('/?search=many-');
  await sees(page, '1,000 integrations');
  const names = await page.locator('[data-row]').allInnerTexts();
  expect([names.length, ...names.slice(0, 3)]).toEqual([50, 'many-987', 'many-1', 'many-2']);
  await button(page, 'Next').click();
  await sees(page, 'many-99');
  await page.getByRole('button', { name: 'Needs attention' }).click();
  await sees(page, /^1 integration$/);
});
