import { sampleForm } from '../careers/job-board-form.js';
import { takeApplication, type BoardPost } from '../careers/job-board.js';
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
type Post = PostFields & { id: number; content: string };

interface Board {
  token: string;
  /** The posts as `content=true` serves them. */
  list(): Post[];
  add(fields?: PostFields): Post;
  /** Also moves `updated_at`, unless the patch sets it. */
  update(id: number, patch: PostFields): Post;
  remove(id: number): void;
}

export interface BoardSandbox extends SandboxServer {
  /** For applying. */
  apiKey: string;
  /** What any post has taken. */
  applications: BoardPost['applications'];
  addBoard(token: string, options?: { company?: string; posts?: number }): Board;
  removeBoard(token: string): void;
}

export async function startBoardSandbox(
  options: { now?: TimeSource; seed?: number | string } = {},
): Promise<BoardSandbox> {
  const clock = createClock(options.now);
  const boards = new Map<string, Board>();

  const apiKey = 'board-key';
  const applications: BoardPost['applications'] = [];

  function handle(request: SandboxRequest): Reply {
    const [, token = '', route = ''] = /^\/v1\/boards\/([^/]+)\/(.+)$/.exec(request.path) ?? [];
    const posts = boards.get(token)?.list();
    if (request.method === 'POST' && posts?.some(({ id }) => route === `jobs/${id}`))
      return takeApplication(request, apiKey, applications);
    const body = request.method === 'GET' && posts && read(route, request.query, posts);
    return body ? { status: 200, body } : { status: 404, body: { status: 404, error: 'Job not found' } };
  }

  return {
    ...(await startServer(handle, clock, '/v1')),
    apiKey,
    applications,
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

const EDUCATION_OPTIONS: Record<string, number> = {
  'education/schools': 230,
  'education/degrees': 10,
  'education/disciplines': 100,
};

function read(route: string, query: SandboxRequest['query'], posts: Post[]): object | undefined {
  if (route === 'jobs') {
    const jobs =
      query.content === 'true' ? posts : posts.map(({ content, departments, offices, ...post }) => post);
    return { jobs, meta: { total: jobs.length } };
  }
  if (route === 'departments')
    return { departments: DEPARTMENTS.map((name, index) => ({ id: 4000 + index, name })) };
  if (route === 'offices')
    return { offices: PLACES.map(({ city }, index) => ({ id: 5000 + index, name: city })) };
  if (route === 'sections') return { sections: [{ id: 0, name: 'General', jobs: [] }] };
  const total = EDUCATION_OPTIONS[route];
  if (total) {
    const options = Array.from({ length: total }, (_, index) => ({
      id: index + 1,
      text: `Option ${index + 1}`,
    }));
    const from = (Number(query.page ?? 1) - 1) * 100;
    return { items: options.slice(from, from + 100), meta: { total_count: total, per_page: 100 } };
  }
  const post = posts.find(({ id }) => route === `jobs/${id}`);
  return post && { ...post, ...(query.questions === 'true' && sampleForm()) };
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
    metadata: [{ id: 1, name: 'Employment Type', value: 'Full-time', value_type: 'single_select' }],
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
