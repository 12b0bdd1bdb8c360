import type { Api } from '../../cli/api.js';
import { poll } from '../../client/poll.js';
import type { Application, QaItem } from '../../core/apply/application.js';
import { MINUTE } from '../../core/duration.js';
import { messageOf } from '../../core/errors.js';
import type { CareersSandbox, JobBoardSandbox } from '../../sandbox/careers/index.js';
import type { PersonioSandbox } from '../../sandbox/personio/index.js';
import { SynclineClient } from '../../sdk/index.js';
import type { Desk } from './desks.js';

const BASE = '/v1/ai-apply';
const resume = { name: 'resume.pdf', content_type: 'application/pdf', data: btoa('A resume') };

export async function openBoardDesk(api: Api, sandbox: JobBoardSandbox): Promise<Desk> {
  const post = sandbox.addPost('acme');
  await api.call('POST', '/v1/integrations', {
    id: 'board',
    provider: 'greenhouse-board',
    credentials: { api_key: sandbox.apiKey },
    settings: { board_token: 'acme', base_url: sandbox.url },
    paused: true,
  });
  const answersOf = (email: string) => ({
    first_name: 'Ada',
    last_name: 'Applicant',
    email,
    resume,
    question_11: '1',
    gdpr_processing_consent_given: true,
  });
  return {
    name: 'board',
    ...(await openPosting(api, post.url, answersOf, (item) => item.outcome_unknown)),
    received: () => post.applications.map(({ body }) => String(body.email)),
  };
}

/** A page that a fault has cut short looks like a changed form, so here the operator decides on all of QA. */
export async function openBrowserDesk(api: Api, sandbox: CareersSandbox): Promise<Desk> {
  const page = sandbox.addPosting('plain');
  return {
    name: 'browser',
    ...(await openPosting(
      api,
      page.url,
      (email) => ({ full_name: 'Ada Applicant', email, resume }),
      () => true,
    )),
    received: () =>
      page.applications.filter(({ files }) => files.resume).map(({ fields }) => String(fields.email)),
  };
}

/** Personio cannot be asked after a lost answer. The operator decides every other case on the write instead. */
export async function openConnectorDesk(api: Api, sandbox: PersonioSandbox): Promise<Desk> {
  const { clientId, clientSecret, recruitingToken, companyId } = sandbox.settings;
  await api.call('POST', '/v1/integrations', {
    id: 'personio',
    provider: 'personio',
    models: ['jobs'],
    credentials: { client_id: clientId, client_secret: clientSecret, recruiting_token: recruitingToken },
    settings: { base_url: sandbox.url, company_id: companyId, careers_url: sandbox.url },
  });
  await api.call('POST', '/v1/integrations/personio/sync', { wait: true });
  const jobs = new SynclineClient(api).list('personio', 'ats_jobs', { exposed_only: true });
  const { value: job } = (await jobs.next()) as { value: { post_url: string } };
  const answersOf = (email: string) => ({ first_name: 'Ada', last_name: 'Applicant', email });
  const desk = await openPosting(api, job.post_url, answersOf, (item) => item.outcome_unknown);
  let decisions = 0;
  return {
    ...desk,
    name: 'connector',
    received: () => sandbox.list('applications').map(({ email }) => String(email)),
    async decide(id, wasReceived) {
      if (decisions++ % 2 === 0) return desk.decide(id, wasReceived);
      const { write_id } = await api.call<{ write_id: string }>('GET', `${BASE}/applications/${id}`);
      return api.call('POST', `/v1/writes/${write_id}/resolve`, {
        decision: wasReceived ? 'succeeded' : 'retry',
      });
    },
  };
}

async function openPosting(
  api: Api,
  url: string,
  answersOf: (email: string) => object,
  isForOperator: (item: QaItem) => boolean,
): Promise<Omit<Desk, 'name' | 'received'>> {
  const site = await api.call<{ id: string }>('POST', `${BASE}/career-sites`, { label: 'Acme' });
  const added = await api.call<{ id: string }>('POST', `${BASE}/postings`, { career_site_id: site.id, url });
  const posting = `${BASE}/postings/${added.id}`;
  await poll(
    async () =>
      (await api.call<{ availability: string }>('GET', posting)).availability === 'APPLYABLE' || undefined,
    AbortSignal.timeout(MINUTE),
  ).catch(async (cause: unknown) => {
    throw new Error(`The posting takes no applications: ${JSON.stringify(await api.call('GET', posting))}`, {
      cause,
    });
  });
  const inquiries = new Map<string, { submission_token: string }>();

  return {
    async apply(email) {
      const inquiry =
        inquiries.get(email) ??
        (await api.call<{ submission_token: string }>('POST', `${posting}/inquire`, {}));
      inquiries.set(email, inquiry);
      const answers = Object.entries<unknown>({ ...answersOf(email) }).map(([question_id, answer]) => ({
        question_id,
        answer,
      }));
      const body = {
        submission_token: inquiry.submission_token,
        candidate_email: email,
        screening_question_answers: answers,
      };
      try {
        return (await api.call<Application>('POST', `${BASE}/apply`, body)).id;
      } catch (error) {
        // The answer to an earlier try was lost.
        const id = /is spent: it made application (\w+)/.exec(messageOf(error))?.[1];
        if (id) return id;
        throw error;
      }
    },
    list: () => api.all<Application>(`${BASE}/applications`, { job_posting_ids: added.id }),
    listUnknown: async () =>
      (await api.all<QaItem>(`${BASE}/qa`))
        .filter((item) => item.job_posting_id === added.id && isForOperator(item))
        .map(({ id }) => id),
    decide: (id, wasReceived) =>
      wasReceived
        ? api.call('POST', `${BASE}/qa/${id}/mark-submitted`, {})
        : api.call('POST', `${BASE}/qa/${id}/retry`, { confirm_not_received: true }),
  };
}
