import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { startAiApplySandbox } from '../../sandbox/careers/index.js';
import { apply, outline, parsed, RESUME, startDrivers } from './helpers.js';

const URL = 'https://jobs.example.com/1?lang=en';
const ANSWERS = { 'Full name': 'Ada Lovelace', Resume: RESUME };

let kombo, drivers;
beforeEach(async () => {
  kombo = await startAiApplySandbox();
  drivers = startDrivers({ kombo: { apiKey: kombo.apiKey, baseUrl: kombo.url } });
});
afterEach(() => Promise.all([drivers.close(), kombo.close()]));

async function applyable() {
  expect((await drivers.parse(URL)).status).toBe('retryable');
  kombo.postings[0].availability = 'APPLYABLE';
  return parsed(drivers, URL);
}

test('registers a posting once, and follows its availability', async () => {
  const { driver, form } = await applyable();
  expect(driver).toBe('kombo');
  expect(outline(form)).toEqual(['Full name*: TEXT FULL_NAME', 'Resume*: FILE RESUME', 'Pronouns: TEXT']);
  for (const [availability, status] of [
    ['UNAVAILABLE', 'no_form'],
    ['ARCHIVED', 'offline'],
  ]) {
    kombo.postings[0].availability = availability;
    expect((await drivers.parse(URL)).status).toBe(status);
  }
  expect(kombo.postings).toHaveLength(1);
});

test('an application is pending until Kombo decides', async () => {
  const { status, receipt } = await apply(
    drivers,
    { ...(await applyable()), url: `${URL}&source=board` },
    ANSWERS,
  );
  expect(status).toBe('pending');
  expect(kombo.applications.map(({ request }) => request)).toEqual([
    {
      submission_token: expect.any(String),
      candidate_email: 'ada@example.com',
      query_params: { source: 'board' },
      screening_question_answers: [
        { question_id: 'name', answer: 'Ada Lovelace' },
        { question_id: 'resume', answer: RESUME },
      ],
    },
  ]);
  kombo.faults.htmlError(503);
  for (const [theirs, ours] of [
    ['FAILED', 'pending'],
    ['PENDING', 'pending'],
    ['FAILED', 'rejected'],
    ['SUBMITTED', 'submitted'],
  ]) {
    kombo.applications[0].status = theirs;
    expect((await drivers.check(receipt)).status).toBe(ours);
  }
});

test('a changed form is not sent, and a lost answer is unknown', async () => {
  const stored = await applyable();
  kombo.faults.drop({ when: ({ path }) => path.endsWith('/apply'), afterHandling: true });
  expect((await apply(drivers, stored, ANSWERS)).status).toBe('unknown');
  kombo.addQuestion('salary', 'Salary', { required: true });
  expect(await apply(drivers, stored, ANSWERS)).toMatchObject({ status: 'form_changed', intents: 0 });
  expect(kombo.applications).toHaveLength(1);
});

test('a wrong or missing key comes with a remedy', async () => {
  const stored = await applyable();
  const wrong = startDrivers({ kombo: { apiKey: 'wrong', baseUrl: kombo.url } });
  await expect(wrong.parse(URL).finally(wrong.close)).rejects.toThrow('Check the key');
  const none = startDrivers();
  await expect(apply(none, stored, ANSWERS).finally(none.close)).rejects.toThrow('Restore its API key');
});
