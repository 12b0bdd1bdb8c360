import { randomUUID } from 'node:crypto';
import { Cursors } from '../kit/cursors.js';
import {
  DAY_MS,
  startServer,
  type Clock,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
} from '../kit/index.js';
import { pick, uuidOf } from '../kit/fields.js';
import {
  Records,
  type Controls,
  type Conventions,
  type Fields,
  type RecordsOptions,
  type Row,
} from '../kit/records.js';
import { basicOf, bearerOf, findRoute, Refusal, refusing } from '../kit/requests.js';
import { postWebhook, sign } from '../kit/webhooks.js';
import { MODELS } from './models.js';
import { writeRoutes } from './writes.js';

interface LeverSettings {
  /** The Basic user name, with an empty password. */
  apiKey: string;
  /** Works as an OAuth bearer token. */
  accessToken: string;
  /** Whether the key may see confidential records. It must still ask, with `confidentiality=all`. */
  confidentialAccess: boolean;
  /** What asking for them without that access gives. */
  withoutAccess: 'omitted' | 'forbidden';
  /** Whether a list that names no `distributionChannel` has the published postings of the internal site alone. */
  internalPostings: 'listed' | 'omitted';
  /** What becomes of a new opportunity's multipart `resume`. Sources disagree on that request. */
  multipartResume: 'taken' | 'ignored' | 'refused';
}

export interface LeverOptions extends RecordsOptions, Partial<LeverSettings> {
  /** Default: none. Lever allows 10 a second with bursts of 20, and tells nothing in headers. */
  rateLimit?: { perSecond: number; burst: number };
}

/**
 * Models: `postings`, `opportunities`, `applications`, `stages`, `archive_reasons`. A new opportunity comes with
 * an application, to the posting in `postingId` (null: none). Applications have no list of their own, and
 * editing one leaves its opportunity's `updatedAt` alone. `remove` feeds `/<model>/deleted`.
 */
export interface LeverSandbox extends SandboxServer, Controls {
  /** Holds the credentials. Assign to it to change the stand-in's behaviour. */
  settings: LeverSettings;
  /** Every `offset` issued so far answers 400. */
  expireCursors(): void;
  /** Sends the event to its registered webhook, and resolves with the HTTP status. */
  notify(event: string, data?: object): Promise<number>;
}

type Query = Record<string, string>;

const CONVENTIONS: Conventions = {
  id: uuidOf,
  created: (createdAt) => ({ createdAt }),
  updated: (updatedAt, model) => (model === 'applications' ? {} : { updatedAt }),
};
const CODES = {
  400: 'BadRequestError',
  401: 'UnauthorizedError',
  403: 'ForbiddenError',
  404: 'ResourceNotFound',
  429: 'TooManyRequests',
};
const EXPANSIONS: Record<string, string> = { applications: 'applications', stage: 'stages' };

const refusal = (status: keyof typeof CODES, message: string) =>
  new Refusal({ status, body: { code: CODES[status], message } });

/** `url` includes `/v1`. */
export async function startLeverSandbox(options: LeverOptions = {}): Promise<LeverSandbox> {
  const keys = { apiKey: 'sandbox-api-key', accessToken: 'sandbox-access-token' };
  const settings: LeverSettings = {
    ...keys,
    confidentialAccess: true,
    withoutAccess: 'omitted',
    internalPostings: 'omitted',
    multipartResume: 'taken',
    ...options,
  };
  const data = new Records(MODELS, CONVENTIONS, options);
  const offsets = new Cursors<{ path: string; from: number }>();
  const takeToken = options.rateLimit ? createBucket(options.rateLimit, data.clock) : () => true;

  function paged(
    { path, query }: SandboxRequest,
    read: (size: number, from?: number) => { rows: unknown[]; next?: number },
  ): Reply {
    const size = Number(query.limit ?? 100);
    if (!Number.isInteger(size) || size < 1 || size > 100)
      throw refusal(400, 'limit must be between 1 and 100');
    const offset = query.offset === undefined ? { path, from: undefined } : offsets.read(query.offset);
    if (offset?.path !== path) throw refusal(400, 'Invalid offset token');
    const { rows, next: from } = read(size, offset.from);
    const next = from === undefined ? undefined : offsets.issue({ path, from });
    return { status: 200, body: { data: rows, hasNext: next !== undefined, next } };
  }

  function visibility({ confidentiality = 'non-confidential' }: Query): (row: Row) => boolean {
    const { confidentialAccess, withoutAccess } = settings;
    if (confidentiality !== 'non-confidential' && !confidentialAccess && withoutAccess === 'forbidden')
      throw refusal(403, 'This key has no access to confidential data');
    return ({ confidentiality: own = 'non-confidential' }) =>
      (confidentiality === 'all' || confidentiality === own) &&
      (confidentialAccess || own !== 'confidential');
  }

  function isOnAskedSite({ state, distributionChannels }: Row, asked: string[]): boolean {
    if (state !== 'published') return true;
    const sites = distributionChannels as string[];
    if (asked.length > 0) return sites.length === 0 || sites.some((site) => asked.includes(site));
    return settings.internalPostings === 'listed' || sites.join() !== 'internal';
  }

  function notify(event: string, payload = {}): Promise<number> {
    const [{ url, configuration } = {} as Row] = data.where('webhooks', { event });
    const [token, triggeredAt] = [randomUUID(), data.clock.now()];
    const signature = sign((configuration as Fields | undefined)?.signatureToken, `${token}${triggeredAt}`);
    return postWebhook(url, JSON.stringify({ event, token, triggeredAt, signature, data: payload }));
  }

  function expanded(row: Row, keys: string[]): Row {
    for (const key of keys) {
      const [model, ids] = [EXPANSIONS[key], row[key]];
      if (!model || !ids) continue;
      const get = (id: unknown) => data.view(model, data.row(model, id));
      row[key] = Array.isArray(ids) ? ids.map(get) : get(ids);
    }
    return row;
  }

  // Filters are not kept in the offset: a client that drops them on later pages gets other rows.
  function list(model: string, request: SandboxRequest, opportunityId?: string): Reply {
    const { query } = request;
    const [isVisible, isUpdated, isCreated] = [
      visibility(query),
      range(query, 'updated_at'),
      range(query, 'created_at'),
    ];
    const where = (row: Row) =>
      isVisible(row) &&
      (!query.state || row.state === query.state) &&
      isOnAskedSite(row, request.parameters.getAll('distributionChannel')) &&
      isUpdated(row.updatedAt) &&
      isCreated(row.createdAt) &&
      row.opportunityId === opportunityId &&
      (!query.email || (row.emails as string[]).includes(query.email)) &&
      (!query.posting_id || row.postingId === query.posting_id);
    return paged(request, (size, from) => {
      const { rows, next } = data.page(model, { size, from, where, newestFirst: true });
      return {
        rows: rows.map((row) => expanded(data.view(model, row), query.expand?.split(',') ?? [])),
        next,
      };
    });
  }

  function deleted(model: string, request: SandboxRequest): Reply {
    const { deleted_at_start: start, deleted_at_end: end } = request.query;
    if ((start ?? end) && !(Number(end) - Number(start) <= 30 * DAY_MS))
      throw refusal(400, 'Give deleted_at_start and deleted_at_end, at most 30 days apart');
    const isWanted = range(request.query, 'deleted_at');
    const gone = data.removed.filter((entry) => entry.model === model && isWanted(entry.at));
    return paged(request, (size, from = 0) => ({
      rows: gone.slice(from, from + size).map(({ row, at }) => ({ id: row.id, deletedAt: at })),
      next: from + size < gone.length ? from + size : undefined,
    }));
  }

  function handle(request: SandboxRequest): Reply {
    if (basicOf(request) !== `${settings.apiKey}:` && bearerOf(request) !== settings.accessToken)
      throw refusal(401, 'Authentication incorrect');
    if (!takeToken()) throw refusal(429, 'Too many requests');
    const match = (pattern: string) =>
      new RegExp(`^GET /v1/${pattern}$`).exec(`${request.method} ${request.path}`)?.[1];
    const listed = match('(postings|opportunities|stages|archive_reasons)');
    if (listed) return list(listed, request);
    const feed = match('(postings|opportunities|applications)/deleted');
    if (feed) return deleted(feed, request);
    for (const part of ['applications', 'notes', 'files', 'resumes']) {
      const opportunityId = match(`opportunities/([^/]+)/${part}`);
      if (data.find('opportunities', opportunityId)) return list(part, request, opportunityId);
    }
    // A signature token is told only to the request that creates its webhook.
    if (match('(webhooks)'))
      return {
        status: 200,
        body: {
          data: data.controls.list('webhooks').map((row) => pick(row, 'id event url createdAt updatedAt')),
        },
      };
    const answer = findRoute(writeRoutes(data, refusal, settings), request, '/v1');
    if (!answer) throw refusal(404, 'Resource not found');
    const { deduped, ...result } = answer() ?? {};
    if (request.method === 'DELETE') return { status: 204 };
    const isCreation = request.method === 'POST' && !request.path.endsWith('Tags');
    return { status: isCreation ? 201 : 200, body: { data: result, deduped } };
  }

  const server = await startServer(refusing(handle), data.clock, '/v1');
  return { ...server, ...data.controls, settings, notify, expireCursors: () => offsets.expire() };
}

/** `<name>_start` and `<name>_end`, both inclusive. */
function range(query: Query, name: string): (ms: unknown) => boolean {
  const [start, end] = [query[`${name}_start`], query[`${name}_end`]];
  if (![start, end].every((bound) => bound === undefined || /^\d+$/.test(bound)))
    throw refusal(400, `${name} must be given in epoch milliseconds`);
  return (ms) => (!start || Number(ms) >= Number(start)) && (!end || Number(ms) <= Number(end));
}

function createBucket(
  { perSecond, burst }: { perSecond: number; burst: number },
  clock: Clock,
): () => boolean {
  let tokens = burst;
  let filledAt = clock.now();
  return () => {
    const now = clock.now();
    tokens = Math.min(burst, tokens + (Math.max(0, now - filledAt) * perSecond) / 1000);
    filledAt = now;
    if (tokens < 1) return false;
    tokens -= 1;
    return true;
  };
}
