import { expect, test } from '@jest/globals';
import { eventually } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { encrypted, startSftp } from '../support/sftp.js';
import { useStack } from '../support/stack.js';
import { STAFF, workbook } from '../support/workbook.js';
import { button, field, sees, useConsole } from './browser.js';

const stack = useStack();
const providers = useProviders(stack);
const { newPage, expectErrors } = useConsole(stack);
const { api } = stack;
const html = (body) => ({
  headers: { 'content-type': 'text/html' },
  body: `<link rel="icon" href="data:,">${body}`,
});
const invite = (terms) =>
  api.call('POST', '/v1/connect/create-link', {
    end_user_organization_name: 'Acme',
    product_name: 'Jobly',
    ...terms,
  });
const heading = (page, name) => page.getByRole('heading', { name, exact: true }).waitFor();

test('a customer connects by link on a phone and by keyboard, and mends a broken key by link', async () => {
  const { sandbox, credentials } = await providers.prepare('lever');
  const product = await startReceiver(() => html('Welcome back'));
  const { link, integration_id: id } = await invite({
    integration_category: 'ATS',
    providers: { ashby: {}, lever: { settings: { base_url: sandbox.url } } },
    omit_fields: ['phones'],
    return_url: `${product.url}/done`,
  });
  const page = await newPage({ viewport: { width: 375, height: 700 } });
  async function enterKey(key) {
    await page.getByLabel('API key').fill(key);
    await page.keyboard.press('Enter');
  }
  await page.goto(link);
  await heading(page, 'Which system do you use?');
  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  await heading(page, 'Connect Lever');
  await sees(page, 'Never stored: Phones');
  await sees(page, 'Generate a new key');
  await enterKey('wrong');
  await sees(page, 'Lever refused the credentials');
  await enterKey(credentials.api_key);

  await sees(page, 'Choose the jobs that Jobly may show');
  const job = (await api.all(`/v1/integrations/${id}/jobs`)).find(({ status }) => status === 'OPEN');
  await page.getByRole('switch', { name: 'Show jobs by default' }).press('Space');
  await page.getByRole('searchbox').fill(job.name);
  await page.getByRole('switch', { name: job.name }).first().press('Space');
  await button(page, 'Save').press('Enter');
  await heading(page, 'Connected');
  expect((await api.all(`/v1/integrations/${id}/jobs`)).filter(({ exposed }) => exposed)).toMatchObject([
    { name: job.name },
  ]);
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, location.hash])).toEqual([
    375,
    new URL(link).hash,
  ]);
  await button(page, 'Finish').press('Enter');
  await sees(page, 'Welcome back');
  const token = new URL(page.url()).searchParams.get('token');
  expect(await api.call('GET', `/v1/connect/integration-by-token/${token}`)).toMatchObject({
    id,
    tool: 'lever',
    setup_status: 'COMPLETED',
  });

  sandbox.settings.apiKey = 'a-new-key';
  await api.sync(id);
  const [{ payload }] = await eventually(async () =>
    (await stack.events(id, 'workflow_failed')).length > 0 ? stack.events(id, 'workflow_failed') : null,
  );
  const [, route] = /POST (\/v1\S+relink)/.exec(payload.action);
  await page.goto((await api.call('POST', route)).link);
  await heading(page, 'Reconnect Lever');
  await sees(page, 'What Jobly will read');
  await enterKey('a-new-key');
  await heading(page, 'Connected again');
  await api.reaches(id, 'IDLE');
});

test('the same page mends credentials that are refused while it is open', async () => {
  const { sandbox, credentials } = await providers.prepare('bamboohr');
  const { link, integration_id: id } = await invite({
    integration_tool: 'bamboohr',
    settings: { base_url: sandbox.url },
  });
  const page = await newPage();
  await page.goto(link);
  await page.getByLabel('API key').fill(credentials.api_key);
  await button(page, 'Connect').click();
  await heading(page, 'Connected');
  expect((await api.show(id)).models).not.toContain('jobs');
  sandbox.settings.apiKey = 'another';
  await api.sync(id);
  await heading(page, 'Reconnect BambooHR');
});

test("a partner's customer is sent to consent, and comes back to the page", async () => {
  const { body, sandbox } = await providers.prepare('greenhouse');
  const { link, integration_id: id } = await invite({
    integration_category: 'ATS',
    integration_tool: 'greenhouse',
    models: ['jobs'],
    settings: body.settings,
    credentials: body.credentials,
  });
  const page = await newPage();
  await page.goto(link);
  sandbox.settings.denyConsent = true;
  await button(page, 'Continue to Greenhouse').click();
  await sees(page, 'did not complete the connection');
  sandbox.settings.denyConsent = false;
  await button(page, 'Continue to Greenhouse').click();
  await heading(page, 'Choose the jobs that Jobly may show');
  expect(await stack.events(id, 'integration-created')).toHaveLength(1);
});

test('in a frame, a staff file is uploaded and its mapping checked, and the framing page is told', async () => {
  expectErrors(/status of 400|frame-ancestors/);
  const [product, stranger] = [await startReceiver(), await startReceiver()];
  const { link, integration_id: id } = await invite({ frame_origins: [product.url] });
  product.answer = stranger.answer = () =>
    html(
      `<iframe src="${link}" width="900" height="900"></iframe><script>onmessage = ({ data }) => (document.title = data.integration_id)</script>`,
    );
  const page = await newPage();
  await page.goto(stranger.url);
  expect(page.frames()[1].url()).toMatch(/^chrome-error:/);

  await page.goto(product.url);
  const frame = page.frameLocator('iframe');
  await button(frame, 'A staff file').click();
  await field(frame, 'File').setInputFiles({
    name: 'staff.xlsx',
    mimeType: 'application/octet-stream',
    buffer: await workbook({ Staff: STAFF, Notes: [['Note']] }),
  });
  await button(frame, 'Upload').click();
  await field(frame, 'Sheet').fill('Staff');
  await button(frame, 'Read again').click();
  await sees(frame, 'zoe@example.com');
  await field(frame, 'Work email').selectOption('');
  await button(frame, 'Accept this file').click();
  await button(frame, 'Finish').click();
  await eventually(async () => expect(await page.title()).toBe(id));
  await eventually(async () =>
    expect(await api.all('/v1/hris/employees?remote_ids=007', { 'x-integration-id': id })).toMatchObject([
      { first_name: 'Zoë', work_email: null },
    ]),
  );
});

test('a customer has their export fetched by SFTP, with our key and their fingerprint', async () => {
  expectErrors(/status of 400/);
  const server = await startSftp();
  const { link, integration_id: id } = await invite({ integration_tool: 'feed' });
  const page = await newPage({ viewport: { width: 375, height: 700 } });
  async function begin() {
    await page.goto('about:blank');
    await page.goto(link);
    await page.getByText('Fetch it by SFTP').click();
    return [
      await field(page, 'Our SSH public key').inputValue(),
      await field(page, 'Our PGP public key').inputValue(),
    ];
  }
  const [ssh, pgp] = await begin();
  expect(await begin()).toEqual([ssh, pgp]);
  server.put('staff 2027-01-02.xlsx.pgp', await encrypted(await workbook({ Staff: STAFF }), pgp));

  await field(page, 'Server').fill(`127.0.0.1:${server.port}`);
  await field(page, 'User name').fill('acme');
  await field(page, 'File').fill('/out/staff *.pgp');
  await button(page, 'Connect').click();
  await sees(page, server.fingerprint);
  expect(server.signIns).toEqual([]);
  await page.getByLabel("This is our server's fingerprint").check();
  await button(page, 'Connect').click();
  await sees(page, 'refused the user name, or its password or key. Nothing was saved.');

  server.authorize(ssh);
  await button(page, 'Connect').click();
  await sees(page, 'zoe@example.com');
  await button(page, 'Accept this file').click();
  await button(page, 'Finish').click();
  expect(await api.unified(id, 'hris/employees')).toMatchObject([{ remote_id: '007' }, { remote_id: '008' }]);
  expect((await api.show(id)).settings.host_key).toBe(server.fingerprint);
});
