/** What applying needs of Greenhouse's Job Board API: a post with its form, its POST, and the education lists. */
import {
  createClock,
  startServer,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
} from '../kit/index.js';
import { question, sampleForm } from './job-board-form.js';

type Body = Record<string, unknown>;

export interface BoardPost {
  id: number;
  /** The hosted page's address at Greenhouse. Nothing is served there. */
  url: string;
  /** Each JSON body, with its files decoded. */
  applications: { body: Body; files: Record<string, { name: unknown; bytes: Buffer }> }[];
  addQuestion(name: string, label: string, options?: { required?: boolean }): void;
  askFor(history: 'education' | 'employment', need: 'required' | 'optional'): void;
  goOffline(): void;
}

export interface JobBoardSandbox extends SandboxServer {
  apiKey: string;
  addPost(boardToken: string): BoardPost;
}

const NOT_FOUND: Reply = { status: 404, body: { status: 404, error: 'Job not found' } };

const EDUCATION: Record<string, string[]> = {
  schools: ['Lund University', 'University of Lisbon', 'University of Limerick', 'Other'],
  degrees: ['High School', "Bachelor's Degree", "Master's Degree"],
  disciplines: [...Array.from({ length: 110 }, (_, index) => `Subject ${index + 1}`), 'Computer Science'],
};

function educationPage(names: string[], { term = '', page = '1' }: SandboxRequest['query']): Reply {
  const found = names
    .map((text, index) => ({ id: 500 + index, text }))
    .filter(({ text }) => text.toLowerCase().includes(term.toLowerCase()));
  const items = found.slice((Number(page) - 1) * 100, Number(page) * 100);
  return { status: 200, body: { items, meta: { total_count: found.length, per_page: 100 } } };
}

/** Like Greenhouse, it does not check the post's own required questions. */
function faultIn(body: Body): string | undefined {
  for (const name of ['first_name', 'last_name', 'email']) {
    const value = body[name];
    if (typeof value !== 'string' || value === '' || value.length > 255)
      return `${name} is missing or too long`;
    if (name !== 'email' && /https?:/.test(value)) return `${name} ${value} holds a URL`;
  }
  for (const [name, value] of Object.entries(body)) {
    if (name.endsWith('[]')) return `${name} is not a field of a JSON application`;
    if (name.endsWith('_filename') && !/\.(pdf|docx?|txt|rtf)$/i.test(String(value)))
      return `${name} has an unsupported type`;
  }
  return undefined;
}

function filesIn(body: Body): BoardPost['applications'][number]['files'] {
  const uploads = Object.keys(body).filter((name) => name.endsWith('_content'));
  return Object.fromEntries(
    uploads.map((name) => [
      name.replace(/_content$/, ''),
      { name: body[`${name}_filename`], bytes: Buffer.from(String(body[name]), 'base64') },
    ]),
  );
}

export function takeApplication(
  { headers, body }: SandboxRequest,
  apiKey: string,
  taken: BoardPost['applications'],
): Reply {
  if (headers.authorization !== `Basic ${btoa(`${apiKey}:`)}`)
    return { status: 401, body: 'HTTP Basic: Access denied.' };
  const application = JSON.parse(body) as Body;
  const reason = faultIn(application);
  if (reason) return { status: 200, body: { error: 'Failed to save person', reason } };
  taken.push({ body: application, files: filesIn(application) });
  return { status: 200, body: { success: 'Candidate saved successfully' } };
}

export async function startJobBoardSandbox({ apiKey = 'board-key' } = {}): Promise<JobBoardSandbox> {
  const posts = new Map<string, BoardPost & { form: object }>();
  let lastId = 4_000_000;

  function handle(request: SandboxRequest): Reply {
    const { method, path, query } = request;
    const names = EDUCATION[/\/education\/(\w+)$/.exec(path)?.[1] ?? ''];
    if (names) return educationPage(names, query);
    const post = posts.get(path);
    if (!post) return NOT_FOUND;
    if (method === 'GET') {
      return {
        status: 200,
        body: {
          id: post.id,
          title: 'Backend Engineer',
          absolute_url: post.url,
          ...(query.questions === 'true' && post.form),
        },
      };
    }
    return takeApplication(request, apiKey, post.applications);
  }

  return {
    ...(await startServer(handle, createClock(), '/v1')),
    apiKey,
    addPost(boardToken) {
      const id = ++lastId;
      const path = `/v1/boards/${boardToken}/jobs/${id}`;
      const form = sampleForm();
      const post: BoardPost = {
        id,
        url: `https://job-boards.greenhouse.io/${boardToken}/jobs/${id}`,
        applications: [],
        addQuestion: (name, label, options) =>
          void form.questions.push(question(name, label, 'input_text', options?.required)),
        askFor: (history, need) => void (form[history] = `${history}_${need}`),
        goOffline: () => void posts.delete(path),
      };
      posts.set(path, { ...post, form });
      return post;
    },
  };
}
