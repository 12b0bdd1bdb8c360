import { afterAll, describe, expect, test } from '@jest/globals';
import { connectedJobs } from '../../activities/apply/connected-jobs.js';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { questionsOf } from '../../client/index.js';
import { idIn } from '../../connectors/engine/posting-urls.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';
import { BASICS, form, input } from '../../sandbox/careers/site.js';
import { button, sees, useConsole } from '../console/browser.js';
import { outline, pageOf } from '../forms/helpers.js';
import { BASE, EMAIL, fileOf, RESUME_BYTES, useApply } from '../support/ai-apply.js';
import { eventually, uniqueId } from '../support/basics.js';
import { useProviders } from '../support/providers.js';
import { useStack } from '../support/stack.js';

const stack = useStack({ env: () => ({ SYNCLINE_CHROMIUM_PATH: testChromiumPath() }) });
const apply = useApply(stack);
const { connect } = useProviders(stack);
const { open } = useConsole(stack);
const { api } = stack;
const { get, post, reaches } = apply;

const careers = await startCareersSandbox();
afterAll(() => careers.close());

const idOf = (posting, label) =>
  questionsOf(posting.form_as_read).find((question) => question.label === label).question_id;
const send = async (posting, byLabel, more = {}) =>
  post('/apply', {
    submission_token: await apply.tokenFor(posting),
    candidate_email: EMAIL,
    screening_question_answers: Object.entries(byLabel).map(([label, answer]) => ({
      question_id: idOf(posting, label),
      answer,
    })),
    ...more,
  });

describe("an operator's corrections", () => {
  const PERSON = { 'Full name': 'Zenobia Quillfeather', Email: EMAIL };
  const ODD_FIELDS = input('f1', 'Fon') + input('f2', 'Years') + input('f3', 'Fax *');
  const correct = (posting, body) => api.request('PATCH', `${BASE}/postings/${posting.id}/corrections`, body);
  const newSite = () => post('/career-sites', { label: uniqueId() });
  async function addTo(site, html) {
    const page = careers.addPosting(pageOf(html));
    const { id } = await post('/postings', { career_site_id: site.id, url: page.url });
    return { page, ...(await reaches(`/postings/${id}`, { availability: 'APPLYABLE' })) };
  }
  const oddOnes = async ({ id }) => outline((await get(`/postings/${id}`)).application_form).slice(3);

  test("outlive a new reading, serve the site's other postings, and are followed when sending", async () => {
    const [site, otherSite] = [await newSite(), await newSite()];
    const html = (page) => form(page, BASICS + ODD_FIELDS);
    const [posting, sibling, stranger] = await Promise.all(
      [site, site, otherSite].map((at) => addTo(at, html)),
    );
    const asRead = await oddOnes(posting);
    const { body } = await correct(posting, {
      questions: {
        [idOf(posting, 'Fon')]: { label: 'Phone', unified_key: 'FULL_PHONE_NUMBER', required: true },
        [idOf(posting, 'Years')]: { question_type: 'NUMBER' },
        [idOf(posting, 'Fax')]: { dropped: true },
      },
    });
    const right = ['Phone*: TEXT FULL_PHONE_NUMBER', 'Years: NUMBER'];
    expect(body.data.revision).toBe(2);
    await post(`/postings/${posting.id}/parse`);
    await eventually(async () => (await get(`/postings/${posting.id}`)).checked_at > posting.checked_at);
    expect((await get(`/postings/${posting.id}`)).revision).toBe(2);
    for (const each of [posting, sibling, await addTo(site, html)])
      expect(await oddOnes(each)).toEqual(right);
    expect(await oddOnes(stranger)).toEqual(asRead);

    const application = await send(sibling, { ...PERSON, Fon: '+46 46 222 00 00', Years: 7 });
    await apply.endsAs(application, 'SUBMITTED');
    expect(sibling.page.applications).toMatchObject([{ fields: { f1: '+46 46 222 00 00', f2: '7' } }]);
    expect((await get(`/applications/${application.id}`)).receipt).toEqual({
      evidence: expect.stringMatching(/received your application/),
      proof: { matched: ['Full name', 'Email', 'Phone', 'Years'], unconfirmed: [] },
      has_screenshot: true,
    });
    const page = await open(`/apply/applications/${application.id}`);
    const picture = page.getByRole('region', { name: 'Receipt' }).getByRole('img');
    await eventually(() => picture.evaluate((image) => image.naturalWidth > 0));

    await correct(sibling, { questions: { [idOf(sibling, 'Fax')]: null } });
    expect(await oddOnes(posting)).toEqual([...right, asRead[2]]);
    for (const [questions, message] of [
      [{ nothing: { label: 'A' } }, /no such question/],
      [
        { [idOf(posting, 'Years')]: { question_type: 'FILE' } },
        /takes no FILE. Give one of TEXT, NUMBER, DATE/,
      ],
    ])
      expect(await correct(posting, { questions })).toMatchObject({
        status: 400,
        text: expect.stringMatching(message),
      });
  });

  test('name the button in the console, which frees the application that waited for it', async () => {
    const posting = await addTo(await newSite(), (page) =>
      form(page, `${BASICS}<button name="as" value="baker">Apply as a baker</button>`, 'Apply as a driver'),
    );
    const flagged = async () => (await get('/postings?needs_review=true')).results.map(({ id }) => id);
    expect(await flagged()).toEqual([posting.id]);
    const application = await send(posting, PERSON);
    await reaches(`/qa/${application.id}`, { cause: 'misread', outcome_unknown: false });

    const page = await open(`/apply/postings/${posting.id}`);
    await sees(page, /could send the form/);
    await button(page, 'Correct the form').click();
    await page.getByRole('group', { name: 'Resume' }).getByLabel('Label').fill('Your CV');
    await page.getByLabel('The button that sends the form').fill('Apply as a baker');
    await button(page, 'Save the corrections').click();
    await sees(page, 'Your CV');
    await eventually(async () => expect(await flagged()).toEqual([]));
    await post(`/qa/${application.id}/retry`);
    await apply.endsAs(application, 'SUBMITTED');
    expect(posting.page.applications).toMatchObject([{ fields: { as: 'baker' } }]);
  });

  test('accept a harmless doubt for the whole site', async () => {
    const site = await newSite();
    const html = (page) => form(page, BASICS + input('secret', 'Password (optional)', 'type="password"'));
    const [first, second] = await Promise.all([addTo(site, html), addTo(site, html)]);
    expect(second.review).toEqual([expect.stringMatching(/password field/)]);
    await correct(first, { accept_review: true });
    expect((await get(`/postings/${second.id}`)).review).toEqual([]);
  });
});

describe("a connected customer's posting", () => {
  const PERSON = {
    'First name': 'Zenobia',
    'Last name': 'Quillfeather',
    Email: EMAIL,
    'Resume/CV': fileOf(RESUME_BYTES),
  };
  const SAMPLES = { TEXT: 'Rye', NUMBER: 3, BOOLEAN: true, DATE: '2027-01-04', FILE: fileOf(RESUME_BYTES) };
  const withRequired = ({ application_form }) => ({
    ...Object.fromEntries(
      questionsOf(application_form)
        .filter(({ required, display_when }) => required && !display_when)
        .map(({ label, question_type: type, options }) => [
          label,
          SAMPLES[type] ?? (type === 'MULTI_SELECT' ? [options[0].id] : options[0].id),
        ]),
    ),
    ...PERSON,
  });
  const UUID = '0c2f7a1e-1111-4222-8333-444455556666';
  const URLS = {
    lever: (job) => `https://jobs.lever.co/acme/${job.remote_id}/apply`,
    ashby: (job) => `https://jobs.ashbyhq.com/acme/${job.job_postings[0].remote_id}/application`,
    workable: (job) => `https://apply.workable.com/${uniqueId()}/j/${job.remote_id}/`,
    personio: (job) => `${job.post_url}?language=en`,
    bamboohr: (job) => job.post_url,
  };
  async function postingOf(provider, config) {
    const connected = await connect(provider, config);
    const jobs = await connected.unified('ats/jobs?statuses=OPEN&exposed_only=true');
    // An open job of Ashby's may have no posting.
    const job = jobs.find(({ job_postings }) => provider !== 'ashby' || job_postings.length > 0);
    // Else the browser would be sent to the vendor's site.
    expect(await connectedJobs(stack.services).find(URLS[provider](job))).toBeDefined();
    return { ...connected, job, posting: await apply.addPosting(URLS[provider](job)) };
  }

  test.each(Object.keys(URLS))('goes through %s, once', async (provider) => {
    const { id, posting, job, sandbox } = await postingOf(provider);
    expect(posting.driver).toBe('connector');
    const received = () =>
      sandbox.list({ lever: 'opportunities', workable: 'candidates' }[provider] ?? 'applications');
    const before = received().length;
    const application = await send(posting, withRequired(posting), {
      query_params: { utm_source: 'LinkedIn' },
    });
    await apply.endsAs(application, 'SUBMITTED');
    expect(received()).toHaveLength(before + 1);
    expect(await api.all(`/v1/integrations/${id}/writes`)).toMatchObject([
      { action: 'apply', status: 'SUCCEEDED', about: { candidate_email: EMAIL, job_name: job.name } },
    ]);
    await api.call('DELETE', `/v1/integrations/${id}`);
  });

  test('that the ATS has in part takes no corrections, and a retry sends only the rest', async () => {
    const { id, posting, sandbox } = await postingOf('workable', { settings: { member_id: 'member' } });
    const before = sandbox.list('candidates').length;
    sandbox.faults.drop({ when: ({ path }) => path.endsWith('/comments') });
    const application = await send(posting, {
      ...withRequired(posting),
      'Cover letter': fileOf(RESUME_BYTES, 'letter.pdf'),
    });
    await reaches(`/qa/${application.id}`, { outcome_unknown: true });
    const retry = (screening_question_answers) =>
      apply.attempt(`/qa/${application.id}/retry`, {
        confirm_not_received: true,
        screening_question_answers,
      });
    expect(await retry([{ question_id: 'first_name', answer: 'Zena' }])).toMatchObject({
      status: 409,
      text: expect.stringMatching(/a part of/),
    });
    await retry([]);
    await apply.endsAs(application, 'SUBMITTED');
    expect([sandbox.list('candidates').length, sandbox.list('comments').length]).toEqual([before + 1, 1]);
    await stack.client.integrations.remove(id);
  });

  test('goes to QA if the ATS refuses it', async () => {
    const { posting, sandbox } = await postingOf('workable');
    sandbox.faults.htmlError(422, { when: ({ method }) => method === 'POST' });
    const application = await send(posting, withRequired(posting));
    await reaches(`/qa/${application.id}`, {
      cause: 'rejected',
      reason: expect.stringMatching(/refused the application/),
    });
  });

  test.each([
    ['personio', 'https://acme.jobs.personio.com/job/77#apply', '77'],
    ['bamboohr', 'https://acme.bamboohr.com/jobs/view.php?id=12', '12'],
    ['odoo', 'https://www.acme.example/de/jobs/apply/baker-2-shifts-4', '4'],
    ['ashby', `https://acme.example/careers?ashby_jid=${UUID}`, UUID],
  ])('at %s, %s names its job', (provider, url, id) => {
    expect(idIn(url, stack.services.catalog.get(provider).postingUrls)).toBe(id);
  });

  test("is not taken for another site's job of the same number", async () => {
    const [job] = await (await connect('bamboohr')).unified('ats/jobs?statuses=OPEN');
    const { id } = await post('/postings', {
      career_site_id: apply.site.id,
      url: `${careers.url}/careers/${job.remote_id}`,
    });
    await reaches(`/postings/${id}`, { availability: 'ARCHIVED', driver: null });
  });
});
