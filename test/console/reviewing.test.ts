import { execFileSync } from 'node:child_process';
import { afterAll, expect, test } from '@jest/globals';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { questionsOf } from '../../client/index.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';
import { BASICS, choices, form, htmlReply, input } from '../../sandbox/careers/site.js';
import { pageOf } from '../forms/helpers.js';
import { answerList, BASE, useApply } from '../support/ai-apply.js';
import { apiClient } from '../support/api.js';
import { uniqueId } from '../support/basics.js';
import { useStack } from '../support/stack.js';
import { button, field, sees, useConsole } from './browser.js';

const stack = useStack({ env: () => ({ SYNCLINE_CHROMIUM_PATH: testChromiumPath() }) });
const apply = useApply(stack);
const { open, newPage, expectErrors } = useConsole(stack);
const { api } = stack;
const { get, post, attempt, reaches } = apply;

const careers = await startCareersSandbox();
afterAll(() => careers.close());

async function addTo(career_site_label, site) {
  const page = careers.addPosting(site);
  const { id } = await post('/postings', { career_site_label, url: page.url });
  return { page, ...(await reaches(`/postings/${id}`, { availability: 'APPLYABLE' })) };
}
const bodyFor = async (posting, full_name, more) => ({
  submission_token: await apply.tokenFor(posting),
  candidate_email: 'ak@example.com',
  screening_question_answers: answerList({ full_name, email: 'ak@example.com', ...more }),
});
const send = async (...given) => post('/apply', await bodyFor(...given));
const inQa = async (application) => (await reaches(`/qa/${application.id}`, {}), application);
const dialogOf = async (page, name) => (await button(page, name).click(), page.getByRole('dialog'));

test("a page that an operator marks as the site's confirmation is asked about once", async () => {
  const job = (title) => ({
    ...pageOf((page) => `<h1>${title}</h1>${form(page, BASICS)}`),
    thanks: `Kiitos! ${title}`,
  });
  const label = uniqueId();
  const [baker, cook, elsewhere] = await Promise.all([
    addTo(label, job('Leipuri')),
    addTo(label, job('Kokki')),
    addTo(uniqueId(), job('Leipuri')),
  ]);
  const [first, second, stranger] = await Promise.all(
    [baker, cook, elsewhere].map((posting) => send(posting, 'Ada Lovelace').then(inQa)),
  );

  const page = await open(`/apply/applications/${first.id}`);
  const dialog = await dialogOf(page, 'Mark as submitted');
  await dialog.getByRole('checkbox', { name: /confirmation.*1 other now in QA/ }).check();
  await button(dialog, 'It is submitted').click();
  for (const application of [first, second, await send(cook, 'Grace Hopper')])
    await apply.endsAs(application, 'SUBMITTED');
  expect((await get(`/applications/${second.id}`)).receipt.proof.matched).toEqual(['Full name', 'Email']);
  expect(await get(`/applications/${stranger.id}`)).toMatchObject({ stage: 'QA' });

  careers.faults.reply(htmlReply('<h1>Huoltokatko. Kiitos!</h1>'), {
    when: ({ method }) => method === 'POST',
  });
  await inQa(await send(baker, 'Other Page'));
  await page.goto(`/apply/postings/${baker.id}`);
  await button(page, 'Unmark').click();
  await reaches(`/postings/${baker.id}`, { corrections: { confirmations: 0 } });
  await inQa(await send(baker, 'After Unmarking'));
});

test('a follow-up question is corrected only where it follows the same question, and the operator sees where', async () => {
  const pair = (name, question) =>
    choices('radio', name, question, ['Yes', 'No']) + input(`${name}_more`, 'If yes, please specify');
  const [visa, allergy] = [pair('visa', 'Do you need a visa?'), pair('allergy', 'Any allergies?')];
  const label = uniqueId();
  const [one, both] = await Promise.all(
    [visa, allergy + visa].map((fields) =>
      addTo(
        label,
        pageOf((page) => form(page, BASICS + fields)),
      ),
    ),
  );

  expectErrors(/status of 400/);
  const page = await open(`/apply/postings/${one.id}`);
  await button(page, 'Correct the form').click();
  const editor = page.getByRole('group', { name: 'If yes, please specify' });
  await editor.getByLabel('Label').fill('');
  await button(page, 'Save the corrections').click();
  await sees(editor, 'Give the question a label');
  expect(await page.getByText(/questions\./).count()).toBe(0);
  await editor.getByLabel('Label').fill('Which visa?');
  await page.getByRole('row', { name: new RegExp(`${both.url} .*Do you need a visa`) }).waitFor();
  await sees(page, 'This also changes 1 field of other postings');
  await button(page, 'Save the corrections').click();

  const asked = questionsOf((await reaches(`/postings/${both.id}`, { revision: 2 })).application_form);
  expect(asked.slice(3).map(({ label }) => label)).toEqual([
    'Any allergies?',
    'If yes, please specify',
    'Do you need a visa?',
    'Which visa?',
  ]);
  await apply.endsAs(await send(both, 'Ada Lovelace', { [asked.at(-1).question_id]: 'H-1B' }), 'SUBMITTED');
  expect(both.page.applications[0].fields).toEqual({
    name: 'Ada Lovelace',
    email: 'ak@example.com',
    visa_more: 'H-1B',
  });
});

test('Find knows a name however it is typed, shows the newest first, follows a decision and explains a miss', async () => {
  const { posting, isSend } = await apply.addJob();
  const named = (first_name, last_name) => apply.to(posting, { first_name, last_name });
  const bjorn = await named('Björn', 'Sørensen');
  await apply.endsAs(bjorn, 'SUBMITTED');
  apply.board.faults.htmlError(504, { when: isSend });
  const anja = await named('Anja', 'Köhler').then(inQa);
  for (const [search, { id }] of [
    ['Köhler, Anja', anja],
    ['"Anja Köhler" <zenobia.quillfeather@example.com>', anja],
    ['koehler', anja],
    ['Bjorn Sorensen', bjorn],
  ])
    expect((await get(`/applications?search=${encodeURIComponent(search)}`)).results).toMatchObject([{ id }]);
  const newestFirst = await api.all(`${BASE}/applications?newest_first=true&job_posting_ids=${posting.id}`);
  expect(newestFirst).toMatchObject([{ id: anja.id }, { id: bjorn.id }]);

  const page = await open('/apply/applications');
  await sees(page.getByRole('row').nth(1), 'Anja Köhler');
  await page.goto('/find?search=Anja');
  await page.getByRole('row', { name: /Anja Köhler.*In QA/ }).waitFor();
  await post(`/qa/${anja.id}/mark-submitted`);
  await page.getByRole('row', { name: /Anja Köhler.*Submitted/ }).waitFor();
  await page.getByRole('searchbox').fill('Nobody');
  await sees(page, /None matches.*erased with their answers/);
});

test('an open QA page gains a new question, forgets a cancelled note, and warns of an archived posting', async () => {
  const posting = await addTo(uniqueId(), 'plain');
  posting.page.fail('error-page');
  const application = await send(posting, 'Ada Lovelace').then(inQa);
  const page = await open(`/apply/applications/${application.id}`);
  await (await dialogOf(page, 'Confirm the failure')).getByLabel('Note').fill('Never mind');
  await button(page, 'Cancel').click();

  posting.page.recover();
  posting.page.addQuestion('pay', 'Salary');
  await post(`/postings/${posting.id}/parse`);
  await field(page, 'Salary').waitFor();
  await post(`/postings/${posting.id}/archive`);
  expect(await attempt(`/qa/${application.id}/retry`)).toMatchObject({
    status: 409,
    text: expect.stringMatching(/archived/),
  });
  const dialog = await dialogOf(page, 'Retry');
  expect(await dialog.getByLabel('Note').inputValue()).toBe('');
  await dialog.getByRole('checkbox', { name: /archived/ }).check();
  await button(dialog, 'Send again').click();
  await apply.endsAs(application, 'SUBMITTED');

  const { key } = await api.call('POST', '/v1/keys', { name: uniqueId(), scopes: ['read'] });
  const reader = await open(`/apply/applications/${application.id}`, apiClient(stack.url, key));
  await sees(reader, 'needs a key with the scope qa');
  expect(await reader.getByRole('region', { name: 'Receipt' }).getByRole('img').count()).toBe(0);
});

test('a career site is made once, in any case, and not for a refused URL', async () => {
  expectErrors(/status of 400/);
  const sites = async () =>
    (await api.all(`${BASE}/career-sites`)).filter(({ label }) => /müller/i.test(label));
  const page = await open('/apply');
  const dialog = await dialogOf(page, 'Add a posting');
  await dialog.getByLabel('URL').first().fill('ftp://127.0.0.1/jobs');
  await dialog.getByLabel('Career site').first().fill('Müller AG');
  await button(dialog, 'Add').click();
  await sees(dialog, 'Give a whole http');
  expect(await sites()).toEqual([]);
  await dialog.getByLabel('URL').first().fill(careers.addPosting('plain').url);
  await button(dialog, 'Add').dblclick();
  await page.getByRole('heading', { name: 'Müller AG' }).waitFor();

  const add = (career_site_label) =>
    post('/postings', { career_site_label, url: careers.addPosting('plain').url });
  await Promise.all(['MÜLLER  ag', 'Müller Söhne', 'müller söhne'].map(add));
  const feed = await post('/job-feeds', { label: 'Feed' });
  const line = JSON.stringify({ url: careers.addPosting('plain').url, career_site_label: 'müller ag' });
  await api.call('POST', `${BASE}/job-feeds/${feed.id}/bulk-import`, line, {
    'content-type': 'application/x-ndjson',
  });
  expect(await sites()).toHaveLength(2);
});

test('`false` for a box that must be ticked is refused by the API, and by the SDK in a browser', async () => {
  const box = '<label><input type="checkbox" name="nights" required> I can work nights</label>';
  const posting = await addTo(
    uniqueId(),
    pageOf((page) => form(page, BASICS + box)),
  );
  const answers = { i_can_work_nights: false };
  const { status, body } = await attempt('/apply', await bodyFor(posting, 'Ada Lovelace', answers));
  expect([status, body.error.problems.length]).toEqual([400, 1]);

  // Vite's native part refuses objects that were made inside Jest's sandbox.
  const bundling = `const [{ output: [{ code, moduleIds }] }] = await (await import('vite')).build({
    configFile: false, logLevel: 'silent', build: { write: false, lib: { entry: 'sdk/answers.ts', formats: ['iife'], name: 'sdk' } } });
    console.log(JSON.stringify({ code, moduleIds }));`;
  const { code, moduleIds } = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', bundling]),
  );
  expect(moduleIds.filter((name) => /browser-external|^node:/.test(name))).toEqual([]);
  const page = await newPage();
  await page.addScriptTag({ content: code });
  const [job] = (await get(`/unified-api/jobs?ids=${posting.id}`)).results;
  const check = (given) =>
    page.evaluate(([job, given]) => globalThis.sdk.checkAnswers(job, given), [job, answerList(given)]);
  expect(await check(answers)).toEqual(body.error.problems);
  expect(await check({ i_can_work_nights: true })).toEqual([]);
});
