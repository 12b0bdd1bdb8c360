import type { Api } from '../../cli/api.js';
import { poll } from '../../client/poll.js';
import type { Application, QaItem } from '../../core/apply/application.js';
import { MINUTE } from '../../core/duration.js';
import { messageOf } from '../../core/errors.js';
import type { WriteStatus } from '../../core/writes.js';
import type { JobBoardSandbox } from '../../sandbox/careers/index.js';
import type { SandboxServer } from '../../sandbox/kit/index.js';
import type { Customer } from './customer.js';

/** One way to apply through the product, and the employer behind it. */
export interface Desk {
  name: string;
  sandbox: SandboxServer;
  /** Resolves with the application's id. A repeat for one email is the same request. */
  apply(email: string): Promise<string>;
  /** Every application that the product has. */
  list(): Promise<{ id: string; status: string }[]>;
  /** The ids of those whose outcome the product leaves to a person. */
  listUnknown(): Promise<string[]>;
  decide(id: string, wasReceived: boolean): Promise<unknown>;
  /** The email of each application that the employer has got. */
  received(): string[];
}

const BASE = '/v1/ai-apply';
const RESUME = { name: 'resume.pdf', content_type: 'application/pdf', data: btoa('A resume') };

export async function openAiApplyDesk(api: Api, sandbox: JobBoardSandbox): Promise<Desk> {
  const post = sandbox.addPost('acme');
  await api.call('POST', '/v1/integrations', {
    id: 'board',
    provider: 'greenhouse-board',
    credentials: { api_key: sandbox.apiKey },
    settings: { board_token: 'acme', base_url: sandbox.url },
    paused: true,
  });
  const site = await api.call<{ id: string }>('POST', `${BASE}/career-sites`, { label: 'Acme' });
  const added = await api.call<{ id: string }>('POST', `${BASE}/postings`, {
    career_site_id: site.id,
    url: post.url,
  });
  const posting = `${BASE}/postings/${added.id}`;
  await poll(
    async () =>
      (await api.call<{ availability: string }>('GET', posting)).availability === 'APPLYABLE' || undefined,
    AbortSignal.timeout(MINUTE),
  );
  const inquiries = new Map<string, { submission_token: string }>();

  return {
    name: 'ai-apply',
    sandbox,
    async apply(email) {
      const inquiry =
        inquiries.get(email) ??
        (await api.call<{ submission_token: string }>('POST', `${posting}/inquire`, {}));
      inquiries.set(email, inquiry);
      try {
        return (
          await api.call<Application>('POST', `${BASE}/apply`, answersOf(email, inquiry.submission_token))
        ).id;
      } catch (error) {
        // The answer to an earlier try was lost.
        const id = /is spent: it made application (\w+)/.exec(messageOf(error))?.[1];
        if (id) return id;
        throw error;
      }
    },
    list: () => api.all<Application>(`${BASE}/applications`),
    listUnknown: async () =>
      (await api.all<QaItem>(`${BASE}/qa`)).filter((item) => item.outcome_unknown).map(({ id }) => id),
    decide: (id, wasReceived) =>
      wasReceived
        ? api.call('POST', `${BASE}/qa/${id}/mark-submitted`, {})
        : api.call('POST', `${BASE}/qa/${id}/retry`, { confirm_not_received: true }),
    received: () => post.applications.map(({ body }) => String(body.email)),
  };
}

function answersOf(email: string, token: string): object {
  const answers = {
    first_name: 'Ada',
    last_name: 'Applicant',
    email,
    resume: RESUME,
    question_11: '1',
    gdpr_processing_consent_given: true,
  };
  return {
    submission_token: token,
    candidate_email: email,
    screening_question_answers: Object.entries(answers).map(([question_id, answer]) => ({
      question_id,
      answer,
    })),
  };
}

export function atsDesks(api: Api, customers: Customer[]): Desk[] {
  return customers.flatMap(({ id, sandbox, ats }): Desk[] =>
    ats ? [{ ...writesOf(api, id, ats.jobId), sandbox, received: ats.received }] : [],
  );
}

function writesOf(api: Api, integrationId: string, jobId: string): Omit<Desk, 'sandbox' | 'received'> {
  const writes = `/v1/integrations/${integrationId}/writes`;
  return {
    name: integrationId,
    async apply(email) {
      const response = await fetch(`${api.url}/v1/ats/jobs/${jobId}/applications`, {
        method: 'POST',
        headers: {
          'x-api-key': api.apiKey,
          'x-integration-id': integrationId,
          'idempotency-key': email,
          'content-type': 'application/json',
        },
        body: JSON.stringify({
          candidate: { first_name: 'Ada', last_name: 'Applicant', email_address: email },
        }),
      });
      const text = await response.text();
      // Whatever the status, this header says that the application is stored.
      const id = response.headers.get('x-write-id');
      if (id) return id;
      throw new Error(text);
    },
    list: () => api.all<WriteStatus>(writes),
    listUnknown: async () => (await api.all<WriteStatus>(writes, { status: 'UNKNOWN' })).map(({ id }) => id),
    decide: (id, wasReceived) =>
      api.call('POST', `/v1/writes/${id}/resolve`, { decision: wasReceived ? 'succeeded' : 'retry' }),
  };
}
