import { expect, test } from '@jest/globals';
import { useProviders } from '../support/providers.js';
import { PASSWORD, startSftp } from '../support/sftp.js';
import { useStack } from '../support/stack.js';
import { field, sees } from './browser.js';
import { press, screen, useLinks } from './link-page.js';

const stack = useStack();
const providers = useProviders(stack);
const { invite, visit, expectErrors } = useLinks(stack);
const { api } = stack;
const always = { times: Infinity };

async function tryGreenhouse(arrange, secret = undefined) {
  const { sandbox, body, credentials } = await providers.prepare('greenhouse');
  const made = await invite({
    integration_tool: 'greenhouse',
    integration_category: 'ATS',
    models: ['jobs', 'candidates', 'offers'],
    settings: body.settings,
  });
  arrange(sandbox);
  const page = await visit(made);
  await page.getByLabel('Client ID').fill(credentials.client_id);
  await page.getByLabel('Client secret').fill(secret ?? credentials.client_secret);
  await press(page, 'Connect');
  return { page, sandbox, id: made.integration_id };
}
const isList = ({ path }) => path.includes('/v3/');

test.each(
  [
    [
      'answers 404',
      ({ faults }) => faults.reply({ status: 404 }, { when: isList, ...always }),
      'No Greenhouse account was found',
    ],
    ['hangs, even for a token', ({ faults }) => faults.hold(always), 'Greenhouse did not answer in time'],
    ['fails', ({ faults }) => faults.htmlError(500, always), 'Greenhouse is having trouble'],
    ['refuses a secret', () => {}, 'Greenhouse refused the credentials', 'wrong'],
    [
      'is at its rate limit',
      ({ faults }) => faults.reply({ status: 429, headers: { 'retry-after': '120' } }, always),
      'Greenhouse is getting too many requests',
    ],
    [
      'withholds two lists',
      ({ settings }) => (settings.missingScopes = ['harvest:offers:list', 'harvest:candidates:list']),
      'then try again: Candidates and Offers.',
    ],
  ].map(([what, arrange, sentence, secret]) => ({ what, arrange, sentence, secret })),
)('a provider that $what gets one sentence, and nothing is saved', async ({ arrange, sentence, secret }) => {
  const { page, sandbox, id } = await tryGreenhouse(arrange, secret);
  await sees(page, sentence);
  await screen(page, 'Connect Greenhouse');
  expect(await page.getByRole('alert').allInnerTexts()).toEqual([expect.stringMatching(/^[^.]+\.$/)]);
  expect((await api.request('GET', `/v1/integrations/${id}`)).status).toBe(404);
  sandbox.faults.clear();
});

test.each([
  [
    'a rate limit',
    (faults, when) => faults.reply({ status: 429, headers: { 'retry-after': '120' } }, { when }),
  ],
  ['a slow list', (faults, when) => faults.hold({ when, ...always })],
])('the page says which lists %s has kept from being tried', async (_, arrange) => {
  const { page, sandbox } = await tryGreenhouse(({ faults }) =>
    arrange(faults, ({ path }) => path.endsWith('/offers')),
  );
  await sees(page, /Not tried yet: .*Offers/);
  await screen(page, 'Reading your data');
  sandbox.faults.clear();
});

test('an entry of the wrong form is named by its label', async () => {
  expectErrors(/status of 400/);
  const page = await visit(await invite({ integration_tool: 'odoo' }));
  await page.getByLabel('Address').fill('not an address');
  await page.getByLabel('API key').fill('key');
  await press(page, 'Connect');
  await sees(page, 'Check what you entered for “Address”');
  await screen(page, 'Connect Odoo');
});

test("an SFTP server's file is previewed, and what is wrong there is said plainly", async () => {
  expectErrors(/status of 400/);
  const server = await startSftp();
  const made = await invite({ integration_tool: 'feed' });
  const page = await visit(made);
  await page.getByLabel('Fetch it by SFTP').check();
  await field(page, 'Our SSH public key').waitFor();
  const entries = {
    Server: `127.0.0.1:${server.port}`,
    'User name': 'acme',
    File: '/out/staff.csv',
    Password: PASSWORD,
  };
  for (const [label, value] of Object.entries(entries)) await field(page, label).fill(value);
  await press(page, 'Connect');
  await page.getByLabel("This is our server's fingerprint").check();
  await press(page, 'Connect');
  await sees(page, 'The server has no such file');
  await screen(page, 'Upload a staff file');

  server.put('staff.csv', 'Staff no,Name\n71,Ann Lee\n75,Bo Chan\nTotal,\n');
  await press(page, 'Connect');
  await sees(page, 'Row 4 looks like a total, but counts as an entry');
  await screen(page, 'Check your file');
  server.put('staff.csv', 'Staff no,Name\n71,Ann Lee\n75,Bo Chan\n');
  expectErrors(/status of 409/);
  await press(page, 'Accept this file');
  await sees(page, '2 people join');
  expect((await api.request('GET', `/v1/integrations/${made.integration_id}`)).status).toBe(404);
  await press(page, 'Accept this file');
  await sees(page, 'Jobly now has 2 entries');
});
