/** What deletes or sends again shows that first, and edits do not undo each other. */
import { afterEach, describe, expect, test } from '@jest/globals';
import { eventually, uniqueId } from '../support/basics.js';
import { connectFeed, json, people } from '../support/feeds.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { button, field, follow, sees, useConsole } from './browser.js';

const stack = useStack();
const { open, expectErrors } = useConsole(stack);
const { api } = stack;

const feedOf = (rows, config = {}) => connectFeed(stack, json(rows), { key_fields: ['id'], ...config });
const typesOf = async (id) =>
  (await api.all(`/v1/history?integration_id=${id}`)).map(({ difference }) => difference.type);

async function subscribe(answer, settings = {}) {
  const receiver = await startReceiver(answer);
  const { id } = await api.call('POST', '/v1/endpoints', { type: 'webhook', url: receiver.url, ...settings });
  const path = `/v1/endpoints/${id}`;
  const reaches = (state) => eventually(async () => expect(await api.call('GET', path)).toMatchObject(state));
  return { id, path, receiver, reaches };
}

afterEach(async () => {
  for (const { id } of await api.all('/v1/endpoints')) await api.call('DELETE', `/v1/endpoints/${id}`);
});

describe('confirming a hold', () => {
  async function held(rows = []) {
    const feed = await feedOf(people(30));
    await feed.serve(json(rows));
    const isDone = () => eventually(async () => !(await api.show(feed.id)).model_status[0].confirming);
    const lists = (reply) => (feed.source.answer = () => reply);
    return { ...feed, isDone, lists, confirm: () => api.call('POST', `/v1/integrations/${feed.id}/confirm`) };
  }

  test('spares those that the provider lists again', async () => {
    const { id, ids, lists, isDone } = await held();
    const page = await open(`/integrations/${id}/held`);
    lists(json(people(28)));
    await button(page, 'Confirm deletions').click();
    await button(page, 'Delete 30 records').click();
    await sees(page, 'The provider is checked first.');
    await isDone();
    await eventually(async () => expect(await typesOf(id)).toEqual(['removed', 'removed']));
    expect(await ids()).toHaveLength(28);
  });

  test('deletes nothing while the provider cannot be asked, and says so', async () => {
    const { id, ids, lists, confirm, serve } = await held();
    lists({ status: 404 });
    await confirm();
    await eventually(async () => expect((await api.show(id)).last_run.status).toBe('FAILED'));
    await sees(await open(`/integrations/${id}`), 'wait until the provider has been listed again');
    expect(await ids()).toHaveLength(30);
    await serve(json(people(30)));
    expect(await typesOf(id)).toEqual([]);
  });

  test('holds those that have gone missing since', async () => {
    const { id, ids, lists, confirm, isDone } = await held(people(10));
    lists(json(people(1)));
    expect(await confirm()).toEqual({ confirmed: 20 });
    await isDone();
    await eventually(async () => expect(await ids()).toHaveLength(10));
    expect((await api.show(id)).model_status).toMatchObject([{ held: 9 }]);
  });

  test('is refused if it has grown behind the dialog', async () => {
    expectErrors(/status of 409/);
    const { id, ids, serve } = await held(people(10));
    const page = await open(`/integrations/${id}/held`);
    await button(page, 'Confirm deletions').click();
    await serve(json(people(2)));
    await sees(page, '28 records of rows would be deleted');
    await button(page, 'Delete 20 records').click();
    await sees(page, 'has held more removals since you looked');
    expect(await ids()).toHaveLength(30);
  });
});

test('the overview groups only equal causes, and resumes what it paused', async () => {
  const prefix = uniqueId();
  for (const [label, count] of [
    ['Eleven', 11],
    ['Many', 98],
  ]) {
    const { serve } = await feedOf(people(count), { label: `${prefix} ${label}` });
    await serve(json([]));
  }
  const ids = [];
  for (const status of [401, 401, 403])
    ids.push((await connectFeed(stack, { status }, { label: `${prefix} ${status}` })).id);
  const page = await open(`/?search=${prefix}`);
  for (const count of [11, 98]) await sees(page, `Holding the removal of ${count} of the ${count}`);
  expect(await page.getByRole('link', { name: 'Review deletions' }).count()).toBe(2);
  await sees(page, /^2 integrations: .*401/);
  await sees(page.getByRole('table'), 'HTTP 403');
  expect(
    await page
      .getByRole('table')
      .getByRole('link', { name: /credentials|settings/ })
      .count(),
  ).toBe(3);

  await button(page, 'Pause all').click();
  await button(page, 'Pause').click();
  await button(page, 'Resume all').click();
  await sees(page, 'Resumed 2 integrations.');
  for (const id of ids) expect((await api.show(id)).paused).toBe(false);
});

describe('two people at once', () => {
  test("an endpoint's later save is refused, and its form shows the earlier", async () => {
    expectErrors(/status of 409/);
    const { id, path } = await subscribe();
    const page = await open(`/endpoints/${id}`);
    await button(page, 'Watch a field').click();
    await field(page, 'Field to watch').fill('mine');
    await button(page, 'Edit').click();
    const monitor = { fields: [{ fieldName: 'theirs' }] };
    await api.call('PATCH', path, { label: 'Theirs', monitor });
    await field(page, 'Changes to').selectOption('unified');
    await button(page, 'Save').click();
    await sees(page, 'Someone else has changed this endpoint');
    expect(await field(page, 'Name').inputValue()).toBe('Theirs');

    await field(page, 'Changes to').selectOption('unified');
    await sees(page, 'The monitor stays');
    await button(page, 'Save').click();
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    await sees(page.getByRole('definition'), 'Unified records');
    await button(page, 'Save the monitor').click();
    await sees(page, 'Someone else has changed this endpoint');
    expect(await field(page, 'Field to watch').inputValue()).toBe('theirs');
    expect(await api.call('GET', path)).toMatchObject({ label: 'Theirs', view: 'unified', monitor });
  });

  test('so is a later mapping, and later credentials', async () => {
    expectErrors(/status of 409/);
    const { id } = await feedOf(people(2));
    const page = await open(`/integrations/${id}/mapping`);
    await field(page, 'Decimals follow').selectOption(',');
    const mapping = { list: 'hris_employees', fields: { first_name: 'name' }, decimal_mark: '.' };
    const { revision } = await api.call('PATCH', `/v1/integrations/${id}`, { settings: { mapping } });
    await button(page, 'Save the mapping').click();
    await sees(page, 'Someone else has changed these settings');
    await eventually(async () => expect(await field(page, 'Decimals follow').inputValue()).toBe('.'));

    const replace = (key) =>
      api.call('PATCH', `/v1/integrations/${id}`, { revision, credentials: { headers: { 'x-key': key } } });
    await replace('first');
    await expect(replace('second')).rejects.toThrow('Someone else');
  });
});

describe('an endpoint', () => {
  const namesAt = (receiver) =>
    receiver.accepted().flatMap(({ data }) => data.differences.map(({ paths }) => paths[0].value));

  test('is warned before a replay would leave an old value', async () => {
    expectErrors(/status of 409/);
    const { serve } = await feedOf([{ id: 1, name: 'first' }]);
    const { id, path, receiver, reaches } = await subscribe(
      ({ text }) => (text.includes('"value":"stale"') ? 422 : 200),
      { events: ['workflow_data_change'] },
    );
    await serve(json([{ id: 1, name: 'stale' }]));
    await eventually(async () =>
      expect(await api.call('POST', `${path}/retry`)).toMatchObject({ set_aside: 1 }),
    );
    receiver.answer = () => 200;
    const page = await open(`/endpoints/${id}`);
    await button(page, 'Replay all set aside').click();
    await button(page, 'Replay 1 event').waitFor();
    receiver.requests.length = 0;
    await serve(json([{ id: 1, name: 'current' }]));
    await reaches({ backlog: 0 });
    await button(page, 'Replay 1 event').click();
    await sees(page, 'The receiver would end on old values.');
    expect(namesAt(receiver)).toEqual(['current']);

    await button(page, 'Replay since then').click();
    await reaches({ backlog: 0, set_aside: 0 });
    expect(namesAt(receiver)).toEqual(['current', 'stale', 'current']);
    await page
      .getByRole('row', { name: /Rejected/ })
      .first()
      .getByRole('button', { name: 'Replay' })
      .click();
    await sees(page, 'The receiver would end on old values.');
  });

  test('that fails shows its answer without secrets, until an erasure, and is retried at once', async () => {
    const { id: feed, serve } = await feedOf(people(1));
    const { id, path, receiver, reaches } = await subscribe(
      ({ headers }) => ({
        status: 429,
        headers: { 'retry-after': '3600' },
        body: `<b>Too fast</b> ${headers.authorization}`,
      }),
      { auth: { type: 'bearer', token: 'hush-hush' } },
    );
    await serve(json(people(2)));
    const page = await open(`/endpoints/${id}`);
    await sees(page, '<b>Too fast</b>');
    expect(await page.content()).not.toContain('hush-hush');
    receiver.answer = () => 200;
    await button(page, 'Retry now').click();
    await reaches({ state: 'ACTIVE', backlog: 0 });
    await api.call('PATCH', `/v1/integrations/${feed}`, { omit_fields: ['name'] });
    await eventually(async () =>
      expect(JSON.stringify(await api.all(`${path}/attempts`))).not.toContain('Too fast'),
    );
  });

  test('refuses a replay from the future, and is no problem once disabled on purpose', async () => {
    const { id, path } = await subscribe();
    await expect(api.call('POST', `${path}/replay`, { since: '2999-01-01T00:00:00Z' })).rejects.toThrow(
      'in the future',
    );
    const page = await open(`/endpoints/${id}`);
    await button(page, 'Replay since…').click();
    await page.getByLabel('Since').fill('2999-01-01T00:00');
    await button(page, 'Replay').click();
    await sees(page, 'No event has been sent since that time.');
    await page.keyboard.press('Escape');
    await button(page, 'Disable').click();
    await sees(page, 'Events wait until you enable it.');
    const listed = page.waitForResponse(/v1\/endpoints\?/);
    await follow(page, 'Overview');
    await listed;
    await page.getByRole('searchbox').or(page.getByText('No integrations yet')).waitFor();
    expect(await page.getByText('Events are not reaching').count()).toBe(0);
  });

  test('is added once by a double click', async () => {
    const { url } = await startReceiver();
    const page = await open('/endpoints');
    await button(page, 'Add an endpoint').click();
    await page.getByLabel('URL').fill(url);
    await button(page, 'Add').dblclick();
    await sees(page, 'It gets events from now on.');
    expect(await api.all('/v1/endpoints')).toHaveLength(1);
  });

  test('can be removed while it is sent to', async () => {
    const { path } = await subscribe(() => api.call('DELETE', path).then(() => 200));
    await expect(api.call('POST', `${path}/test`)).rejects.toThrow('removed during the test');
  });
});

test("the monitor's key is previewed, and changes only once that is confirmed", async () => {
  const { id } = await feedOf(people(4, (at) => ({ team: at < 4 ? 'Sales' : null })));
  const page = await open(`/integrations/${id}/settings`);
  await button(page, 'Watch a field').click();
  await field(page, 'Field to watch').fill('team');
  await field(page, 'Key').check();
  await page.getByRole('row', { name: 'rows 4 3 1 0' }).waitFor();
  expect(
    await api.call('POST', `/v1/integrations/${id}/key-preview`, { key_fields: ['team'] }),
  ).toMatchObject([{ sharing_key: 2 }]);
  await button(page, 'Save the monitor').click();
  expect(await page.getByLabel('Change the key').evaluate((box) => box === document.activeElement)).toBe(
    true,
  );
  expect((await api.show(id)).monitor).toBeNull();
  await page.getByLabel('Change the key').check();
  await button(page, 'Save the monitor').click();
  await sees(page, 'Saved.');
  expect((await api.show(id)).monitor.fields).toMatchObject([{ isKeyField: true }]);
});

test('a guard of 2.5% stays that, and an empty box is not saved', async () => {
  const { id } = await feedOf(people(1));
  const page = await open(`/integrations/${id}/settings`);
  const share = page.getByLabel('When a run would remove more than');
  await share.fill('');
  await button(page, 'Save the guard').click();
  expect(await share.evaluate((box) => box.validity.valueMissing)).toBe(true);
  await share.pressSequentially('2.05');
  await button(page, 'Save the guard').click();
  await sees(page, 'Saved.');
  expect((await api.show(id)).deletion_guard.max_share).toBe(0.0205);
  await page.reload();
  expect(await share.inputValue()).toBe('2.05 %');
});

test('activity says what changed, without secrets, and names endpoints', async () => {
  const { id, source } = await feedOf(people(1), { label: 'Before' });
  await api.call('PATCH', `/v1/integrations/${id}`, {
    label: 'After',
    settings: { url: `${source.url}/other?token=hush-1` },
    credentials: { headers: { 'x-key': 'hush-2' } },
  });
  await api.call('PATCH', `/v1/integrations/${id}`, {
    settings: { url: `${source.url}/other?token=hush-4` },
  });
  const { path } = await subscribe(undefined, { label: 'Payroll' });
  await api.call('PATCH', path, { auth: { type: 'bearer', token: 'hush-3' } });
  await api.call('DELETE', path);
  const page = await open('/activity');
  await page.getByRole('row', { name: /label Before → After.*credentials.headers was replaced/ }).waitFor();
  await page.getByRole('row', { name: /settings.url was replaced/ }).waitFor();
  await page.getByRole('row', { name: /auth was replaced Payroll/ }).waitFor();
  await page.getByRole('row', { name: /Remove an endpoint Payroll/ }).waitFor();
  expect(JSON.stringify(await api.all('/v1/actions'))).not.toContain('hush');
  await api.call('DELETE', `/v1/integrations/${id}`);
  expect(JSON.stringify(await api.all(`/v1/actions?integration_id=${id}`))).not.toContain('Before');
});

test('changes: the date boxes follow the list, and an omission leaves no blank row', async () => {
  const { id, serve } = await feedOf(people(1, () => ({ pay: 1 })));
  await serve(json(people(1, () => ({ pay: 2 }))));
  await api.call('PATCH', `/v1/integrations/${id}`, { omit_fields: ['pay'] });
  const page = await open(`/integrations/${id}/changes?since=2999-01-01T00:00:00.000Z`);
  await sees(page, 'No change matches');
  expect(await page.getByLabel('From').inputValue()).not.toBe('');
  await page.getByRole('navigation', { name: 'Integration' }).getByText('Changes').click();
  await sees(page, 'The fields that changed have been erased since.');
  expect(await page.getByLabel('From').inputValue()).toBe('');
});
