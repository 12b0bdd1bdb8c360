import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { startJobBoardSandbox } from '../../sandbox/careers/index.js';
import { eventually } from './basics.js';

export const BASE = '/v1/ai-apply';
export const EMAIL = 'zenobia.quillfeather@example.com';
/** Every byte value, so that any step that treats it as text shows. */
export const RESUME_BYTES = Buffer.from(Array.from({ length: 3000 }, (_, index) => index % 256));

export const fileOf = (bytes, name = 'quillfeather.pdf') => ({
  name,
  content_type: 'application/pdf',
  data: bytes.toString('base64'),
});

/** From `{question_id: answer}`. */
export const answerList = (answers) =>
  Object.entries(answers)
    .filter(([, answer]) => answer !== undefined)
    .map(([question_id, answer]) => ({ question_id, answer }));

/** All that a post of the Job Board stand-in requires. */
const BOARD_ANSWERS = {
  first_name: 'Zenobia',
  last_name: 'Quillfeather',
  email: EMAIL,
  resume: fileOf(RESUME_BYTES),
  question_11: '1',
  gdpr_processing_consent_given: true,
};

/** AI Apply's API, and a Greenhouse board that takes applications without a browser. Call it after `useStack`. */
export function useApply(stack) {
  const get = (path) => stack.api.call('GET', BASE + path);
  const post = (path, body = {}) => stack.api.call('POST', BASE + path, body);
  const reaches = (path, expected) =>
    eventually(async () => {
      const found = await get(path);
      expect(found).toMatchObject(expected);
      return found;
    });

  const apply = {
    get,
    post,
    reaches,
    /** Resolves with any status. */
    attempt: (path, body = {}) => stack.api.request('POST', BASE + path, body),

    /** Resolves once its form is read. */
    async addPosting(url) {
      const { id } = await post('/postings', { career_site_id: apply.site.id, url });
      return reaches(`/postings/${id}`, { availability: 'APPLYABLE' });
    },
    async addJob() {
      const job = apply.board.addPost('acme');
      return { job, posting: await apply.addPosting(job.url), ...requestsFor(job) };
    },
    tokenFor: async ({ id }) => (await post(`/postings/${id}/inquire`)).submission_token,
    reusableTokenFor: async ({ id }) => (await get(`/postings/forms?ids=${id}`)).results[0].submission_token,
    /** The body of `/apply` for a post of the board. */
    body: (submission_token, changes = {}) => ({
      submission_token,
      candidate_email: EMAIL,
      screening_question_answers: answerList({ ...BOARD_ANSWERS, ...changes }),
    }),
    /** With the reusable token: once a test has skipped twelve hours, any other is expired from the start. */
    to: async (posting, changes = {}) =>
      post('/apply', apply.body(await apply.reusableTokenFor(posting), changes)),
    /** An application that Greenhouse has refused, since a name may not hold a URL. */
    async inQa() {
      const added = await apply.addJob();
      const application = await apply.to(added.posting, { first_name: 'Zenobia https://zenobia.example' });
      await reaches(`/applications/${application.id}`, { status: 'PENDING', stage: 'QA' });
      return { ...added, application };
    },

    /** The payloads about a posting or an application, oldest first. */
    async events(type, { id }) {
      const sql = "select payload from syncline.events where type = $1 and payload->>'id' = $2 order by seq";
      return (await stack.query(sql, [`ai-apply-${type}`, id])).map(({ payload }) => payload);
    },
    finalEvents: async (application) =>
      (await apply.events('application-status-updated', application)).map(({ status }) => status),
    /** Waits until its workflow has ended, so that nothing more can be sent or announced. */
    async endsAs(application, status) {
      await reaches(`/applications/${application.id}`, { status });
      const workflow = stack.temporal.workflow.getHandle(`application:${application.id}`);
      await eventually(async () => (await workflow.describe()).status.name === 'COMPLETED');
      expect(await apply.finalEvents(application)).toEqual([status]);
    },
  };

  /** Rules for `board.faults`. */
  function requestsFor({ id }) {
    const is = (wanted) => (request) => request.method === wanted && request.path.endsWith(`/${id}`);
    return { isRead: is('GET'), isSend: is('POST') };
  }

  beforeAll(async () => {
    apply.board = await startJobBoardSandbox();
    await stack.api.call('POST', '/v1/integrations', {
      id: 'acme',
      provider: 'greenhouse-board',
      credentials: { api_key: apply.board.apiKey },
      settings: { board_token: 'acme', base_url: apply.board.url },
      paused: true,
    });
    apply.site = await post('/career-sites', { label: 'Acme' });
  });
  afterEach(() => apply.board.faults.clear());
  afterAll(() => apply.board.close());
  return apply;
}

/** A posting that goes through Personio, which cannot be asked whether an application arrived. */
export async function personioPosting(stack, apply, connect) {
  const { id, sandbox, unified } = await connect('personio', { models: ['jobs'] });
  const [job] = await unified('ats/jobs?exposed_only=true');
  const posting = await apply.addPosting(job.post_url);
  const isSend = ({ method, path }) => method === 'POST' && path.endsWith('/applications');
  const writes = () => stack.api.all(`/v1/integrations/${id}/writes`);
  const send = async (first_name = 'Zenobia') =>
    apply.post('/apply', {
      submission_token: await apply.tokenFor(posting),
      candidate_email: EMAIL,
      screening_question_answers: answerList({ first_name, last_name: 'Quillfeather', email: EMAIL }),
    });
  return {
    id,
    sandbox,
    isSend,
    writes,
    send,
    received: () => sandbox.list('applications').map(({ first_name }) => first_name),
    /** Resolves once it is in QA. */
    async loseAnswer({ arrives, name }) {
      sandbox.faults.drop({ when: isSend, afterHandling: arrives });
      const application = await send(name);
      await apply.reaches(`/qa/${application.id}`, { outcome_unknown: true });
      return { application, write: (await writes())[0] };
    },
  };
}
