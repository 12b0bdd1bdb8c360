/** The two routes of Greenhouse's Job Board API that applying needs: a post with its form, and its POST. */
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
  goOffline(): void;
}

export interface JobBoardSandbox extends SandboxServer {
  apiKey: string;
  addPost(boardToken: string): BoardPost;
}

const NOT_FOUND: Reply = { status: 404, body: { status: 404, error: 'Job not found' } };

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
        goOffline: () => void posts.delete(path),
      };
      posts.set(path, { ...post, form });
      return post;
    },
  };
}
