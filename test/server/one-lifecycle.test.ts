import { afterEach, describe, expect, test } from '@jest/globals';
import {
  answerList,
  BASE,
  EMAIL,
  fileOf,
  personioPosting,
  RESUME_BYTES,
  useApply,
} from '../support/ai-apply.js';
import { apiClient } from '../support/api.js';
import { ATS, clientOf, CV, newCandidate } from '../support/ats.js';
import { eventually, uniqueId } from '../support/basics.js';
import { runCommand } from '../support/command.js';
import { useProviders } from '../support/providers.js';
import { startReceiver } from '../support/receiver.js';
import { API_KEY, useStack } from '../support/stack.js';

const stack = useStack({ env: { SYNCLINE_WRITE_SETTLE: '1s' } });
const apply = useApply(stack);
const { connect } = useProviders(stack);
const { api } = stack;
const { get, post, attempt } = apply;

const resolve = ({ id }, decision, more) =>
  api.request('POST', `/v1/writes/${id}/resolve`, { decision, ...more });
const waitingIds = async (client = api) => (await client.all('/v1/decisions')).map(({ id }) => id);

describe('an application whose write has lost its answer', () => {
  let opened;
  const open = async () => (opened = await personioPosting(stack, apply, connect));
  // All stand-ins share a host, by which a posting finds its integration.
  afterEach(() => stack.client.integrations.remove(opened.id));

  test('waits once in the queue, says that Personio cannot be asked, and is settled on the write', async () => {
    const { id, loseAnswer, received } = await open();
    const { application, write } = await loseAnswer({ arrives: true });
    expect(write.error.reason).toMatch(/Personio cannot be asked/);
    expect(await waitingIds()).toEqual([application.id]);
    const { key } = await api.call('POST', '/v1/keys', { name: uniqueId(), integrations: [id] });
    expect(await waitingIds(apiClient(stack.url, key))).toEqual([write.id]);
    const listed = await runCommand(['qa', 'waiting'], {
      SYNCLINE_URL: stack.url,
      SYNCLINE_API_KEY: API_KEY,
    });
    expect(listed.stdout).toContain(application.id);

    await resolve(write, 'succeeded');
    expect(await get(`/applications/${application.id}`)).toMatchObject({
      status: 'SUBMITTED',
      write_id: write.id,
    });
    await apply.endsAs(application, 'SUBMITTED');
    expect([received(), await waitingIds()]).toEqual([['Zenobia'], []]);
  });

  test.each([
    ['the write', ({ write }) => resolve(write, 'retry')],
    ['QA', ({ application }) => post(`/qa/${application.id}/retry`, { confirm_not_received: true })],
  ])('is sent again from %s, as the same write', async (_, retry) => {
    const { loseAnswer, received, writes } = await open();
    const lost = await loseAnswer({ arrives: false });
    await retry(lost);
    await apply.endsAs(lost.application, 'SUBMITTED');
    expect(await writes()).toMatchObject([{ id: lost.write.id, status: 'SUCCEEDED' }]);
    expect(received()).toEqual(['Zenobia']);
  });

  test('is corrected in QA, which closes the first write', async () => {
    const { loseAnswer, received, writes } = await open();
    const { application, write } = await loseAnswer({ arrives: false });
    await post(`/qa/${application.id}/retry`, {
      confirm_not_received: true,
      screening_question_answers: answerList({ first_name: 'Zena' }),
    });
    expect((await resolve(write, 'retry')).status).toBe(409);
    await apply.endsAs(application, 'SUBMITTED');
    expect(await writes()).toMatchObject([{ status: 'SUCCEEDED' }, { id: write.id, status: 'FAILED' }]);
    expect(received()).toEqual(['Zena']);
  });

  test.each([
    ['mark-submitted', 'SUCCEEDED', false, ({ application }) => post(`/qa/${application.id}/mark-submitted`)],
    ['fail', 'FAILED', true, ({ application }) => post(`/qa/${application.id}/fail`)],
    [
      'a checked fail',
      'FAILED',
      false,
      ({ application }) => post(`/qa/${application.id}/fail`, { confirm_not_received: true }),
    ],
    ['failed, on the write', 'FAILED', true, ({ write }) => resolve(write, 'failed')],
    ["the library's fail", 'FAILED', true, ({ application }) => stack.client.aiApply.qa.fail(application.id)],
  ])('after %s, the write is %s and outcome_unknown is %s', async (_, status, outcome_unknown, decide) => {
    const { loseAnswer, writes } = await open();
    const lost = await loseAnswer({ arrives: true });
    await decide(lost);
    expect((await resolve(lost.write, 'retry')).status).toBe(409);
    await apply.endsAs(lost.application, status === 'FAILED' ? status : 'SUBMITTED');
    expect(await writes()).toMatchObject([{ status }]);
    expect(await apply.events('application-status-updated', lost.application)).toMatchObject([
      { outcome_unknown },
    ]);
  });

  test('of two operators who decide at once on either side, one wins', async () => {
    const { loseAnswer, received } = await open();
    for (const name of ['One', 'Two', 'Three']) {
      const { application, write } = await loseAnswer({ arrives: false, name });
      const [failed, retried] = await Promise.all([
        attempt(`/qa/${application.id}/fail`),
        resolve(write, 'retry'),
      ]);
      expect([failed.status, retried.status].sort()).toEqual([200, 409]);
      await apply.endsAs(application, failed.status === 200 ? 'FAILED' : 'SUBMITTED');
      expect(received().filter((first) => first === name)).toHaveLength(failed.status === 200 ? 0 : 1);
    }
  });

  test('fails at the QA deadline together with its write', async () => {
    const { loseAnswer, writes } = await open();
    const { application, write } = await loseAnswer({ arrives: true });
    await stack.query(
      `update syncline.applications set progress = progress || '{"remindAt": null, "deadline": 1}' where id = $1`,
      [application.id],
    );
    await stack.temporal.workflow.getHandle(`application:${application.id}`).signal('wake');
    await apply.endsAs(application, 'FAILED');
    expect(await writes()).toMatchObject([{ status: 'FAILED' }]);
    expect((await resolve(write, 'retry')).status).toBe(409);
  });

  test('is not sent again once its person has been erased', async () => {
    const { id, loseAnswer, writes } = await open();
    const { application } = await loseAnswer({ arrives: false });
    await api.call('POST', `/v1/integrations/${id}/people/erase`, { email: EMAIL });
    await eventually(async () => (await writes()).length === 0);
    expect(await attempt(`/qa/${application.id}/retry`, { confirm_not_received: true })).toMatchObject({
      status: 409,
      text: expect.stringMatching(/erased/),
    });
  });

  test('an equal application shares the write, and the decision', async () => {
    const { loseAnswer, send, received } = await open();
    const { application } = await loseAnswer({ arrives: false });
    const twin = await send();
    await apply.reaches(`/qa/${twin.id}`, { outcome_unknown: true });
    await post(`/qa/${twin.id}/retry`, { confirm_not_received: true });
    for (const each of [application, twin]) await apply.endsAs(each, 'SUBMITTED');
    expect(received()).toEqual(['Zenobia']);
  });
});

describe('an Idempotency-Key', () => {
  const keyed = (key) => (path, body) =>
    api.request('POST', BASE + path, body, key && { 'idempotency-key': key });
  const unified = (last_name = 'Quillfeather') => ({
    candidate: { first_name: 'Zenobia', last_name, email_address: EMAIL },
    attachments: ['CV', 'OTHER'].map((type) => ({ type, ...fileOf(RESUME_BYTES, `${type}.pdf`) })),
    screening_question_answers: answerList({ question_11: '1', gdpr_processing_consent_given: true }),
  });
  const ROUTES = {
    'the unified route': async ({ id }) => [`/unified-api/jobs/${id}/applications`, unified],
    'a one-time token': (posting) => apply.tokenFor(posting).then(withToken),
    'a reusable token': (posting) => apply.reusableTokenFor(posting).then(withToken),
  };
  const withToken = (token) => ['/apply', (last_name = 'Quillfeather') => apply.body(token, { last_name })];

  test.each(Object.keys(ROUTES))(
    'holds with %s: at once, later, and not for another request',
    async (route) => {
      const { job, posting } = await apply.addJob();
      const [path, body] = await ROUTES[route](posting);
      const send = keyed(uniqueId());
      const replies = await Promise.all([1, 2, 3, 4].map(() => send(path, body())));
      const [{ body: first }] = replies;
      await apply.endsAs(first.data, 'SUBMITTED');
      await post(`/postings/${posting.id}/archive`);
      for (const reply of [...replies, await send(path, body())])
        expect([reply.status, reply.body.data.id, reply.body.warnings]).toEqual([
          200,
          first.data.id,
          first.warnings,
        ]);
      expect(await send(path, body('Other'))).toMatchObject({
        status: 409,
        text: expect.stringMatching(/Send a new key/),
      });
      expect(job.applications).toHaveLength(1);
    },
  );

  test('is not needed for an equal request to the unified route, and a new one applies again', async () => {
    const { job, posting } = await apply.addJob();
    const [path] = await ROUTES['the unified route'](posting);
    const ids = [];
    for (const key of [undefined, undefined, uniqueId()])
      ids.push((await keyed(key)(path, unified())).body.data.id);
    for (const id of ids) await apply.endsAs({ id }, 'SUBMITTED');
    expect([ids[1], job.applications.length]).toEqual([ids[0], 2]);
  });
});

async function applicantAt(provider) {
  const connected = await connect(provider, ATS[provider]?.config);
  const [job] = await connected.unified('ats/jobs?statuses=OPEN&exposed_only=true');
  const applyWith = (body) =>
    clientOf(stack).apply(connected.id, job.id, { candidate: newCandidate(), ...body });
  const write = (action, request) => clientOf(stack).write(connected.id, action, request);
  return { ...connected, applyWith, write };
}

describe('a search for a lost note', () => {
  const escaped = (text) => `<p>${text.replace(/[<>&']/g, (mark) => `&#${mark.charCodeAt(0)};`)}</p>`;

  test("reads every page of Lever's notes", async () => {
    const { sandbox, applyWith, write } = await applicantAt('lever');
    const { data } = await applyWith();
    for (let count = 0; count < 250; count++)
      sandbox.add('notes', { opportunityId: data.remote_id, fields: [{ value: `Note ${count}` }] });
    sandbox.faults.drop({ afterHandling: true, when: ({ body }) => body.includes('Only once') });
    await write('ats_add_application_note', { application_id: data.id, content: 'Only once' });
    expect(sandbox.list('notes')).toHaveLength(251);
  });

  test.each([
    ['lever', (value) => ({ fields: [{ value }] })],
    ['ashby', (content) => ({ content })],
    ['greenhouse', (body) => ({ body })],
  ])('knows it when %s has escaped it', async (provider, fieldsOf) => {
    const { sandbox, applyWith, write } = await applicantAt(provider);
    const { data } = await applyWith();
    const content = "Asks for <60k & >50k, says Pat's <b>agent</b>";
    const isNote = ({ body }) => body.includes('60k');
    const before = sandbox.list('notes').length;
    sandbox.faults.drop({ afterHandling: true, when: isNote });
    const search = sandbox.faults.hold({
      when: (request) => !isNote(request) && sandbox.list('notes').length > before,
    });
    const written = write('ats_add_application_note', { application_id: data.id, content });
    await search.arrived;
    sandbox.update('notes', sandbox.list('notes').at(-1).id, fieldsOf(escaped(content)));
    search.release();
    await written;
    expect(sandbox.list('notes')).toHaveLength(before + 1);
  });
});

describe('a data_url', () => {
  const cvAt = (data_url) => ({ attachments: [{ ...CV, data: undefined, data_url }] });

  test.each(['bamboohr', 'personio', 'workable'])(
    'that is dead is refused at %s, with nothing sent',
    async (provider) => {
      const { id, applyWith } = await applicantAt(provider);
      await expect(applyWith(cvAt((await startReceiver(() => 404)).url))).rejects.toMatchObject({
        status: 400,
      });
      expect(await api.all(`/v1/integrations/${id}/writes`)).toMatchObject([{ status: 'FAILED' }]);
    },
  );

  test.each(['bamboohr', 'workable'])(
    'that has expired does not spoil the search for a lost answer at %s',
    async (provider) => {
      const { sandbox, applyWith } = await applicantAt(provider);
      const files = await startReceiver(() => (files.requests.length === 1 ? { body: RESUME_BYTES } : 404));
      const list = provider === 'workable' ? 'candidates' : 'applications';
      const before = sandbox.list(list).length;
      sandbox.faults.drop({ afterHandling: true, when: ({ method }) => method === 'POST' });
      await applyWith(cvAt(files.url));
      expect(sandbox.list(list)).toHaveLength(before + 1);
    },
  );
});

test.each(['greenhouse', 'lever', 'ashby', 'workable'])(
  "%s's applications carry their source",
  async (provider) => {
    const { id, sandbox, applyWith, unified } = await applicantAt(provider);
    const [known] = ['greenhouse', 'ashby'].includes(provider) ? sandbox.list('sources') : [];
    const name = known?.name ?? known?.title ?? 'Our board';
    const { data } = await applyWith({ source: { name } });
    await api.sync(id);
    expect(await unified(`ats/applications?ids=${data.id}`)).toMatchObject([{ source: name }]);
  },
);

test("Kombo's applications carry their candidate's source", async () => {
  const applications = await (await connect('kombo')).unified('ats/applications');
  expect(applications.filter(({ source }) => source)).not.toEqual([]);
  for (const { source, candidate } of applications) expect(source).toBe(candidate?.source ?? null);
});

test("a Greenhouse board's defaults show its questions, and the SDK checks the answers as the server does", async () => {
  const { id, sandbox, unified } = await connect('greenhouse-board');
  const [job] = await unified('ats/jobs');
  const send = (target, answers) =>
    clientOf(stack).apply(id, target, {
      candidate: newCandidate(),
      attachments: [CV],
      screening_question_answers: answerList(answers),
    });

  const wrong = { question_11: 'perhaps', gdpr_processing_consent_given: false };
  const [bySdk, byServer] = await Promise.all(
    [job, job.id].map((target) => send(target, wrong).catch((error) => error)),
  );
  expect(bySdk.problems.map(({ question_id }) => question_id)).toEqual(Object.keys(wrong));
  expect(byServer.message).toContain(bySdk.message);
  expect(await api.all(`/v1/integrations/${id}/writes`)).toHaveLength(1);
  await send(job, { question_11: '1', gdpr_processing_consent_given: true });
  expect(sandbox.applications).toHaveLength(1);
});
