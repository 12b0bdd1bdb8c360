import { afterAll, describe, expect, test } from '@jest/globals';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';
import { startHarvestSandbox } from '../../sandbox/greenhouse/harvest/index.js';
import { startIngestionSandbox } from '../../sandbox/greenhouse/ingestion.js';
import { answerList, EMAIL, RESUME_BYTES, useApply } from '../support/ai-apply.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useKombo } from '../support/kombo.js';
import { startReceiver } from '../support/receiver.js';
import { useStack } from '../support/stack.js';
import { button, field, follow, sees, useConsole } from './browser.js';

const stack = useStack({ env: () => ({ SYNCLINE_CHROMIUM_PATH: testChromiumPath() }) });
const kombo = useKombo(stack);
const apply = useApply(stack);
const { open, expectErrors } = useConsole(stack);
const { api } = stack;

const [harvest, ingestion, careers] = await Promise.all([
  startHarvestSandbox(),
  startIngestionSandbox(),
  startCareersSandbox(),
]);
afterAll(() => Promise.all([harvest, ingestion, careers].map((sandbox) => sandbox.close())));

/** By its label, with or without the star of a required one. */
const input = (scope, label) => scope.getByLabel(new RegExp(`^${label}( \\*)?$`));

async function fill(scope, entries) {
  for (const [label, text] of Object.entries(entries)) await input(scope, label).fill(text);
}

/** The field has the focus, and a screen reader would give the message with it. */
const refuses = (page, label, message) =>
  eventually(async () => {
    const state = await input(page, label).evaluate((element) => ({
      isFocused: element === document.activeElement,
      about: element.ariaDescribedByElements?.map(({ textContent }) => textContent).join(' '),
    }));
    expect(state).toEqual({ isFocused: true, about: expect.stringContaining(message) });
  });

describe('connecting', () => {
  test('errors appear at their fields, and a wrong key is replaced', async () => {
    expectErrors(/status of 40[04]/);
    const { customer } = kombo.prepare('ATS', []);
    const page = await open('/');
    await button(page, 'Connect a provider').click();
    await follow(page, 'Kombo');
    await fill(page, {
      Name: 'Müller & Söhne',
      'API key': 'outdated',
      'Integration ID': customer.id,
      'Base URL': 'nowhere',
    });
    await button(page, 'Connect').click();
    await sees(page, 'Name at least one model');
    await page.keyboard.type('ats_jobs');
    await page.getByRole('option', { name: 'ats_jobs', exact: true }).click();
    await button(page, 'Connect').click();
    await refuses(page, 'Base URL', 'Give a whole http');
    await fill(page, { 'Base URL': kombo.url });
    await fill(page, { ID: 'acme' });
    await button(page, 'Connect').click();
    await refuses(page, 'ID', 'Another integration has this id');
    await fill(page, { ID: 'mueller' });
    await button(page, 'Connect').click();

    await follow(page, 'Replace the credentials');
    await fill(page, { 'API key': kombo.apiKey });
    await button(page, 'Replace the credentials').click();
    expect(await api.reaches('mueller', 'IDLE')).toMatchObject({
      label: 'Müller & Söhne',
      models: ['ats_jobs'],
    });
    expect(await input(page, 'API key').inputValue()).toBe('');
    expect(await page.getByLabel('should send webhooks').inputValue()).toBe(`${stack.url}/webhooks/kombo`);
  });

  test("a feed's headers are sent, and a setting is changed or taken out later", async () => {
    expectErrors(/status of 40[04]/);
    const body = '{"old":[{"id":1}],"new":[{"id":1},{"id":2}]}';
    const source = await startReceiver(() => ({ headers: { 'content-type': 'application/json' }, body }));
    const page = await open('/connect?provider=feed');
    await fill(page, {
      Name: 'Café Prices',
      URL: source.url,
      'Records path': 'old',
      Format: 'json',
      Headers: 'Host: a',
    });
    await button(page, 'Connect').click();
    await refuses(page, 'Headers', '"host" is not a header that can be set');
    await fill(page, { Headers: 'X-Token: a:b\n\nX-Team: blue' });
    await button(page, 'Connect').click();
    await sees(page, 'Succeeded');
    expect(source.requests[0].headers).toMatchObject({ 'x-token': 'a:b', 'x-team': 'blue' });

    await follow(page, 'Settings');
    await fill(page, { 'Records path': 'new', Format: '' });
    await button(page, 'Save the connection').click();
    await sees(page, 'Saved.');
    expect((await api.show('cafe-prices')).settings).toEqual({ url: source.url, records_path: 'new' });
  });

  test("a partner's customer consents by a link, and again after revoking it", async () => {
    expectErrors(/status of 404/);
    const page = await open('/connect?provider=greenhouse');
    const consent = async () => {
      const url = await field(page, 'Consent link').inputValue();
      expect(url.startsWith(harvest.authorizeUrl)).toBe(true);
      expect(await (await fetch(url)).text()).toMatch(/^Connected/);
    };
    await fill(page, {
      ID: 'partner',
      'Client ID': harvest.settings.clientId,
      'Client secret': harvest.settings.clientSecret,
      'Base URL': harvest.url,
      'Token URL': harvest.tokenUrl,
    });
    await page.getByRole('checkbox', { name: 'Download attachments' }).check();
    await page.getByLabel('Connect as a partner').check();
    await button(page, 'Get a consent link').click();
    await consent();
    await sees(page, 'Succeeded');
    expect((await api.show('partner')).settings).toMatchObject({ download_attachments: true });

    harvest.oauth.revokeAll();
    await button(page, 'Sync now').click();
    await follow(page, 'Replace the credentials');
    await button(page, 'Get a new consent link').click();
    await consent();
    await api.reaches('partner', 'IDLE');
  });
});

test('a suggested link is confirmed, corrected, and goes inactive when its job is hidden', async () => {
  const { id, customer } = await kombo.connect('ATS', ['ats_jobs']);
  const [welder, fitter] = ['Senior Hull Welder', 'Pipe Fitter'].map((name) =>
    customer.add('ats_jobs', { name, status: 'OPEN', confidential: false, visibility: 'PUBLIC' }),
  );
  await api.sync(id);
  const link = `/v1/integrations/${id}/job-links/ours-1`;
  await api.call('PUT', link, { title: 'Sr. Hull Welder (m/f/d)' });
  const page = await open(`/integrations/${id}`);
  await follow(page, /^Jobs$/);
  await button(page, 'Confirm Senior Hull Welder').click();
  await sees(page, 'No link waits for you');
  expect(await api.call('GET', link)).toMatchObject({ status: 'ACTIVE', job_id: welder.id });

  await field(page, 'Links').selectOption('ACTIVE');
  await button(page, 'Choose a job').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('searchbox').fill('pipe');
  await eventually(async () => expect(await dialog.getByRole('radio').count()).toBe(1));
  await field(dialog, 'Pipe Fitter').check();
  await button(dialog, 'Link').click();
  await dialog.waitFor({ state: 'hidden' });

  await page.getByRole('searchbox').fill('pipe');
  await field(page, 'Expose Pipe Fitter').click();
  await field(page, 'Links').selectOption('INACTIVE');
  await sees(page, 'Job not exposed');
  expect(await api.call('GET', link)).toMatchObject({ job_id: fitter.id, matched_by: 'person' });

  await page.getByLabel('Expose jobs by default').click();
  await field(page, 'Expose Pipe Fitter').click();
  await eventually(async () => {
    const jobs = await api.all(`/v1/integrations/${id}/jobs`);
    expect(jobs.filter(({ exposed }) => exposed)).toMatchObject([{ id: fitter.id }]);
  });
});

test('a write whose outcome is unknown shows on the overview, and waits for a decision', async () => {
  const id = uniqueId();
  const { apiKey, userEmail } = ingestion.settings;
  await api.add({
    id,
    provider: 'greenhouse-ingestion',
    credentials: { api_key: apiKey, on_behalf_of: userEmail },
    settings: { base_url: ingestion.url, token_url: ingestion.tokenUrl },
  });
  const lose = (external_id, afterHandling) => {
    ingestion.faults.drop({ when: ({ method }) => method === 'POST', afterHandling });
    const candidate = { first_name: 'Ada', last_name: 'Byron', external_id };
    return api.call('POST', `/v1/integrations/${id}/writes/create_candidate`, candidate);
  };
  const [arrived, lost] = [await lose('arrived', true), await lose('lost', false)];
  const page = await open('/');
  await sees(page, `The outcome of 2 writes to ${id} is unknown.`);
  await follow(page, 'Review writes');
  const decide = async (write, choice, confirmation) => {
    await button(page.locator(`tr:has([title="${write.id}"]) + tr`), choice).click();
    await button(page, confirmation).click();
    await eventually(async () => (await api.call('GET', `/v1/writes/${write.id}`)).status === 'SUCCEEDED');
  };
  await decide(arrived, 'It arrived', 'Mark as succeeded');
  await decide(lost, 'Send it again', 'Send again');
  await sees(page, 'No write matches');
  expect(ingestion.posted.map(({ external_id }) => external_id)).toEqual(['arrived', 'lost']);
});

describe('AI Apply', () => {
  test("a posting is added, and its preview follows the form's conditions", async () => {
    const site = careers.addPosting('scripted');
    const page = await open('/apply/postings');
    await button(page, 'Add a posting').click();
    await fill(page, { URL: site.url, 'Career site': 'Northwind' });
    await button(page, 'Add').click();
    await page.getByRole('heading', { name: 'Northwind' }).waitFor();
    await button(page, 'Check the answers').waitFor({ timeout: 60_000 });
    const visa = page.getByLabel('Which visa?');
    expect(await visa.count()).toBe(0);
    await page.getByLabel('work permit').selectOption('No');
    await page.getByLabel('sponsorship').selectOption('Yes');
    await fill(page, { 'Full name': 'Ada Byron', Email: 'ada@example.com' });
    const choosing = page.waitForEvent('filechooser');
    await input(page, 'Resume').click();
    await (await choosing).setFiles({ name: 'cv.pdf', mimeType: 'application/pdf', buffer: RESUME_BYTES });
    await button(page, 'Check the answers').click();
    await sees(page, 'The API would refuse 1 answer.');
    expect(await visa.getAttribute('aria-invalid')).toBe('true');
    await page.getByLabel('work permit').selectOption('Yes');
    await sees(page, 'The API would accept these answers.');
    expect(await visa.count()).toBe(0);
    expect(site.applications).toEqual([]);

    await button(page, 'Archive').click();
    await follow(page, 'AI Apply');
    await follow(page, 'Postings');
    await sees(page.getByRole('row', { name: 'Northwind' }), 'Archived');
  });

  test('the QA queue shows the evidence and the time left, and an operator closes the case', async () => {
    const site = careers.addPosting('captcha');
    const posting = await apply.addPosting(site.url);
    const [name, email] = posting.application_form.map(({ question_id }) => question_id);
    const application = await apply.post('/apply', {
      submission_token: await apply.tokenFor(posting),
      candidate_email: EMAIL,
      screening_question_answers: answerList({ [name]: 'Zenobia Quillfeather', [email]: EMAIL }),
    });
    await apply.reaches(`/applications/${application.id}`, { stage: 'QA' });
    const page = await open('/');
    await follow(page, 'Open the QA queue');
    await page
      .getByRole('row', { name: /CAPTCHA.*in 23 h/ })
      .getByRole('link')
      .click();
    const evidence = page.getByRole('region', { name: 'Evidence' }).getByRole('img');
    await eventually(async () =>
      expect(await evidence.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0),
    );
    expect(await input(page, 'Full name').inputValue()).toBe('Zenobia Quillfeather');

    await button(page, 'Mark as submitted').click();
    await fill(page, { Note: 'Applied by hand' });
    await button(page, 'It is submitted').click();
    await sees(page.getByRole('region', { name: 'History' }), 'Applied by hand');
    await apply.endsAs(application, 'SUBMITTED');
    expect(site.applications).toEqual([]);
    await follow(page, 'AI Apply');
    await follow(page, 'Applications');
    await sees(page.getByRole('row', { name: `Acme · ${site.url}` }), 'Submitted');
  });
});
