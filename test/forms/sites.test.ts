import { expect, test } from '@jest/globals';
import { formSchema, prefillAnswers, questionsOf, withQueryParams } from '../../core/forms/index.js';
import {
  apply,
  BASIC_ANSWERS,
  outline,
  parsed,
  RECEIVED_RESUME,
  RESUME,
  useCareers,
  writesTo,
} from './helpers.js';

const context = useCareers();

async function open(site) {
  const posting = context.careers.addPosting(site);
  const stored = await parsed(context.drivers, posting.url);
  expect(formSchema.parse(stored.form)).toEqual(stored.form);
  expect(writesTo(context.careers, posting)).toEqual([]);
  return { posting, stored };
}

test('a server-rendered form among other forms, with all seven answer types', async () => {
  const { posting, stored } = await open('classic');
  expect(stored.form.map((block) => block.label)).toEqual(['About you', 'Your application']);
  expect(outline(stored.form)).toEqual([
    'First name*: TEXT FIRST_NAME',
    'Last name*: TEXT LAST_NAME',
    'Email address*: TEXT EMAIL',
    'Phone number: TEXT FULL_PHONE_NUMBER',
    'Country: SINGLE_SELECT RESIDENCE_COUNTRY [Germany, France, United States]',
    'Resume*: FILE RESUME',
    'Years of experience: NUMBER',
    'Earliest start date: DATE EXPECTED_START_DATE',
    'Do you want to work remotely?: SINGLE_SELECT [Yes, No]',
    'Which languages do you use?: MULTI_SELECT [Go, Rust, TypeScript]',
    'Why us?: TEXT',
    'Email of the person who referred you: TEXT',
    'Send me your newsletter: BOOLEAN',
    'I accept the privacy policy*: BOOLEAN TERMS_AND_CONDITIONS',
  ]);
  expect(questionsOf(stored.form)[5].description).toBe('PDF only.');

  const url = withQueryParams(`${posting.url}?lang=en`, { source: 'board' });
  const result = await apply(
    context.drivers,
    { ...stored, url },
    {
      'First name': 'Ada',
      'Last name': 'Łovelace',
      'Email address': 'ada@example.com',
      Country: 'France',
      Resume: RESUME,
      'Years of experience': 0,
      'Earliest start date': '2031-03-04T23:59:59.000Z',
      'Do you want to work remotely?': 'No',
      'Which languages do you use?': ['Go', 'TypeScript'],
      'Why us?': 'One.\nTwo.',
      'I accept the privacy policy': true,
    },
  );
  expect(result).toMatchObject({
    status: 'submitted',
    proof: { matched: expect.arrayContaining(['Resume', 'Earliest start date']), unconfirmed: [] },
    evidence: 'The page says "received your application".',
    intents: 1,
  });
  expect(posting.applications).toEqual([
    {
      query: { lang: 'en', source: 'board' },
      files: { resume: RECEIVED_RESUME },
      fields: {
        token: expect.any(String),
        first_name: 'Ada',
        last_name: 'Łovelace',
        email: 'ada@example.com',
        country: 'fr',
        years: '0',
        start: '2031-03-04',
        remote: 'No',
        languages: ['Go', 'TypeScript'],
        why: 'One.\r\nTwo.',
        privacy: 'on',
      },
    },
  ]);
  expect(writesTo(context.careers, posting)[0].headers.cookie).toBe('cookies=none');
});

test('a script-rendered form with its own dropdown and chained conditions', async () => {
  const { posting, stored } = await open('scripted');
  expect(outline(stored.form)).toEqual([
    'Full name*: TEXT FULL_NAME',
    'Email*: TEXT EMAIL',
    'Resume*: FILE RESUME',
    'Do you have a work permit?*: SINGLE_SELECT [Yes, No, Applied for]',
    'Do you need sponsorship?*: SINGLE_SELECT [Yes, No] if do_you_have_a_work_permit = "no"',
    'Which visa?*: TEXT if do_you_need_sponsorship = "yes"',
    'Which teams interest you?: MULTI_SELECT [Platform, Mobile, Web]',
    'Link to an app that you built: TEXT if which_teams_interest_you = ["mobile","web"]',
    'I am employed at present: BOOLEAN',
    'Notice period in weeks: NUMBER if i_am_employed_at_present = true',
  ]);
  expect((await parsed(context.drivers, posting.url)).form).toEqual(stored.form);

  const result = await apply(context.drivers, stored, {
    ...BASIC_ANSWERS,
    Resume: RESUME,
    'Do you have a work permit?': 'No',
    'Do you need sponsorship?': 'Yes',
    'Which visa?': 'Blue Card',
    'Which teams interest you?': ['Web'],
    'Link to an app that you built': 'https://example.com/app',
  });
  expect(result.status).toBe('submitted');
  expect(posting.applications).toEqual([
    {
      query: {},
      files: { resume: RECEIVED_RESUME },
      fields: {
        name: 'Ada Lovelace',
        email: 'ada@example.com',
        permit: 'No',
        sponsor: 'Yes',
        visa: 'Blue Card',
        teams: 'Web',
        portfolio: 'https://example.com/app',
      },
    },
  ]);
});

test('a form in a frame behind an Apply button, beside a contact form', async () => {
  const { posting, stored } = await open('framed');
  expect(outline(stored.form)).toEqual([
    'Full name*: TEXT FULL_NAME',
    'Email*: TEXT EMAIL',
    'Resume: FILE RESUME',
  ]);
  expect((await apply(context.drivers, stored, { ...BASIC_ANSWERS, Resume: RESUME })).status).toBe(
    'submitted',
  );
  expect(posting.applications).toEqual([
    {
      query: {},
      fields: { name: 'Ada Lovelace', email: 'ada@example.com' },
      files: { resume: RECEIVED_RESUME },
    },
  ]);
});

test('a multi-step form that saves drafts, none of which a parse sends', async () => {
  const { posting, stored } = await open('wizard');
  expect(stored.form.map((block) => [block.label, outline(block.children)])).toEqual([
    [
      'Contact',
      [
        'First name*: TEXT FIRST_NAME',
        'Last name*: TEXT LAST_NAME',
        'Email*: TEXT EMAIL',
        'Are you a student?: SINGLE_SELECT [Yes, No]',
      ],
    ],
    [
      'Experience',
      [
        'CV*: FILE RESUME',
        'Do you know SQL?: SINGLE_SELECT [Yes, No]',
        'What do you study?*: TEXT if are_you_a_student = "yes"',
      ],
    ],
  ]);
  const answers = {
    'First name': 'Ada',
    'Last name': 'Lovelace',
    Email: 'ada@example.com',
    CV: RESUME,
    'Do you know SQL?': 'Yes',
    'Are you a student?': 'Yes',
    'What do you study?': 'Maths',
  };
  expect(await apply(context.drivers, stored, answers)).toMatchObject({ status: 'submitted', intents: 1 });
  expect(posting.applications).toEqual([
    {
      query: {},
      fields: {
        first_name: 'Ada',
        last_name: 'Lovelace',
        email: 'ada@example.com',
        sql: 'Yes',
        student: 'Yes',
        subject: 'Maths',
      },
      files: { resume: RECEIVED_RESUME },
    },
  ]);
});

test.each([
  ['german', '10.12.1990'],
  ['french', '10/12/1990'],
  ['spanish', '10/12/1990'],
])('a %s form is filled in from unified keys alone', async (site, birthDate) => {
  const { posting, stored } = await open(site);
  const answers = prefillAnswers(stored.form, {
    FIRST_NAME: 'Ada',
    LAST_NAME: 'Lovelace',
    EMAIL: 'ada@example.com',
    FULL_PHONE_NUMBER: '+49 30 1234',
    BIRTH_DATE: '1990-12-10',
    GENDER: 'FEMALE',
    RESUME,
    TERMS_AND_CONDITIONS: true,
  });
  const result = await context.drivers.submit(
    { ...stored, answers },
    { beforeIrreversibleStep: async () => {} },
  );
  expect(result.status).toBe('submitted');
  expect(posting.applications).toEqual([
    {
      query: {},
      fields: {
        f1: 'Ada',
        f2: 'Lovelace',
        f3: 'ada@example.com',
        f4: '+49 30 1234',
        f5: birthDate,
        f6: 'f',
        f8: 'on',
      },
      files: { f7: RECEIVED_RESUME },
    },
  ]);
});
