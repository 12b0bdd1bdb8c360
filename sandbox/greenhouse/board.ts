import { DEPARTMENTS, JOB_TITLES, PLACES } from '../kit/fiction.js';
import {
  createClock,
  createRandom,
  DAY_MS,
  startServer,
  type Clock,
  type Random,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
  type TimeSource,
} from '../kit/index.js';

/** `content` is given as plain HTML, and is entity-escaped wherever it is read. */
type PostFields = Record<string, unknown> & { content?: string };
export type Post = PostFields & { id: number; content: string };

export interface Board {
  token: string;
  /** The posts as `content=true` serves them. */
  list(): Post[];
  add(fields?: PostFields): Post;
  /** Also moves `updated_at`, unless the patch sets it. */
  update(id: number, patch: PostFields): Post;
  remove(id: number): void;
}

export interface BoardSandbox extends SandboxServer {
  addBoard(token: string, options?: { company?: string; posts?: number }): Board;
  removeBoard(token: string): void;
}

export async function startBoardSandbox(
  options: { now?: TimeSource; seed?: number | string } = {},
): Promise<BoardSandbox> {
  const clock = createClock(options.now);
  const boards = new Map<string, Board>();

  function handle({ method, path, query }: SandboxRequest): Reply {
    const board = boards.get(/^\/v1\/boards\/([^/]+)\/jobs$/.exec(path)?.[1] ?? '');
    if (method !== 'GET' || !board) return { status: 404, body: { status: 404, error: 'Job not found' } };
    const posts = board.list();
    const jobs =
      query.content === 'true' ? posts : posts.map(({ content, departments, offices, ...post }) => post);
    return { status: 200, body: { jobs, meta: { total: jobs.length } } };
  }

  return {
    ...(await startServer(handle, clock, '/v1')),
    addBoard(token, { company = 'Example Company', posts = 6 } = {}) {
      const board = createBoard(token, company, clock, createRandom(`${options.seed ?? 1} ${token}`));
      for (let age = posts; age > 0; age--) {
        const published = withOffset(clock.now() - age * DAY_MS);
        board.add({ first_published: published, updated_at: published });
      }
      boards.set(token, board);
      return board;
    },
    removeBoard: (token) => void boards.delete(token),
  };
}

function createBoard(token: string, company: string, clock: Clock, random: Random): Board {
  const posts = new Map<number, Post>();
  let lastId = random.int(400_000, 499_999) * 1_000_000;

  function find(id: number): Post {
    const post = posts.get(id);
    if (!post) throw new Error(`The board ${token} has no post ${id}.`);
    return post;
  }

  function save(post: Post): Post {
    posts.set(post.id, structuredClone(post));
    return served(post);
  }

  return {
    token,
    list: () => [...posts.values()].map(served),
    add(fields) {
      lastId += random.int(1, 999);
      return save({ ...seedPost(lastId, token, company, withOffset(clock.now()), random), ...fields });
    },
    update: (id, patch) => save({ ...find(id), updated_at: withOffset(clock.now()), ...patch }),
    remove: (id) => void posts.delete(find(id).id),
  };
}

function seedPost(id: number, token: string, company: string, now: string, random: Random): Post {
  const title = random.pick(JOB_TITLES);
  const department = random.pick(DEPARTMENTS);
  const office = random.pick(PLACES);
  const location = `${office.city}, ${office.country}`;
  const unrelated = { parent_id: null, child_ids: [] };
  return {
    id,
    internal_job_id: id - 100_000_000_000,
    title,
    company_name: company,
    updated_at: now,
    first_published: now,
    application_deadline: null,
    requisition_id: `REQ-${random.int(100, 999)}`,
    location: { name: location },
    absolute_url: `https://boards.example.com/${token}/jobs/${id}`,
    language: 'en',
    metadata: null,
    education: 'education_optional',
    ai_disclaimer: null,
    include_ai_disclaimer: null,
    ai_opt_out_request_url: null,
    content: `<h2 class="role">${title}</h2><p>You'll plan &amp; ship with our ${department} team.</p>`,
    departments: [{ id: 4000 + DEPARTMENTS.indexOf(department), name: department, ...unrelated }],
    offices: [{ id: 5000 + PLACES.indexOf(office), name: office.city, location, ...unrelated }],
  };
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function served(post: Post): Post {
  return {
    ...structuredClone(post),
    content: post.content.replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? mark),
  };
}

/** Boards tell local time, to the second. */
function withOffset(ms: number): string {
  return `${new Date(ms - 5 * 3_600_000).toISOString().slice(0, 19)}-05:00`;
}
