import { expect, test } from '@jest/globals';
import { CLOSED_STATES, OPEN_STATES } from '../../core/link-states.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';
import { button, sees } from './browser.js';
import { byKeyboard, press, screen, textOf, upload, useLinks } from './link-page.js';

const stack = useStack();
const providers = useProviders(stack);
const { open, invite, relink, visit, send, setLink, expectErrors } = useLinks(stack);
const { api } = stack;

async function inviteTo(provider, terms = {}) {
  const { sandbox, body, credentials } = await providers.prepare(provider);
  const integration_category = provider === 'bamboohr' ? 'HRIS' : 'ATS';
  const made = await invite({
    integration_tool: provider,
    integration_category,
    settings: body.settings,
    ...terms,
  });
  return { ...made, id: made.integration_id, sandbox, credentials };
}
async function enterKey(page, key) {
  await page.getByLabel('API key').fill(key);
  await page.keyboard.press('Enter');
}
async function connected(provider, terms = {}) {
  const made = await inviteTo(provider, terms);
  const page = await visit(made);
  await enterKey(page, made.credentials.api_key);
  return { ...made, page };
}
async function staffFeed() {
  const id = uniqueId();
  await api.call('POST', '/v1/integrations', {
    id,
    provider: 'feed',
    key_fields: ['Staff no'],
    settings: { mapping: 'employees' },
  });
  await api.call('PUT', `/v1/integrations/${id}/file`, 'Staff no,Name\n71,Ann Lee\n75,Bo Chan\n', {
    'content-type': 'text/csv',
  });
  await eventually(async () => (await api.unified(id, 'hris/employees')).length === 2);
  await api.reaches(id, 'IDLE');
  return id;
}

/** For each state, a way to its screen. */
const STATES = {
  async unknown() {
    const { id, page } = await connected('bamboohr');
    await screen(page, 'Connected');
    await api.call('DELETE', `/v1/integrations/${id}`);
    await page.reload();
    await screen(page, 'This link does not work', 'unknown');
  },
  async incomplete() {
    const { link } = await invite();
    await screen(await visit({ link: link.split('#')[0] }), 'This link is not complete', 'incomplete');
    const page = await visit({ link: link.slice(0, -5) });
    await screen(page, 'This link is not complete', 'incomplete');
    await page.goto(link);
    await screen(page, 'Which system do you use?');
  },
  async expired() {
    const made = await invite();
    const page = await visit(made);
    await screen(page, 'Which system do you use?');
    await setLink(made, 'expires_at = now()');
    await screen(page, 'This link has expired', 'expired');
  },
  async exhausted() {
    const made = await inviteTo('lever');
    await setLink(made, 'tries = 29');
    const page = await visit(made);
    await enterKey(page, 'wrong');
    await screen(page, 'This link has had too many tries', 'exhausted');
    expect(await page.locator('input').count()).toBe(0);
  },
  async superseded() {
    const { id, sandbox, credentials } = await providers.connect('bamboohr');
    const [first, second] = [await relink(id), await relink(id)];
    const page = await visit(first);
    await enterKey(page, credentials.api_key);
    await screen(page, 'Connected again');
    await screen(await visit(second), 'This link is no longer needed', 'superseded');
    expect(
      (await send(second, 'POST', '/v1/link/credentials', { provider: 'bamboohr', credentials })).status,
    ).toBe(401);

    const third = await relink(id);
    sandbox.settings.apiKey = 'from-the-operator';
    await api.call('PATCH', `/v1/integrations/${id}`, { credentials: { api_key: 'from-the-operator' } });
    await screen(await visit(third), 'This link is no longer needed', 'superseded');
  },
  async withdrawn() {
    const scope = await api.call('POST', '/v1/scope-configs', { name: 'Gone' });
    const made = await invite({ scope_config_id: scope.id });
    await api.call('DELETE', `/v1/scope-configs/${scope.id}`);
    await screen(await visit(made), 'This link has been withdrawn', 'withdrawn');
  },
  async nothing_to_do() {
    const id = await staffFeed();
    const made = await relink(id);
    await api.call('PATCH', `/v1/integrations/${id}`, {
      paused: true,
      settings: { url: `${stack.url}/nothing` },
    });
    await screen(await visit(made), 'There is nothing to enter here', 'nothing_to_do');
  },
  async stale_sign_in() {
    const page = await visit({ link: `${stack.url}/oauth/callback?state=used&code=1` });
    await screen(page, 'This sign-in is used or expired', 'stale_sign_in');
  },
  async finished() {
    const made = await invite({ integration_tool: 'feed' });
    const page = await visit(made);
    await upload(page, 'Staff no,Name,Salary\n71,Ann Lee,91234\n');
    await press(page, 'Accept this file');
    await press(page, 'Finish');
    await screen(page, 'All done', 'finished');
    await page.reload();
    await screen(page, 'All done', 'finished');
    for (const [method, path, body] of [
      ['GET', '/v1/link'],
      ['PUT', '/v1/link/file', 'Staff no,Name\n9,Eve\n'],
      ['PUT', '/v1/link/file/preview', 'Staff no,Name\n9,Eve\n'],
      ['POST', `/v1/integrations/${made.integration_id}/mapping/preview`],
    ])
      expect((await send(made, method, path, body)).status).toBe(401);
  },

  async connect() {
    const page = await visit(await invite());
    await screen(page, 'Which system do you use?', 'connect');
    await press(page, 'Personio');
    await screen(page, 'Connect Personio', 'connect');
    await page.goBack();
    await press(page, 'A staff file');
    await screen(page, 'Upload a staff file', 'connect');
    await upload(page, 'Staff no,Name\n71,Ann Lee\n');
    await sees(page, '1 person joins');
    await page.goBack();
    await screen(page, 'Upload a staff file');
    await page.goBack();
    await screen(page, 'Which system do you use?');
  },
  async refused() {
    const { id, page, sandbox } = await connected('bamboohr');
    await screen(page, 'Connected');
    sandbox.settings.apiKey = 'another';
    await api.sync(id);
    await screen(page, 'Reconnect BambooHR', 'refused');
    await enterKey(page, 'another');
    await screen(page, 'Connected');
  },
  async share() {
    const { page } = await connected('bamboohr', { enable_filtering: true });
    await sees(page, '30 of 30 employees are shared');
    await screen(page, 'Choose what to share', 'share');
    await press(page, 'Save');
    await screen(page, 'Connected');
  },
  async upload() {
    const operator = await open(`/integrations/${await staffFeed()}`);
    await button(operator, 'Get an upload link').click();
    const link = await operator.getByRole('dialog').getByRole('textbox').inputValue();
    await screen(await visit({ link }), 'Upload a staff file', 'upload');
  },
  async syncing() {
    const made = await inviteTo('bamboohr');
    await stack.stopWorker();
    try {
      const page = await visit(made);
      await enterKey(page, made.credentials.api_key);
      await screen(page, 'Reading your data', 'syncing');
      await press(page, 'Finish without waiting');
      await screen(page, 'All done');
    } finally {
      await stack.startWorker();
    }
  },
  async failing() {
    const made = await inviteTo('bamboohr');
    const when = ({ path }) => path.includes('time_off/requests');
    made.sandbox.faults.reply({ status: 403 }, { when, skip: 1, times: Infinity });
    const page = await visit(made);
    await enterKey(page, made.credentials.api_key);
    await screen(page, 'Not all of your data could be read', 'failing');
    const { models } = await api.show(made.id);
    expect(await textOf(page)).toContain(
      `Lists read: ${models.length - 1} of ${models.length}. Could not be read: `,
    );
    await sees(page, 'BambooHR refuses to give this');
  },
  async paused() {
    const { id, sandbox } = await providers.connect('bamboohr');
    sandbox.settings.apiKey = 'right';
    await api.sync(id);
    await api.call('POST', `/v1/integrations/${id}/pause`);
    const page = await visit(await relink(id, { product_name: 'Jobly' }));
    await enterKey(page, 'right');
    await screen(page, 'Saved, but paused', 'paused');
    expect(await textOf(page)).not.toMatch(/refused/);
    await api.call('POST', `/v1/integrations/${id}/resume`);
    await screen(page, 'Connected again');
  },
  async held() {
    const id = await staffFeed();
    const page = await visit(await relink(id, { product_name: 'Jobly' }));
    await upload(page, 'Staff no,Name\n88,Someone Else\n');
    await sees(page, 'That part waits until Jobly confirms it');
    await press(page, 'Accept this file');
    await screen(page, 'Your file is read, but its removals wait', 'held');
    await sees(page, '2 entries that it lacks stay in the list');
    await press(page, 'Upload another file');
    await upload(page, 'Staff no,Name\n71,Ann Lee\n75,Bo Chan\n');
    await press(page, 'Accept this file');
    await sees(page, 'Jobly now has 2 entries');
    expect((await api.show(id)).state).toBe('IDLE');
  },
  async choose_jobs() {
    const made = await inviteTo('lever');
    const exposed = async () =>
      (await api.all(`/v1/integrations/${made.id}/jobs`)).filter((job) => job.exposed);
    const page = await visit(made);
    await stack.stopWorker();
    try {
      await enterKey(page, made.credentials.api_key);
      await screen(page, 'Reading your data');
      expect(await page.getByRole('button').count()).toBe(0);
      expect((await send(made, 'POST', '/v1/link/finish')).status).toBe(400);
    } finally {
      await stack.startWorker();
    }
    await sees(page, /Chosen: \d+ of/);
    await screen(page, 'Choose the jobs that Jobly may show', 'choose_jobs');
    expect(await exposed()).toEqual([]);

    const rows = page.getByRole('group', { name: 'Jobs' }).locator('.mantine-Switch-body');
    const names = (await rows.allInnerTexts()).map((text) => text.split('\n')[0]);
    expect(names.length).toBeGreaterThan(2);
    expect(names).toEqual(names.toSorted(new Intl.Collator('en', { numeric: true }).compare));
    expect((await rows.first().boundingBox()).height).toBeGreaterThanOrEqual(44);
    const chosen = page.getByRole('group', { name: 'Jobs' }).getByRole('switch', { checked: true });
    const count = await chosen.count();
    await byKeyboard(page, chosen.first(), 'Space');
    expect(await exposed()).toEqual([]);
    await press(page, 'Save');
    await screen(page, 'Connected');
    expect(await exposed()).toHaveLength(count - 1);
  },
  async connected() {
    const { id, page } = await connected('bamboohr');
    await screen(page, 'Connected', 'connected');
    expect(await api.unified(id, 'hris/employees')).toHaveLength(30);
  },
};

test.each([...CLOSED_STATES, ...OPEN_STATES])('the state %s has its screen', (state) => STATES[state]());

test('offline, the page says so once, claims nothing, and goes on afterwards', async () => {
  expectErrors(/ERR_INTERNET_DISCONNECTED/);
  const { page } = await connected('bamboohr');
  await screen(page, 'Connected');
  await page.context().setOffline(true);
  await press(page, 'Finish');
  await button(page, 'Finish').and(page.locator('[aria-disabled=false]')).waitFor();
  await eventually(async () =>
    expect(await page.getByRole('alert').allInnerTexts()).toEqual([
      expect.stringContaining('Check your internet connection'),
    ]),
  );
  await screen(page, 'Connected');
  await page.context().setOffline(false);
  await press(page, 'Finish');
  await screen(page, 'All done');
});
