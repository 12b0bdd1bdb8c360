/** Kombo's hosted AI Apply. Its background work is done by hand: set a posting's or an application's state. */
import { randomUUID } from 'node:crypto';
import {
  createClock,
  startServer,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
} from '../kit/index.js';
import { komboError } from '../kombo/errors.js';

type Body = Record<string, unknown>;

interface HostedPosting {
  id: string;
  url: unknown;
  job_code: unknown;
  availability: 'PENDING' | 'APPLYABLE' | 'UNAVAILABLE' | 'ARCHIVED';
}

interface HostedApplication {
  id: string;
  job_posting_id: string;
  status: 'PENDING' | 'SUBMITTED' | 'DUPLICATE' | 'FAILED';
  /** The body of `POST /apply`, files included. */
  request: Body;
}

export interface AiApplySandbox extends SandboxServer {
  apiKey: string;
  postings: HostedPosting[];
  applications: HostedApplication[];
  /** Changes the form of every posting. */
  addQuestion(id: string, label: string, options?: { required?: boolean }): void;
}

const success = (data: unknown): Reply => ({ status: 200, body: { status: 'success', data } });
const invalid = (message: string): Reply => komboError('PLATFORM.INPUT_INVALID', { message });

function block(
  question_id: string,
  label: string,
  question_type: string,
  unified_key: string | null,
  required = true,
): Body {
  return {
    block_type: 'QUESTION',
    question_id,
    label,
    description: null,
    required,
    category: null,
    question_type,
    unified_key,
    options: null,
    display_when: null,
  };
}

function list<T extends { id: string; job_code?: unknown }>(
  items: T[],
  { ids, job_codes }: SandboxRequest['query'],
): Reply {
  const among = (filter: string | undefined, value: unknown): boolean =>
    filter?.split(',').includes(String(value)) ?? true;
  return success({
    results: items.filter((item) => among(ids, item.id) && among(job_codes, item.job_code)),
    next: null,
  });
}

export async function startAiApplySandbox({ apiKey = 'ai-apply-key' } = {}): Promise<AiApplySandbox> {
  const sites: { id: string; label: unknown }[] = [];
  const postings: HostedPosting[] = [];
  const applications: HostedApplication[] = [];
  const tokens = new Map<unknown, HostedPosting>();
  const questions = [
    block('name', 'Full name', 'TEXT', 'FULL_NAME'),
    block('resume', 'Resume', 'FILE', 'RESUME'),
    // Kombo adds keys without notice.
    block('pronouns', 'Pronouns', 'TEXT', 'PRONOUNS', false),
  ];

  function add<T>(items: T[], item: T): Reply {
    items.push(item);
    return success(item);
  }

  function addPosting({ career_site_id, url, job_code = null }: Body): Reply {
    if (!sites.some(({ id }) => id === career_site_id)) return invalid('There is no such career site.');
    if (postings.some((posting) => posting.url === url && posting.job_code === job_code)) {
      return komboError('AI_APPLY.JOB_POSTING_ALREADY_EXISTS');
    }
    return add(postings, { id: randomUUID(), url, job_code, availability: 'PENDING' });
  }

  function inquire(path: string): Reply {
    const posting = postings.find(({ id }) => path === `/v1/ai-apply/postings/${id}/inquire`);
    if (posting?.availability !== 'APPLYABLE') return invalid('There is no such applyable posting.');
    const submission_token = randomUUID();
    tokens.set(submission_token, posting);
    return success({
      application_form: [{ block_type: 'SECTION', label: 'About you', children: questions }],
      submission_token,
    });
  }

  function apply(request: Body): Reply {
    const posting = tokens.get(request.submission_token);
    if (!posting) return invalid('The submission token is spent or unknown.');
    if (!String(request.candidate_email).includes('@'))
      return invalid('candidate_email is not an email address.');
    tokens.delete(request.submission_token);
    const id = randomUUID();
    applications.push({ id, job_posting_id: posting.id, status: 'PENDING', request });
    return success({ id, posting_id: posting.id, status: 'PENDING' });
  }

  function handle({ method, path, query, headers, body }: SandboxRequest): Reply {
    if (headers.authorization !== `Bearer ${apiKey}`) return komboError('PLATFORM.AUTHENTICATION_INVALID');
    const json = (method === 'POST' ? JSON.parse(body) : {}) as Body;
    switch (`${method} ${path.replace('/v1/ai-apply', '')}`) {
      case 'GET /career-sites':
        return list(sites, query);
      case 'POST /career-sites':
        return add(sites, { id: randomUUID(), label: json.label });
      case 'GET /postings':
        return list(postings, query);
      case 'POST /postings':
        return addPosting(json);
      case 'POST /apply':
        return apply(json);
      case 'GET /applications':
        return list(
          applications.map(({ request, ...application }) => application),
          query,
        );
      default:
        return method === 'POST' ? inquire(path) : invalid('There is no such route.');
    }
  }

  return {
    ...(await startServer(handle, createClock(), '/v1')),
    apiKey,
    postings,
    applications,
    addQuestion: (id, label, { required = false } = {}) =>
      void questions.push(block(id, label, 'TEXT', null, required)),
  };
}
