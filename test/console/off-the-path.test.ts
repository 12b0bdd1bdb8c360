/** The console's promises where a provider refuses, a receiver echoes, a person is erased or an answer is lost. */
import { afterEach, describe, expect, test } from '@jest/globals';
import { eraseDeletedRecords } from '../../store/housekeeping/erasure.js';
import { eventually, uniqueId } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { button, field, sees, useConsole } from './browser.js';

const stack = useStack();
const kombo = useKombo(stack);
const { open, expectErrors } = useConsole(stack);
const { api } = stack;

const ANJA = { id: 1, first: 'Anja', mail: 'anja@example.com', job: 'Welder' };
const SEAN = { id: 2, first: 'Sean', mail: 'sean@example.com', job: 'Clerk' };
const fields = { first_name: 'first', work_email: 'mail', job_title: 'job' };
const staffOf = (rows, config = {}) =>
  connectFeed(stack, json(rows), {
    key_fields: ['id'],
    settings: { mapping: { list: 'hris_employees', fields } },
    ...config,
  });
const without = (field, { mail }) => ({ conditions: [{ field, operator: 'NOT_IN', value: [mail] }] });
const erase = (id, { mail }) => api.call('POST', `/v1/integrations/${id}/people/erase`, { email: mail });

function later() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}

async function subscribe(answer, settings = {}) {
  const receiver = await startReceiver(answer);
  const { id } = await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: receiver.url,
    events: ['workflow_data_change'],
    ...settings,
  });
  const path = `/v1/endpoints/${id}`;
  const attempts = async () => JSON.stringify(await api.all(`${path}/attempts`));
  const isDrained = () => eventually(async () => (await api.call('GET', path)).backlog === 0);
  return { id, path, receiver, attempts, isDrained };
}

afterEach(async () => {
  for (const { id } of await api.all('/v1/endpoints')) await api.call('DELETE', `/v1/endpoints/${id}`);
});

describe('a confirmed hold', () => {
  const confirm = (id) => api.call('POST', `/v1/integrations/${id}/confirm`);
  const isDone = (id) => eventually(async () => !(await api.show(id)).model_status[0].confirming);

  test('deletes nothing while an optional list is refused', async () => {
    const lists = (results) => () => json({ success: true, results, moreDataAvailable: false });
    const rows = ['a', 'b', 'c'].map((id) => ({ id, name: id }));
    const ashby = await startReceiver(lists(rows));
    const id = uniqueId();
    await api.add({
      id,
      provider: 'ashby',
      credentials: { api_key: 'key' },
      settings: { base_url: ashby.url },
      models: ['departments'],
    });
    ashby.answer = lists([]);
    await api.sync(id);
    ashby.answer = () => 403;
    await confirm(id);
    await api.sync(id);
    expect(await api.records(id, 'departments')).toHaveLength(3);
    await sees(await open(`/integrations/${id}`), 'wait until the provider has been listed again');

    ashby.answer = lists(rows.slice(1));
    await api.sync(id);
    await isDone(id);
    expect(await api.records(id, 'departments')).toHaveLength(2);
  });

  test('is not satisfied by a listing that began before it, or by an ETag', async () => {
    const { id, source, serve, ids } = await connectFeed(stack, json(people(30)), { key_fields: ['id'] });
    await serve(json([], { etag: '"same"' }));
    const [asked, confirmed] = [later(), later()];
    source.answer = () => (asked.resolve(), confirmed.promise);
    await api.call('POST', `/v1/integrations/${id}/sync`, {});
    await asked.promise;
    source.answer = ({ headers }) => (headers['if-none-match'] ? 304 : json(people(29), { etag: '"same"' }));
    await confirm(id);
    confirmed.resolve(json([]));
    await isDone(id);
    await eventually(async () => expect(await ids()).toHaveLength(29));
    expect(await api.all(`/v1/history?integration_id=${id}`)).toHaveLength(1);
  });

  test('of tombstones spares a restored record, and leaves the hold of another model', async () => {
    const models = ['hris_employees', 'hris_employments'];
    const { id, customer } = await kombo.connect('HRIS', models);
    const [back] = customer.list('hris_employees');
    for (const model of models) for (const row of customer.list(model)) customer.remove(model, row.id);
    await api.sync(id);
    customer.restore('hris_employees', back.id);
    await api.call('POST', `/v1/integrations/${id}/confirm`, { model: 'hris_employees' });
    await eventually(async () => expect(await api.records(id, 'hris_employees')).toHaveLength(1));
    await isDone(id);
    expect(await api.records(id, 'hris_employees')).toMatchObject([{ id: back.id }]);
    expect((await api.show(id)).model_status).toMatchObject([{ held: 0 }, { held: 20 }]);
  });

  test('says that those outside the filter are erased, and erases them', async () => {
    const { id, ids } = await staffOf([ANJA]);
    await api.call('PATCH', `/v1/integrations/${id}`, { employee_filter: without('work_email', ANJA) });
    const page = await open(`/integrations/${id}/held`);
    await button(page, 'Confirm deletions').click();
    await sees(page.getByRole('dialog'), 'erased with their history');
    await button(page, 'Delete 1 record').click();
    await eventually(async () => expect(await ids()).toEqual([]));
  });

  test('of an uploaded feed says that the last file is read, and deletes what it lacks', async () => {
    expectErrors(/status of 409/);
    const id = uniqueId();
    await api.call('POST', '/v1/integrations', { id, provider: 'feed', key_fields: ['id'] });
    const page = await open(`/integrations/${id}/mapping`);
    for (const count of [30, 2]) {
      const buffer = Buffer.from(JSON.stringify(people(count)));
      await page.locator('input[type=file]').setInputFiles({ name: 'a.json', mimeType: 'text/json', buffer });
      await eventually(async () => expect(await api.records(id, 'rows')).toHaveLength(30));
    }
    await page.getByRole('link', { name: 'Review deletions' }).click();
    await button(page, 'Confirm deletions').click();
    await sees(page.getByRole('dialog'), 'The last uploaded file is read once more.');
    await button(page, 'Delete 28 records').click();
    await eventually(async () => expect(await api.records(id, 'rows')).toHaveLength(2));
  });
});

describe("a receiver's answer", () => {
  const quoting = ({ text }) => ({
    status: 429,
    headers: { 'retry-after': '3600' },
    body: `Cannot take ${/Foreman/.exec(text)}`,
  });
  const PROMOTED = json([{ ...ANJA, job: 'Foreman' }, SEAN]);

  async function quoted() {
    const feed = await staffOf([ANJA, SEAN]);
    const { attempts } = await subscribe(quoting);
    await feed.serve(PROMOTED);
    await eventually(async () => expect(await attempts()).toContain('Foreman'));
    return { ...feed, attempts };
  }

  test('goes when its person leaves the filter', async () => {
    const { id, ids, attempts } = await quoted();
    await api.call('PATCH', `/v1/integrations/${id}`, { employee_filter: without('work_email', ANJA) });
    await eventually(async () => expect(await ids()).toHaveLength(1));
    expect(await attempts()).not.toContain('Foreman');
  });

  test('goes when its person leaves a filter that was set before', async () => {
    const conditions = [{ field: 'job_title', operator: 'NOT_IN', value: ['Retired'] }];
    const { serve, ids } = await staffOf([ANJA, SEAN], { employee_filter: { conditions } });
    const { attempts } = await subscribe(quoting);
    await serve(PROMOTED);
    await eventually(async () => expect(await attempts()).toContain('Foreman'));
    await serve(json([{ ...ANJA, job: 'Retired' }, SEAN]));
    expect(await ids()).toHaveLength(1);
    expect(await attempts()).not.toContain('Foreman');
  });

  test('goes when retention erases its deleted record', async () => {
    const { serve, attempts } = await quoted();
    await serve(json([SEAN]));
    await eraseDeletedRecords(stack.services.db, new Date(Date.now() + 60_000), async () => {});
    expect(await attempts()).not.toContain('Foreman');
  });

  test('is not kept if it comes after the erasure', async () => {
    const { id, serve } = await staffOf([ANJA, SEAN]);
    const [asked, erased] = [later(), later()];
    const { attempts } = await subscribe(
      (request) => (asked.resolve(), erased.promise.then(() => quoting(request))),
    );
    await serve(PROMOTED);
    await asked.promise;
    await erase(id, ANJA);
    erased.resolve();
    await eventually(async () => expect(await attempts()).toContain('429'));
    expect(await attempts()).not.toContain('Foreman');
  });

  test.each([
    ['escaped as PHP does', (text) => text.replaceAll('/', '\\/').replaceAll('+', '\\u002B')],
    ['as in a URL', encodeURIComponent],
    ['as in HTML', (text) => text.replaceAll('/', '&#x2F;').replaceAll('=', '&#61;')],
  ])('loses a secret that is %s', async (_how, escape) => {
    const token = 'hush/hush+hush==';
    const { path } = await subscribe(() => ({ status: 401, body: `Not ${escape(token)}!` }), {
      auth: { type: 'bearer', token },
    });
    expect((await api.call('POST', `${path}/test`)).answer).toBe('Not …!');
  });

  test('loses a key that is sent as the user name', async () => {
    const { path } = await subscribe(() => ({ status: 401, body: 'Not hush-key!' }), {
      auth: { type: 'basic', username: 'hush-key', password: 'hush' },
    });
    expect((await api.call('POST', `${path}/test`)).answer).toBe('Not …!');
  });
});

describe('activity', () => {
  test('forgets the conditions that named an erased person', async () => {
    const { id } = await staffOf([ANJA, SEAN]);
    const { path } = await subscribe();
    for (const conditions of [without('work_email', ANJA), null]) {
      await api.call('PATCH', `/v1/integrations/${id}`, { monitor: { conditions }, label: uniqueId('Kept') });
      await api.call('PATCH', path, { monitor: { conditions } });
    }
    await erase(id, ANJA);
    expect(JSON.stringify(await api.all(`/v1/actions?integration_id=${id}`))).toContain('Kept');
    const ofBoth = [`integration_id=${id}`, `subject=${path.split('/').at(-1)}`];
    for (const filter of ofBoth)
      expect(JSON.stringify(await api.all(`/v1/actions?${filter}`))).not.toContain(ANJA.mail);
    await sees(await open(`/integrations/${id}/activity`), 'was replaced');
  });

  test("keeps nothing of the channels in a monitor that was pasted from Kadoa's", async () => {
    const { id } = await staffOf([SEAN]);
    for (const token of ['hush-1', 'hush-2', undefined])
      await api.call('PATCH', `/v1/integrations/${id}`, {
        monitor: { channels: token && [{ type: 'WEBHOOK', auth: { token } }] },
      });
    expect(JSON.stringify(await api.all(`/v1/actions?integration_id=${id}`))).not.toContain('hush');
  });
});

test('an open record leaves the screen when its person is erased', async () => {
  expectErrors(/status of 404/);
  const { id } = await staffOf([ANJA, SEAN]);
  const page = await open(`/integrations/${id}/records?record=${id}/rows/1`);
  await sees(page.getByRole('dialog'), ANJA.mail);
  await erase(id, ANJA);
  await button(page.getByRole('dialog'), 'Try again').waitFor();
  expect(await page.getByRole('dialog').innerText()).not.toMatch(/anja/i);
});

describe('a replay', () => {
  async function afterTwoChanges(settings) {
    const { id: feed, serve } = await staffOf([ANJA]);
    const endpoint = await subscribe(undefined, settings);
    for (const job of ['Foreman', 'Director']) await serve(json([{ ...ANJA, job }]));
    await endpoint.isDrained();
    const history = await api.all(`/v1/history?integration_id=${feed}&view=${settings.view ?? 'raw'}`);
    const first = { event_id: history.at(-1).event_id };
    return { ...endpoint, preview: await api.call('POST', `${endpoint.path}/replay/preview`, first) };
  }

  test('in the unified view is overtaken too, and says how much the remedy sends', async () => {
    const { id, preview } = await afterTwoChanges({ view: 'unified' });
    expect(preview).toMatchObject({ events: 1, overtaken: 1 });
    const page = await open(`/endpoints/${id}`);
    await page
      .getByRole('row', { name: /Delivered/ })
      .nth(1)
      .waitFor();
    await button(page, 'Replay').last().click();
    await sees(page.getByRole('dialog'), 'That is up to 2 events so far.');
  });

  test("in Kombo's format carries no values, so it leaves no old ones", async () => {
    const { preview } = await afterTwoChanges({ format: 'kombo', view: 'unified' });
    expect(preview).toMatchObject({ events: 1, overtaken: 0 });
  });
});

test("one's own edit of an endpoint is no conflict for its monitor", async () => {
  const { id, path } = await subscribe();
  const page = await open(`/endpoints/${id}`);
  await button(page, 'Watch a field').click();
  await field(page, 'Field to watch').fill('mine');
  await button(page, 'Edit').click();
  await field(page, 'Name').fill('Payroll');
  await button(page, 'Save').click();
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  await button(page, 'Save the monitor').click();
  await sees(page, /Saved\.|Someone else/);
  expect(await api.call('GET', path)).toMatchObject({
    label: 'Payroll',
    monitor: { fields: [{ fieldName: 'mine' }] },
  });
});

test('a lost answer is not shown as a failure', async () => {
  expectErrors(/ERR_FAILED/);
  const { url } = await startReceiver();
  const page = await open('/endpoints');
  await page.route('**/v1/endpoints', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await button(page, 'Add an endpoint').click();
  await page.getByLabel('URL').fill(url);
  await button(page, 'Add').click();
  await sees(page, 'This may have been done all the same');
  expect(await api.all('/v1/endpoints')).toHaveLength(1);
});

test('a save that is repeated after a lost answer does not only blame someone else', async () => {
  expectErrors(/ERR_FAILED|status of 409/);
  const { id } = await staffOf([SEAN]);
  const page = await open(`/integrations/${id}/settings`);
  await page.getByLabel('Full resync every').fill('8d');
  await page.route(`**/v1/integrations/${id}`, (route) =>
    route.request().method() === 'PATCH' ? route.fetch().then(() => route.abort()) : route.fallback(),
  );
  await button(page, 'Save the schedule').click();
  await sees(page, 'This may have been done all the same');
  await page.unrouteAll();
  await button(page, 'Save the schedule').click();
  await sees(page, 'Your own save that got no answer may be the cause.');
  expect(await page.getByLabel('Full resync every').inputValue()).toBe('8d');
});

test("a suggested mapping that is saved untouched does not undo someone else's", async () => {
  expectErrors(/status of 409/);
  const { id } = await connectFeed(stack, json(people(2)), { key_fields: ['id'] });
  const page = await open(`/integrations/${id}/mapping`);
  await button(page, 'Save the mapping').waitFor();
  const mapping = { list: 'hris_employees', fields: { last_name: 'name' } };
  await page.route(`**/v1/integrations/${id}`, async (route) => {
    if (route.request().method() === 'PATCH')
      await api.call('PATCH', `/v1/integrations/${id}`, { settings: { mapping } });
    await route.fallback();
  });
  await button(page, 'Save the mapping').click();
  await sees(page, 'Someone else has changed these settings');
  expect((await api.show(id)).settings.mapping).toEqual(mapping);
});
