import { expect, test } from '@jest/globals';
import { useApply } from '../support/ai-apply.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { button, field, follow, sees, useConsole } from './browser.js';

const stack = useStack();
const providers = useProviders(stack);
const apply = useApply(stack);
const { open, expectErrors } = useConsole(stack);
const { api } = stack;

test('equal problems are one notice, with links and a pause for all', async () => {
  const { body } = await providers.prepare('lever', { credentials: { api_key: 'wrong' } });
  const ids = ['refused-1', 'refused-2', 'refused-3'];
  for (const id of ids) await api.add({ ...body, id });
  const page = await open('/');
  await sees(page, '3 integrations: Lever refused the credentials');
  expect(await page.getByText('refused the credentials').count()).toBe(1);
  await button(page, 'Get reconnect links').click();
  expect(await field(page, 'refused-2').inputValue()).toMatch(/\/link\/.+#\w+/);
  await page.keyboard.press('Escape');
  await button(page, 'Pause all').click();
  await button(page, 'Pause').click();
  for (const id of ids) await api.reaches(id, 'PAUSED');

  await page.getByRole('row', { name: 'refused-3' }).getByText('lever').click();
  await page.getByRole('navigation', { name: 'Integration' }).getByText('Activity').click();
  await page.getByRole('row', { name: /SYNCLINE_API_KEY Stop syncing/ }).waitFor();
});

test("a person's applications are found, at any customer", async () => {
  const { unified, headers } = await providers.connect('ashby');
  const [job] = await unified('ats/jobs?statuses=OPEN&exposed_only=true');
  const candidate = { first_name: 'Test', last_name: 'Quillfeather', email_address: 'test@example.com' };
  await api.call('POST', `/v1/ats/jobs/${job.id}/applications`, { candidate }, headers);
  await apply.inQa();
  const page = await open('/find');
  await page.getByRole('searchbox').fill('quillfeather');
  await page.getByRole('row', { name: new RegExp(`Test Quillfeather.*${job.name}.*Succeeded`) }).waitFor();
  await follow(page, 'zenobia.quillfeather@example.com');
  await sees(page, 'To Acme');
});

test('the connect form omits a sensitive field from the first sync on', async () => {
  expectErrors(/status of 404/);
  const { sandbox, credentials } = await providers.prepare('lever');
  const page = await open('/connect?provider=lever');
  const id = uniqueId();
  await page.getByLabel(/^ID/).fill(id);
  await page.getByLabel('API key').fill(credentials.api_key);
  await field(page, 'Base URL').fill(sandbox.url);
  await page.getByRole('checkbox', { name: 'phones' }).check();
  await button(page, 'Connect').click();
  await page.getByRole('heading', { name: id }).waitFor();
  expect((await api.show(id)).omit_fields).toEqual(['phones']);
});

test('an endpoint is warned of a wrong integration, is edited, and shows whose payload it got', async () => {
  const { id, subject } = await providers.connect('ashby', { label: 'Northwind' });
  const receiver = await startReceiver();
  const endpoint = await api.call('POST', '/v1/endpoints', {
    type: 'webhook',
    url: `${receiver.url}/?token=hush`,
    integrations: ['typo'],
  });
  const page = await open(`/endpoints/${endpoint.id}`);
  await sees(page, 'It names the integration "typo", which does not exist.');
  await button(page, 'Edit').click();
  const ids = page.getByLabel('Integration ids').first();
  await ids.press('Backspace');
  await ids.fill(id);
  await ids.press('Enter');
  await button(page, 'Save').click();
  await eventually(async () =>
    expect(await api.call('GET', `/v1/endpoints/${endpoint.id}`)).toMatchObject({
      integrations: [id],
      warnings: [],
    }),
  );

  subject.update(subject.list()[0].id, { name: 'Renamed Person' });
  await api.sync(id);
  await page
    .getByRole('row', { name: /Northwind/ })
    .getByRole('button', { name: 'Payload' })
    .click();
  await sees(page, 'Renamed Person');
  expect(receiver.requests[0].url).toBe('/?token=hush');
});
