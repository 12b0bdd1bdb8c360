import { afterAll, expect, test } from '@jest/globals';
import { startAiApplySandbox } from '../../sandbox/careers/index.js';
import { answerList, EMAIL, fileOf, RESUME_BYTES, useApply } from '../support/ai-apply.js';
import { eventually } from '../support/basics.js';
import { useStack } from '../support/stack.js';

const upstream = await startAiApplySandbox();
const stack = useStack({
  skipsTime: true,
  env: { SYNCLINE_KOMBO_APPLY_KEY: upstream.apiKey, SYNCLINE_KOMBO_APPLY_URL: upstream.url },
});
const apply = useApply(stack);
const { get, post, attempt, reaches, inQa } = apply;
afterAll(() => upstream.close());

// First, since Postgres sets a token's expiry by the real clock, which each skip leaves further behind.
test('a token lasts twelve hours', async () => {
  const { posting } = await apply.addJob();
  const [early, late] = [await apply.tokenFor(posting), await apply.tokenFor(posting)];
  const reusable = await apply.reusableTokenFor(posting);
  await stack.skip('11 hours');
  await apply.endsAs(await post('/apply', apply.body(early)), 'SUBMITTED');

  await stack.skip('3 hours');
  expect(await attempt('/apply', apply.body(late))).toMatchObject({
    status: 400,
    text: expect.stringMatching(/has expired/),
  });
  await apply.endsAs(await post('/apply', apply.body(reusable)), 'SUBMITTED');
});

test('QA reminds halfway, and fails at the deadline only what no operator has decided', async () => {
  const [byHand, confirmed, ignored] = [await inQa(), await inQa(), await inQa()].map(
    (item) => item.application,
  );
  const { posting, isSend } = await apply.addJob();
  apply.board.faults.htmlError(504, { when: isSend });
  const unknown = await apply.to(posting);
  await reaches(`/applications/${unknown.id}`, { stage: 'QA' });
  const reminders = (application) => apply.events('qa-reminder', application);
  await stack.skip('11 hours');
  for (const application of [byHand, confirmed, ignored]) {
    expect(await apply.finalEvents(application)).toEqual([]);
    expect(await reminders(application)).toEqual([]);
  }
  await post(`/qa/${byHand.id}/mark-submitted`);
  await apply.endsAs(byHand, 'SUBMITTED');

  await stack.skip('12 hours');
  const { deadline } = await get(`/qa/${ignored.id}`);
  expect(await reminders(ignored)).toMatchObject([{ cause: 'rejected', deadline }]);
  await post(`/qa/${confirmed.id}/fail`);
  await apply.endsAs(confirmed, 'FAILED');

  await stack.skip('2 hours');
  await apply.endsAs(ignored, 'FAILED');
  expect((await get(`/applications/${ignored.id}`)).history.at(-1).text).toMatch(/QA deadline/);
  await apply.endsAs(unknown, 'FAILED');
  expect(await apply.events('application-status-updated', ignored)).toMatchObject([
    { outcome_unknown: false },
  ]);
  expect(await apply.events('application-status-updated', unknown)).toMatchObject([
    { outcome_unknown: true },
  ]);
  expect(await reminders(ignored)).toHaveLength(1);
  expect(await reminders(byHand)).toEqual([]);
  expect(await apply.finalEvents(byHand)).toEqual(['SUBMITTED']);
  expect(await apply.finalEvents(confirmed)).toEqual(['FAILED']);
});

test('passing faults are retried, and ten in a row go to QA', async () => {
  const [brief, lasting] = [await apply.addJob(), await apply.addJob()];
  apply.board.faults.htmlError(503, { when: brief.isRead });
  apply.board.faults.htmlError(429, { when: brief.isSend });
  apply.board.faults.htmlError(429, { when: lasting.isSend, times: 10 });
  const [recovers, keepsFailing] = [await apply.to(brief.posting), await apply.to(lasting.posting)];
  for (const { id } of [recovers, keepsFailing])
    await eventually(async () => (await get(`/applications/${id}`)).history.length > 0);
  await stack.skip('1 hour');
  await apply.endsAs(recovers, 'SUBMITTED');
  expect(brief.job.applications).toHaveLength(1);

  await reaches(`/qa/${keepsFailing.id}`, {
    cause: 'kept_failing',
    reason: expect.stringMatching(/^10 .*429/),
  });
  await post(`/qa/${keepsFailing.id}/retry`);
  await apply.endsAs(keepsFailing, 'SUBMITTED');
  expect(lasting.job.applications).toHaveLength(1);
});

test('an unknown outcome is never sent again by itself', async () => {
  const { job, posting, isSend } = await apply.addJob();
  apply.board.faults.drop({ when: isSend, afterHandling: true });
  const application = await apply.to(posting);
  await reaches(`/qa/${application.id}`, { outcome_unknown: true });
  await stack.skip('25 hours');
  await apply.endsAs(application, 'FAILED');
  expect(job.applications).toHaveLength(1);
});

test('the daily check archives a closed posting, revises a changed one and sits out an outage', async () => {
  const [closed, changed, down] = [await apply.addJob(), await apply.addJob(), await apply.addJob()];
  const show = ({ posting }) => get(`/postings/${posting.id}`);
  closed.job.goOffline();
  changed.job.addQuestion('question_99', 'Notice period');
  apply.board.faults.htmlError(503, { when: down.isRead, times: Infinity });
  await stack.skip('22 hours');
  expect(await show(closed)).toMatchObject({ availability: 'APPLYABLE' });

  await stack.skip('2 hours');
  await reaches(`/postings/${closed.posting.id}`, { archived_reason: 'JOB_POSTING_TAKEN_OFFLINE' });
  await reaches(`/postings/${changed.posting.id}`, { revision: 2 });
  await reaches(`/postings/${down.posting.id}`, { problem: expect.stringMatching(/503/) });
  expect(await show(down)).toMatchObject({ availability: 'APPLYABLE', updated_at: down.posting.updated_at });
  expect(await apply.events('job-posting-status-updated', closed.posting)).toMatchObject([
    { availability: 'APPLYABLE' },
    { availability: 'ARCHIVED' },
  ]);
});

test('a new posting whose site stays down is unavailable until the site is back', async () => {
  const { id: jobId, url } = apply.board.addPost('acme');
  apply.board.faults.htmlError(503, { when: ({ path }) => path.endsWith(jobId), times: Infinity });
  const { id } = await post('/postings', { career_site_id: apply.site.id, url });
  await reaches(`/postings/${id}`, { availability: 'PENDING', problem: expect.stringMatching(/503/) });
  await stack.skip('10 minutes');
  await reaches(`/postings/${id}`, { availability: 'UNAVAILABLE' });
  apply.board.faults.clear();
  await stack.skip('1 hour');
  await reaches(`/postings/${id}`, { availability: 'APPLYABLE', problem: null });
});

test("Kombo's hosted AI Apply is asked until it has an outcome", async () => {
  const { id } = await post('/postings', { career_site_id: apply.site.id, url: `${upstream.url}/a-posting` });
  await reaches(`/postings/${id}`, { problem: expect.any(String) });
  upstream.postings[0].availability = 'APPLYABLE';
  await stack.skip('1 minute');
  await reaches(`/postings/${id}`, { availability: 'APPLYABLE', driver: 'kombo' });

  const application = await post('/apply', {
    submission_token: await apply.reusableTokenFor({ id }),
    candidate_email: EMAIL,
    screening_question_answers: answerList({ name: 'Zenobia', resume: fileOf(RESUME_BYTES) }),
  });
  await reaches(`/applications/${application.id}`, { stage: 'UPSTREAM' });
  await stack.skip('10 minutes');
  expect(await apply.finalEvents(application)).toEqual([]);
  upstream.applications[0].status = 'SUBMITTED';
  await stack.skip('10 minutes');
  await apply.endsAs(application, 'SUBMITTED');
  expect(upstream.applications).toHaveLength(1);
});
