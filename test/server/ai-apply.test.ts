import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from '@jest/globals';
import { HTTPClient, Kombo } from '@kombo-api/sdk';
import { testChromiumPath } from '../../bench/rig/chromium.js';
import { questionsOf } from '../../client/index.js';
import { startCareersSandbox } from '../../sandbox/careers/index.js';
import { pollTaskQueues } from '../../workers/worker.js';
import { button, field, follow, sees, useConsole } from '../console/browser.js';
import { answerList, BASE, EMAIL, fileOf, RESUME_BYTES, useApply } from '../support/ai-apply.js';
import { eventually, tempDir, uniqueId } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { historyText } from '../support/histories.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const MIB = 2 ** 20;
const stack = useStack({
  env: () => ({
    SYNCLINE_CHROMIUM_PATH: testChromiumPath(),
    SYNCLINE_MAX_FILE_MB: '1',
    // Fewer than the parse concurrency, which therefore takes two workers to reach.
    SYNCLINE_APPLY_SLOTS: '4',
  }),
});
const apply = useApply(stack);
const { api } = stack;
const { get, post, attempt, reaches, inQa } = apply;

const careers = await startCareersSandbox();
afterAll(() => careers.close());

const idsOf = (rows) => rows.map(({ id }) => id);
const list = (path) => api.all(BASE + path);
const refusal = (status, message) => ({
  status,
  body: { error: { message: expect.stringMatching(message) } },
});
const statusesOf = async (posting) =>
  (await apply.events('job-posting-status-updated', posting)).map(({ availability }) => availability);

/** A browser form's ids are made from its labels, so a front end goes by what the form says. */
function answersByLabel(form, answers) {
  return Object.entries(answers).map(([label, answer]) => {
    const { question_id, options } = questionsOf(form).find((question) => question.label.startsWith(label));
    const idOf = (name) => options.find((option) => option.label === name).id;
    return {
      question_id,
      answer: !options ? answer : Array.isArray(answer) ? answer.map(idOf) : idOf(answer),
    };
  });
}

describe('in a browser', () => {
  test('a posting is parsed in the background, and the site gets every kind of answer', async () => {
    const receiver = await startReceiver();
    const events = ['job-posting-status-updated', 'data-changed', 'application-status-updated'];
    const endpoint = await api.call('POST', '/v1/endpoints', {
      type: 'webhook',
      format: 'kombo',
      url: receiver.url,
      events: events.map((name) => `ai-apply-${name}`),
    });
    const site = careers.addPosting('classic');
    const url = `${site.url}?ref=own`;
    const posting = await post('/postings', { career_site_id: apply.site.id, url, job_code: 'BE-1' });
    expect(posting).toMatchObject({
      availability: 'PENDING',
      career_site: apply.site,
      url,
      job_code: 'BE-1',
    });
    await reaches(`/postings/${posting.id}`, { availability: 'APPLYABLE', driver: 'browser', revision: 1 });
    expect(site.applications).toEqual([]);

    const { application_form: form, submission_token } = await post(`/postings/${posting.id}/inquire`);
    const application = await post('/apply', {
      submission_token,
      candidate_email: EMAIL,
      query_params: { ref: 'ours', utm_source: 'a board & more' },
      screening_question_answers: answersByLabel(form, {
        'First name': 'Zenobia',
        'Last name': 'Quillfeather',
        'Email address': EMAIL,
        Country: 'France',
        Resume: fileOf(RESUME_BYTES),
        Years: 7,
        Earliest: '2031-02-03',
        'Which languages': ['Go', 'TypeScript'],
        'I accept': true,
      }),
    });
    expect(application).toMatchObject({ posting_id: posting.id, status: 'PENDING' });
    await apply.endsAs(application, 'SUBMITTED');

    expect(site.applications).toEqual([
      {
        query: { ref: 'own', utm_source: 'a board & more' },
        fields: {
          token: expect.any(String),
          first_name: 'Zenobia',
          last_name: 'Quillfeather',
          email: EMAIL,
          country: 'fr',
          years: '7',
          start: '2031-02-03',
          languages: ['Go', 'TypeScript'],
          privacy: 'on',
        },
        files: { resume: { name: 'quillfeather.pdf', type: 'application/pdf', bytes: RESUME_BYTES } },
      },
    ]);
    await eventually(() =>
      expect(receiver.accepted()).toEqual(
        expect.arrayContaining(
          [
            { id: posting.id, availability: 'APPLYABLE', career_site: apply.site },
            { changed_models: [{ name: 'job_postings' }] },
            { id: application.id, job_posting_id: posting.id, status: 'SUBMITTED' },
          ].map((data, index) =>
            expect.objectContaining({
              type: `ai-apply-${events[index]}`,
              data: expect.objectContaining(data),
            }),
          ),
        ),
      ),
    );
    await api.call('DELETE', `/v1/endpoints/${endpoint.id}`);
  });

  test('a CAPTCHA goes to QA with a screenshot, and an operator applies by hand', async () => {
    const site = careers.addPosting('captcha');
    const posting = await apply.addPosting(site.url);
    const application = await post('/apply', {
      submission_token: await apply.tokenFor(posting),
      candidate_email: EMAIL,
      query_params: { utm_source: 'board' },
      screening_question_answers: answersByLabel(posting.application_form, {
        Resume: fileOf(RESUME_BYTES, '../résumé "1".pdf'),
        'Full name': 'Zenobia Quillfeather',
        Email: EMAIL,
      }),
    });
    await reaches(`/qa/${application.id}`, {
      posting_url: `${site.url}?utm_source=board`,
      cause: 'captcha',
      has_screenshot: true,
      outcome_unknown: false,
    });
    expect(await apply.finalEvents(application)).toEqual([]);

    const folder = tempDir();
    await Promise.all([
      qaCommand('screenshot', application.id, '-o', join(folder, 'page.jpg')),
      qaCommand('files', application.id, '-o', folder),
    ]);
    expect(readFileSync(join(folder, 'page.jpg')).toString('hex', 0, 3)).toBe('ffd8ff');
    expect(readFileSync(join(folder, '1-.._résumé_1_.pdf'))).toEqual(RESUME_BYTES);
    const fileOfQuestion = (id) => api.request('GET', `${BASE}/qa/${application.id}/file?question_id=${id}`);
    expect(await fileOfQuestion('none')).toMatchObject(refusal(404, /has no file/));
    expect(await qaCommand('mark-submitted', application.id, '--note', 'By hand')).toMatchObject({ code: 0 });
    await apply.endsAs(application, 'SUBMITTED');
    expect((await get(`/applications/${application.id}`)).history.at(-1).text).toMatch(/By hand/);
    expect(site.applications).toEqual([]);
    expect(await fileOfQuestion('resume')).toMatchObject(refusal(409, /not in QA/));
  });
});

describe('postings', () => {
  test('the same site, URL and job code make one posting', async () => {
    const { job, posting } = await apply.addJob();
    const body = { career_site_id: apply.site.id, url: job.url };
    expect(await attempt('/postings', body)).toMatchObject({
      status: 409,
      body: {
        error: { code: 'AI_APPLY.JOB_POSTING_ALREADY_EXISTS', message: expect.stringContaining(posting.id) },
      },
    });
    expect((await post('/postings', { ...body, job_code: 'other' })).id).not.toBe(posting.id);
  });

  test('bad input is refused with its reason', async () => {
    const body = { career_site_id: apply.site.id, url: `${careers.url}/none` };
    for (const [path, given, status, message] of [
      ['/postings', { ...body, url: 'file:///cv.html' }, 400, /url.*http/],
      ['/postings', { ...body, url: 'careers' }, 400, /url.*http/],
      ['/postings', { ...body, job_code: 'a\0b' }, 400, /NUL/],
      ['/postings', { ...body, career_site_id: 'none' }, 404, /No career site/],
      ['/postings/none/inquire', {}, 404, /No posting/],
      ['/postings/none/parse', {}, 404, /No posting/],
      ['/postings/none/archive', {}, 404, /No posting/],
      ['/job-feeds/none/bulk-import', '{}', 404, /No job feed/],
      ['/apply', apply.body('none'), 400, /not one of ours/],
      ['/qa/none/retry', {}, 404, /No application/],
    ])
      expect({ path, ...(await attempt(path, given)) }).toMatchObject({ path, ...refusal(status, message) });
  });

  test('lists are filtered and paged', async () => {
    const site = await post('/career-sites', { label: 'Listed' });
    expect(await list('/career-sites')).toEqual(expect.arrayContaining([apply.site, site]));
    const ids = [];
    for (const job_code of ['a', 'b', 'c']) {
      const { url } = apply.board.addPost('acme');
      ids.push((await post('/postings', { career_site_id: site.id, url, job_code })).id);
    }
    const ofSite = `?career_site_ids=${site.id}`;
    await eventually(async () => (await list(`/postings${ofSite}&availabilities=APPLYABLE`)).length === 3);

    const first = await get(`/postings${ofSite}&page_size=2`);
    const second = await get(`/postings${ofSite}&page_size=2&cursor=${first.next}`);
    expect([idsOf(first.results), idsOf(second.results), second.next]).toEqual([
      ids.slice(0, 2),
      [ids[2]],
      null,
    ]);
    expect(idsOf(await list(`/postings${ofSite}&job_codes=a,c`))).toEqual([ids[0], ids[2]]);
    const { updated_at } = await post(`/postings/${ids[1]}/archive`);
    expect(idsOf(await list(`/postings${ofSite}&updated_after=${updated_at}`))).toEqual([ids[1]]);

    expect((await get(`/postings/forms${ofSite}`)).results).toMatchObject([
      { application_form: expect.any(Array), submission_token: expect.any(String) },
      { application_form: null, submission_token: null },
      { application_form: expect.any(Array), submission_token: expect.any(String) },
    ]);
  });

  test('an archived posting takes no applications until it is parsed again', async () => {
    const { posting } = await apply.addJob();
    const token = await apply.tokenFor(posting);
    for (let times = 0; times < 2; times++)
      expect(await post(`/postings/${posting.id}/archive`)).toMatchObject({
        archived_reason: 'MANUAL_ARCHIVE',
      });
    expect(await attempt(`/postings/${posting.id}/inquire`)).toMatchObject(refusal(409, /ARCHIVED/));
    expect(await attempt('/apply', apply.body(token))).toMatchObject(refusal(409, /ARCHIVED/));

    await post(`/postings/${posting.id}/parse`);
    await reaches(`/postings/${posting.id}`, { availability: 'APPLYABLE', archived_at: null, revision: 1 });
    expect(await statusesOf(posting)).toEqual(['APPLYABLE', 'ARCHIVED', 'APPLYABLE']);
  });

  test("an import is a feed's whole contents", async () => {
    const feed = await post('/job-feeds', { label: 'Nightly' });
    const label = uniqueId('site');
    const [kept, dropped] = [0, 1].map(() =>
      JSON.stringify({ url: apply.board.addPost('acme').url, career_site_label: label }),
    );
    const send = (...lines) =>
      api.request('POST', `${BASE}/job-feeds/${feed.id}/bulk-import`, lines.join('\r\n'), {
        'content-type': 'application/x-ndjson',
      });
    const counts = async (...lines) => (await send(...lines)).body.data;

    expect(await counts(kept, '', dropped, kept)).toEqual({ created: 2, processed: 3, archived: 0 });
    const site = (await list('/career-sites')).find((site) => site.label === label);
    const are = (...availabilities) =>
      reaches(`/postings?career_site_ids=${site.id}`, {
        results: availabilities.map((availability) => ({ availability })),
      });
    await are('APPLYABLE', 'APPLYABLE');

    expect(await send(kept, '{"url":', '{}')).toMatchObject(
      refusal(400, /Line 2: not valid JSON.*Line 3: url/),
    );
    expect(await counts(kept)).toEqual({ created: 0, processed: 1, archived: 1 });
    const { results } = await are('APPLYABLE', 'ARCHIVED');
    expect(results[1].archived_reason).toBe('REMOVED_FROM_JOB_FEED');

    expect(await counts(kept, dropped)).toEqual({ created: 0, processed: 2, archived: 0 });
    await are('APPLYABLE', 'APPLYABLE');
    expect(await statusesOf(results[1])).toEqual(['APPLYABLE', 'ARCHIVED', 'APPLYABLE']);
    expect(await counts()).toEqual({ created: 0, processed: 0, archived: 2 });
  });

  test('two workers together parse five postings at a time', async () => {
    const second = await pollTaskQueues(stack.services);
    try {
      const site = await post('/career-sites', { label: 'Many' });
      const requestsBefore = apply.board.requests.length;
      const held = apply.board.faults.hold({ times: Infinity });
      for (let count = 0; count < 8; count++)
        await post('/postings', { career_site_id: site.id, url: apply.board.addPost('acme').url });
      await eventually(() => apply.board.requests.length >= requestsBefore + 5);
      const workflow = stack.temporal.workflow.getHandle('postings');
      await eventually(async () => /a free slot/.test(await currentDetails(workflow)));
      expect((await workflow.describe()).raw.pendingActivities).toHaveLength(5);
      expect(apply.board.requests).toHaveLength(requestsBefore + 5);

      held.release();
      const parsed = `/postings?career_site_ids=${site.id}&availabilities=APPLYABLE`;
      await eventually(async () => (await list(parsed)).length === 8);
      expect(apply.board.requests).toHaveLength(requestsBefore + 8);
    } finally {
      await second.stop();
    }
  });
});

const currentDetails = async (workflow) =>
  (await workflow.query('__temporal_workflow_metadata')).currentDetails;

describe('applying', () => {
  test('concurrent uses of a token make one application', async () => {
    const { job, posting } = await apply.addJob();
    const body = apply.body(await apply.tokenFor(posting));
    const replies = await Promise.all([1, 2, 3, 4].map(() => attempt('/apply', body)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409]);

    const applications = await list(`/applications?job_posting_ids=${posting.id}`);
    expect(applications).toMatchObject([{ candidate_email: EMAIL, proxy_email: null }]);
    expect(await attempt('/apply', body)).toMatchObject(refusal(409, applications[0].id));
    await apply.endsAs(applications[0], 'SUBMITTED');
    expect(job.applications).toMatchObject([{ files: { resume: { bytes: RESUME_BYTES } } }]);
  });

  test('the token of the forms list can be used again', async () => {
    const { job, posting } = await apply.addJob();
    const submission_token = await apply.reusableTokenFor(posting);
    for (const first_name of ['Ada', 'Grace'])
      await apply.endsAs(await post('/apply', apply.body(submission_token, { first_name })), 'SUBMITTED');
    expect(job.applications.map(({ body }) => body.first_name)).toEqual(['Ada', 'Grace']);
  });

  test('a token is refused from the moment it expires, before any sweep', async () => {
    const token = await apply.tokenFor((await apply.addJob()).posting);
    await stack.query('update syncline.submission_tokens set expires_at = now() where token = $1', [token]);
    expect(await attempt('/apply', apply.body(token))).toMatchObject(refusal(400, /has expired/));
  });

  test('a refusal names each question and does not spend the token', async () => {
    const { job, posting } = await apply.addJob();
    const token = await apply.tokenFor(posting);
    const wrong = {
      last_name: undefined,
      resume: fileOf(Buffer.alloc(MIB + 1)),
      question_11: 'Yes',
      latitude: 'north',
      shoe_size: 44,
    };
    const { status, body } = await attempt('/apply', apply.body(token, wrong));
    expect(status).toBe(400);
    expect(body.error.problems.map(({ question_id, code }) => [question_id, code])).toEqual([
      ['last_name', 'REQUIRED'],
      ['resume', 'FILE_TOO_LARGE'],
      ['question_11', 'INVALID'],
      ['latitude', 'INVALID'],
      ['shoe_size', 'UNKNOWN_QUESTION'],
    ]);
    for (const id of Object.keys(wrong)) expect(body.error.message).toContain(id);

    expect(await attempt('/apply', apply.body(token, { resume: { name: 'cv.pdf' } }))).toMatchObject(
      refusal(400, /"Resume\/CV" \(resume\) needs a file/),
    );
    expect(await attempt('/apply', apply.body(token, { last_name: null }))).toMatchObject(
      refusal(400, /"Last Name" \(last_name\)/),
    );
    expect(await attempt('/apply', { ...apply.body(token), additional_clicks: 3 })).toMatchObject(
      refusal(400, /additional_clicks.*does not simulate page views/),
    );
    expect(
      await attempt('/apply', apply.body(token, { resume: fileOf(Buffer.alloc(5 * MIB)) })),
    ).toMatchObject(refusal(413, /at most 1 MiB each/));

    const largest = Buffer.alloc(MIB, 7);
    await apply.endsAs(await post('/apply', apply.body(token, { resume: fileOf(largest) })), 'SUBMITTED');
    expect(job.applications.map(({ files }) => files.resume.bytes.equals(largest))).toEqual([true]);
  });

  test("a changed form makes a new revision, and an older token's application is corrected in QA", async () => {
    const { job, posting } = await apply.addJob();
    const oldToken = await apply.tokenFor(posting);
    job.addQuestion('question_99', 'Notice period', { required: true });
    const application = await post('/apply', apply.body(oldToken));
    await reaches(`/postings/${posting.id}`, { revision: 2, availability: 'APPLYABLE' });
    expect(await attempt('/apply', apply.body(await apply.tokenFor(posting)))).toMatchObject(
      refusal(400, /Notice period/),
    );

    expect(await get(`/qa/${application.id}`)).toMatchObject({
      cause: 'form_changed',
      problems: [{ question_id: 'question_99', code: 'REQUIRED' }],
    });
    expect(await attempt(`/qa/${application.id}/retry`)).toMatchObject(refusal(400, /Notice period/));
    const retry = (answers) =>
      attempt(`/qa/${application.id}/retry`, { screening_question_answers: answerList(answers) });
    expect(await retry({ question_99: {} })).toMatchObject(refusal(400, /Notice period.*needs a string/));
    expect(await retry({ question_99: 'None' })).toMatchObject({ status: 200 });
    await apply.endsAs(application, 'SUBMITTED');
    expect(job.applications).toMatchObject([{ body: { first_name: 'Zenobia', question_99: 'None' } }]);
  });

  test("Kombo's SDK lists jobs and applies through the unified API", async () => {
    // The SDK has no AI Apply calls, but this variant has the shapes of its ATS calls.
    const fetcher = (request) =>
      fetch(new Request(request.url.replace('/ats/', '/ai-apply/unified-api/'), request));
    const { ats } = new Kombo({
      api_key: API_KEY,
      integration_id: 'unused',
      server_url: `${stack.url}/v1`,
      http_client: new HTTPClient({ fetcher }),
    });
    const { job, posting } = await apply.addJob();
    const [listed] = (await ats.getJobs({ ids: [posting.id], page_size: 5 })).result.data.results;
    const asked = idsOf(listed.screening_questions);
    expect(asked).toContain('question_11');
    expect(asked).not.toContain('first_name');

    const misshapen = {
      candidate: { first_name: 'Zenobia', last_name: 'Quillfeather', email_address: EMAIL },
      screening_question_answers: answerList({ question_12: [121] }),
    };
    expect(await attempt(`/unified-api/jobs/${posting.id}/applications`, misshapen)).toMatchObject(
      refusal(400, /filled from an attachment of type CV.*\(question_12\) needs an array/),
    );

    const files = await startReceiver(({ url }) => (url === '/cv' ? { body: RESUME_BYTES } : 404));
    const request = (path) => ({
      job_id: listed.id,
      body: {
        candidate: {
          first_name: 'Zenobia',
          last_name: 'Quillfeather',
          email_address: EMAIL,
          gender: 'FEMALE',
        },
        attachments: [
          { type: 'CV', name: 'cv.pdf', data_url: files.url + path },
          { type: 'OTHER', ...fileOf(RESUME_BYTES, 'extra.pdf') },
        ],
        screening_question_answers: answerList({ question_11: '0', gdpr_processing_consent_given: true }),
      },
    });
    await expect(ats.createApplication(request('/gone'))).rejects.toThrow(/data_url.*HTTP 404/);
    const { data: application, warnings } = await ats.createApplication(request('/cv'));
    expect(warnings).toEqual([{ message: expect.stringContaining('extra.pdf') }]);
    await apply.endsAs(application, 'SUBMITTED');
    expect(job.applications).toMatchObject([
      {
        body: { first_name: 'Zenobia', last_name: 'Quillfeather', email: EMAIL },
        files: { resume: { name: 'cv.pdf', bytes: RESUME_BYTES } },
      },
    ]);
  });
});

const qaCommand = (...args) =>
  runCommand(['qa', ...args], { SYNCLINE_URL: stack.url, SYNCLINE_API_KEY: API_KEY });

describe('the console', () => {
  const { open } = useConsole(stack);

  test('an operator corrects an answer and retries, and previews the form', async () => {
    const { job, application } = await inQa();
    const page = await open('/apply');
    await page.locator(`a[href$="${application.id}"]`).click();
    await sees(page, /Greenhouse refused the application/);
    const [download] = await Promise.all([page.waitForEvent('download'), follow(page, 'Download')]);
    expect(download.suggestedFilename()).toBe('quillfeather.pdf');
    expect(readFileSync(await download.path())).toEqual(RESUME_BYTES);
    await page.getByLabel('First Name').fill('Zenobia');
    await button(page, 'Retry with 1 correction').click();
    await field(page, 'Note').fill('Took the link out');
    await button(page, 'Send again').click();
    await sees(page, /corrected first_name and retried it. Note: Took the link out/);
    await apply.endsAs(application, 'SUBMITTED');
    expect(job.applications).toMatchObject([
      { body: { first_name: 'Zenobia' }, files: { resume: { bytes: RESUME_BYTES } } },
    ]);

    await follow(page, 'Posting');
    await button(page, 'Check the answers').click();
    await sees(page, 'The API would refuse 6 answers.');
  });
});

test('every reference in the OpenAPI document resolves, although a form is recursive', async () => {
  const { text, body } = await api.request('GET', '/openapi.json');
  const references = new Set([...text.matchAll(/"\$ref":"(.*?)"/g)].map(([, reference]) => reference));
  expect(references).toContain('#/components/schemas/FormBlock');
  for (const reference of references) expect(body).toHaveProperty(reference.split('/').slice(1));
});

describe('QA', () => {
  test('the command lists, shows and corrects a refused application', async () => {
    const { job, application } = await inQa();
    const [listed, shown] = await Promise.all([qaCommand('list'), qaCommand('show', application.id)]);
    expect(listed.stdout).toMatch(new RegExp(`${application.id} +Acme +rejected`));
    expect(shown.stdout).toMatch(/resume .*quillfeather\.pdf \(a file\)/);

    const file = join(tempDir(), 'new.pdf');
    writeFileSync(file, 'A newer résumé');
    const answers = ['first_name=Zenobia', `resume=${file}`, 'question_12=Berlin,Lisbon'];
    const retried = await qaCommand(
      'retry',
      application.id,
      ...answers.flatMap((pair) => ['--answer', pair]),
    );
    expect(retried).toMatchObject({ code: 0, stderr: '' });
    await apply.endsAs(application, 'SUBMITTED');
    expect(job.applications).toMatchObject([
      {
        body: { first_name: 'Zenobia', last_name: 'Quillfeather', question_12: [121, 122] },
        files: { resume: { name: 'new.pdf', bytes: readFileSync(file) } },
      },
    ]);
  });

  test('of two operators who decide at once, one wins', async () => {
    const { application } = await inQa();
    const replies = await Promise.all(
      ['fail', 'mark-submitted'].map((name) => attempt(`/qa/${application.id}/${name}`)),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
    await apply.endsAs(application, replies.find(({ status }) => status === 200).body.data.status);
    expect(await attempt(`/qa/${application.id}/retry`)).toMatchObject(refusal(409, /final/));
  });

  test("the metrics give the queue's length and its oldest item's age", async () => {
    async function measures() {
      const response = await fetch(`${stack.url}/metrics`, {
        headers: { authorization: `Bearer ${API_KEY}` },
      });
      const text = await response.text();
      return ['applications', 'age_seconds'].map((name) =>
        Number(text.match(`\nsyncline_qa_${name} (.+)`)[1]),
      );
    }
    const waiting = [(await inQa()).application, (await inQa()).application];
    await stack.query(
      "update syncline.applications set progress = progress || jsonb_build_object('since', $2::bigint) where id = $1",
      [waiting[1].id, Date.now() - 3_600_000],
    );
    const [length, age] = await measures();
    expect([length, Math.round(age / 3600)]).toEqual([2, 1]);
    for (const { id } of waiting) await post(`/qa/${id}/fail`);
    expect(await measures()).toEqual([0, 0]);
  });
});

describe("candidates' data", () => {
  test('is in no Temporal history, and is not plain in Postgres', async () => {
    const { application } = await inQa();
    const secrets = new RegExp(
      ['zenobia', 'quillfeather', RESUME_BYTES.toString('base64', 0, 30), '/9j/4AAQ'].join('|'),
      'i',
    );
    expect(JSON.stringify(await get(`/qa/${application.id}`))).toMatch(secrets);

    const applications = await list('/applications');
    for (const workflowId of ['postings', ...applications.map(({ id }) => `application:${id}`)])
      expect(historyText(await stack.history(workflowId))).not.toMatch(secrets);
    const tables = await stack.query("select tablename from pg_tables where schemaname = 'syncline'");
    expect(tables).toContainEqual({ tablename: 'candidate_data' });
    for (const { tablename } of tables) {
      const rows = await stack.query(`select t::text from syncline.${tablename} as t`);
      expect(JSON.stringify(rows)).not.toMatch(secrets);
    }
  });

  test('is erased a week after the final status, and never before it', async () => {
    const { posting, application: waiting } = await inQa();
    const [old, recent] = [await apply.to(posting), await apply.to(posting)];
    for (const application of [old, recent]) await apply.endsAs(application, 'SUBMITTED');
    const age = (days, ...applications) =>
      stack.query(
        "update syncline.applications set updated_at = now() - $1 * interval '1 day' where id = any($2)",
        [days, idsOf(applications)],
      );
    await age(8, waiting, old);
    await age(6, recent);
    await stack.applyRetention();

    const applications = await list(`/applications?job_posting_ids=${posting.id}`);
    expect(applications.map(({ candidate_email }) => candidate_email)).toEqual([EMAIL, null, EMAIL]);
    expect(
      await stack.query('select from syncline.candidate_data where application_id = $1', [old.id]),
    ).toEqual([]);
  });
});
