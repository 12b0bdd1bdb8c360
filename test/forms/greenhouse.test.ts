import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { formOf } from '../../connectors/providers/greenhouse/board/form.js';
import { questionsOf } from '../../core/forms/index.js';
import { startCareersSandbox, startJobBoardSandbox } from '../../sandbox/careers/index.js';
import { question } from '../../sandbox/careers/job-board-form.js';
import { input, select } from '../../sandbox/careers/site.js';
import { greenhouseHosted } from '../../sandbox/careers/sites/greenhouse-hosted.js';
import {
  apply,
  loopbackGuard,
  outline,
  pageOf,
  parsed,
  RECEIVED_RESUME,
  RESUME,
  RESUME_BYTES,
  startDrivers,
} from './helpers.js';

let api, careers, drivers;
beforeAll(async () => {
  [api, careers] = await Promise.all([startJobBoardSandbox(), startCareersSandbox()]);
  const keys = { acme: api.apiKey, stale: 'revoked' };
  drivers = startDrivers({
    guard: loopbackGuard({ 'grnh.se': '127.0.0.1' }),
    findBoard: async (token) => ({ baseUrl: api.url, apiKey: keys[token] }),
  });
});
afterAll(() => Promise.all([drivers.close(), api.close(), careers.close()]));

const ANSWERS = {
  'First Name': 'Ada',
  'Last Name': 'Lovelace',
  Email: 'ada@example.com',
  'Resume/CV': RESUME,
  'Are you allowed to work here?': 'No',
  'Which offices suit you?': ['Berlin', 'Lisbon'],
  Location: 'Berlin',
  Latitude: 52.5,
  Longitude: 13.4,
  Gender: 'Female',
  Race: 'White',
  'I consent to the processing of my data for this application': true,
};
const isPost = ({ method }) => method === 'POST';

test('reads questions, location, EEOC, demographics and consent', async () => {
  const { form, driver } = await parsed(drivers, api.addPost('acme').url);
  expect(driver).toBe('greenhouse');
  expect(outline(form)).toEqual([
    'First Name*: TEXT FIRST_NAME',
    'Last Name*: TEXT LAST_NAME',
    'Email*: TEXT EMAIL',
    'Phone: TEXT FULL_PHONE_NUMBER',
    'Resume/CV*: FILE RESUME',
    'Are you allowed to work here?*: SINGLE_SELECT [Yes, No]',
    'Which offices suit you?: MULTI_SELECT [Berlin, Lisbon]',
    'Longitude: NUMBER',
    'Latitude: NUMBER',
    'Location: TEXT RESIDENCE_FULL_STRING',
    'Gender: SINGLE_SELECT GENDER [Male, Female, Decline To Self Identify]',
    'Race: SINGLE_SELECT [Asian, Hispanic or Latino, White]',
    'Which languages did you grow up with?: MULTI_SELECT [English, Another language]',
    'Another language: TEXT if demographic_31 = ["312"]',
    'I consent to the processing of my data for this application*: BOOLEAN TERMS_AND_CONDITIONS',
    'I consent to the retention of my data for 365 days for future opportunities: BOOLEAN APPLICANT_POOL_CONSENT',
    'I consent to the processing of my answers to the demographic questions: BOOLEAN',
  ]);
  expect(questionsOf(form)[5].description).toBe("We can't sponsor visas.");
  expect(questionsOf(form).filter(({ category }) => category === 'EEO')).toHaveLength(4);
  expect(form.find((block) => block.children).children[0].text).toBe(
    'Answering is voluntary & confidential.',
  );
});

test('finds the post behind every form of URL', async () => {
  const { id, url } = api.addPost('acme');
  const own = careers.addPosting(
    pageOf('<script src="https://boards.greenhouse.io/embed/job_board/js?for=acme"></script>'),
  );
  careers.faults.reply(
    { status: 301, headers: { location: `${url}?gh_src=short` } },
    { when: ({ path }) => path === '/code' },
  );
  const urls = [
    `https://boards.greenhouse.io/acme/jobs/${id}?gh_jid=${id}`,
    `https://job-boards.eu.greenhouse.io/acme/jobs/${id}/#app`,
    `https://boards.eu.greenhouse.io/embed/job_app?for=acme&token=${id}`,
    `https://job-boards.greenhouse.io/embed/job_app?token=${id}&for=acme`,
    `https://boards.greenhouse.io/acme?gh_jid=${id}`,
    `${own.url}?gh_jid=${id}`,
  ];
  for (const url of urls)
    expect((await parsed(drivers, url)).recipe).toEqual({ board: 'acme', id: String(id), source: null });
  const short = await parsed(drivers, `${careers.url.replace('127.0.0.1', 'grnh.se')}/code`);
  expect(short.recipe).toEqual({ board: 'acme', id: String(id), source: 'short' });
});

test("applies by API with the employer's key", async () => {
  const post = api.addPost('acme');
  const result = await apply(drivers, await parsed(drivers, `${post.url}?gh_src=board1`), {
    ...ANSWERS,
    'Which languages did you grow up with?': ['English', 'Another language'],
    'Another language': 'Welsh',
  });
  expect(result).toMatchObject({ status: 'submitted', intents: 1 });
  expect(post.applications).toEqual([
    {
      files: { resume: { name: 'ada.pdf', bytes: RESUME_BYTES } },
      body: {
        first_name: 'Ada',
        last_name: 'Lovelace',
        email: 'ada@example.com',
        resume_content: RESUME.data,
        resume_content_filename: 'ada.pdf',
        question_11: 0,
        question_12: [121, 122],
        location: 'Berlin',
        latitude: '52.5',
        longitude: '13.4',
        gender: '2',
        race: '5',
        demographic_answers: [
          {
            question_id: 31,
            answer_options: [{ answer_option_id: 311 }, { answer_option_id: 312, text: 'Welsh' }],
          },
        ],
        data_compliance: { gdpr_processing_consent_given: true },
        mapped_url_token: 'board1',
      },
    },
  ]);
});

test('applies through the hosted page without a key', async () => {
  const post = api.addPost('keyless');
  const page = careers.addPosting('greenhouseHosted');
  const stored = await parsed(drivers, post.url);
  expect((await apply(drivers, { ...stored, url: page.url }, ANSWERS)).status).toBe('submitted');
  expect(post.applications).toEqual([]);
  expect(page.applications).toEqual([
    {
      query: {},
      files: { resume: RECEIVED_RESUME },
      fields: {
        first_name: 'Ada',
        last_name: 'Lovelace',
        email: 'ada@example.com',
        'candidate-location': 'Berlin',
        question_11: '0',
        'question_12[]': ['Berlin', 'Lisbon'],
        gender: '2',
        hispanic_ethnicity: 'no',
        race: '5',
        gdpr_processing_consent_given: 'on',
      },
    },
  ]);
});

test('a refusal with HTTP 200 is a refusal, and its reason quotes no answer', async () => {
  const stored = await parsed(drivers, api.addPost('acme').url);
  const { status, reason } = await apply(drivers, stored, { ...ANSWERS, 'First Name': 'http://ada.example' });
  expect([status, reason]).toEqual([
    'rejected',
    'Greenhouse refused the application (Failed to save person: first_name … holds a URL).',
  ]);
});

test.each([
  ['a revoked key', 'rejected', 0, 'stale', () => {}],
  ['a closed post', 'offline', 0, 'acme', (post) => post.goOffline()],
  [
    'a new required question',
    'form_changed',
    0,
    'acme',
    (post) => post.addQuestion('question_13', 'Salary', { required: true }),
  ],
  ['an outage before sending', 'retryable', 0, 'acme', () => api.faults.htmlError(503)],
  ['a rate limit', 'retryable', 0, 'acme', () => api.faults.htmlError(429, { when: isPost })],
  ['a gateway error', 'unknown', 0, 'acme', () => api.faults.htmlError(504, { when: isPost })],
  ['HTTP 200 with no yes', 'unknown', 0, 'acme', () => api.faults.htmlError(200, { when: isPost })],
  ['a lost answer', 'unknown', 1, 'acme', () => api.faults.drop({ when: isPost, afterHandling: true })],
])('%s ends as %s', async (_, status, kept, board, arrange) => {
  const post = api.addPost(board);
  const stored = await parsed(drivers, post.url);
  arrange(post);
  expect((await apply(drivers, stored, ANSWERS)).status).toBe(status);
  expect(post.applications).toHaveLength(kept);
});

const SCHOOLING = { School: 'lund university', Degree: "Master's Degree", Discipline: 'Computer Science' };
const DATES = {
  'Start date month': 'September',
  'Start date year': 2015,
  'End date month': 'June',
  'End date year': 2017,
};

test('asks for one education, and sends it under the ids of Greenhouse’s lists', async () => {
  const post = api.addPost('acme');
  post.askFor('education', 'required');
  const stored = await parsed(drivers, post.url);
  expect(outline(stored.form)).toContain(
    "Degree*: SINGLE_SELECT [High School, Bachelor's Degree, Master's Degree]",
  );
  expect(
    await apply(drivers, stored, { ...ANSWERS, ...SCHOOLING, ...DATES, School: 'University of Li' }),
  ).toMatchObject({
    status: 'rejected',
    reason: expect.stringMatching(
      /list of schools does not have the answer to education_school. The nearest are/,
    ),
  });
  expect((await apply(drivers, stored, { ...ANSWERS, ...SCHOOLING, ...DATES })).status).toBe('submitted');
  expect(post.applications.map(({ body }) => body.educations)).toEqual([
    [
      {
        school_name_id: 500,
        degree_id: 502,
        discipline_id: 610,
        start_date: { month: '9', year: '2015' },
        end_date: { month: '6', year: '2017' },
      },
    ],
  ]);
});

const CURRENT_JOB = {
  'Company name': 'Mill & Co',
  Title: 'Baker',
  'Start date month': 'May',
  'Start date year': 2020,
  'Current role': 'Yes',
};

test('an optional employment is sent whole, or not at all', async () => {
  const post = api.addPost('acme');
  post.askFor('employment', 'optional');
  const stored = await parsed(drivers, post.url);
  await apply(drivers, stored, ANSWERS);
  expect(
    await apply(drivers, stored, { ...ANSWERS, 'Add your employment': true, Title: 'Baker' }),
  ).toMatchObject({ status: 'rejected', reason: expect.stringMatching(/only a whole entry/) });
  await apply(drivers, stored, { ...ANSWERS, 'Add your employment': true, ...CURRENT_JOB });
  expect(post.applications.map(({ body }) => body.employments)).toEqual([
    undefined,
    [{ company_name: 'Mill & Co', title: 'Baker', start_date: { month: '5', year: '2020' }, current: true }],
  ]);
});

test('an employment reaches the hosted page too', async () => {
  const post = api.addPost('keyless');
  post.askFor('employment', 'required');
  const fields = `${input('company-name-0', 'Company name*')}${input('title-0', 'Title*')}
    ${select('start-date-month-0', 'Start date month*', { 4: 'April', 5: 'May' })}${input('start-date-year-0', 'Start date year*')}
    <label><input type="checkbox" id="current-role-0_1" name="current"> Current role</label>`;
  const page = careers.addPosting(
    pageOf((context) => greenhouseHosted.pages['']({ ...context, added: fields })),
  );
  const stored = { ...(await parsed(drivers, post.url)), url: page.url };
  expect(await apply(drivers, stored, { ...ANSWERS, ...CURRENT_JOB })).toMatchObject({ status: 'submitted' });
  expect(page.applications[0].fields).toMatchObject({
    'company-name-0': 'Mill & Co',
    'start-date-month-0': '5',
    current: 'on',
  });
});

test('a label that is a class name is put into words', () => {
  const compliance = [{ questions: [question('veteran_status', 'VeteranStatus')] }];
  expect(outline(formOf({ questions: [], compliance }))).toEqual(['Veteran status: TEXT']);
});
