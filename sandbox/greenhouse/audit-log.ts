import { Cursors } from '../kit/cursors.js';
import { UNLIMITED } from '../kit/epoch-limiter.js';
import {
  createRateLimiter,
  DAY_MS,
  startServer,
  type RateLimit,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
} from '../kit/index.js';
import { OAuth, OAUTH_DEFAULTS, type OAuthSettings } from '../kit/oauth.js';
import {
  Records,
  type Controls,
  type Fields,
  type Model,
  type RecordsOptions,
  type Row,
} from '../kit/records.js';
import { Refusal, refusing } from '../kit/requests.js';

interface AuditLogSettings extends OAuthSettings {
  /** Older events are no longer served or listed. */
  retentionMs: number;
  /** How long a `Pit-Id` lasts. */
  pitMs: number;
  /** Whether later pages must repeat the first one's query, as documented, or may drop it. */
  laterPages: 'same-query' | 'any-query';
  /** Whether `after_time` and `before_time` include an event at that very time. */
  bounds: 'inclusive' | 'exclusive';
}

export interface AuditLogOptions extends RecordsOptions, Partial<AuditLogSettings> {
  /** Default: too high to reach. Greenhouse allows 50 in 10 s. */
  rateLimit?: RateLimit;
  /** For requests with `paging=true`. Default: Greenhouse's 3 in 30 s. */
  pagedRateLimit?: RateLimit;
  /** A Harvest stand-in's `oauth`, to accept its tokens. Default: the log has its own. */
  oauth?: OAuth;
}

/**
 * The one model is `events`. The `id` that the controls show is never served: an event has none, and pairs
 * of events share a `request.id`. To date an event, give it `event_time`.
 */
export interface AuditLogSandbox extends SandboxServer, Controls {
  /** Harvest's client-credentials route. */
  tokenUrl: string;
  /** Holds `clientId` and `clientSecret`. Assign to it to change the stand-in's behaviour. */
  settings: AuditLogSettings;
  oauth: OAuth;
  /** Every `Pit-Id` issued so far answers 400. */
  expireCursors(): void;
}

const events: Model = {
  count: 12,
  seed: ({ index, nth }) => ({
    organization_id: 1,
    request: { id: `request-${Math.floor(index / 2)}`, type: 'candidates#update' },
    performer: {
      id: 100 + (index % 3),
      type: nth(['user', 'user', 'api_key']),
      meta: { name: 'Maya Ito', username: 'maya.ito@example.com' },
      ip_address: '192.0.2.10',
    },
    event: {
      type: nth([
        'data_change_update',
        'data_change_create',
        'harvest_access',
        'action',
        'data_change_destroy',
      ]),
      target_id: 5000 + index,
      target_type: 'Candidate',
      meta: nth([{ title: ['Analyst', 'Senior Analyst'] }, null]),
    },
  }),
};

/** Parameter to the object and the key that it tests. */
const LIST_FILTERS = {
  performer_ids: ['performer', 'id'],
  performer_types: ['performer', 'type'],
  performer_ip_addresses: ['performer', 'ip_address'],
  event_types: ['event', 'type'],
  event_target_ids: ['event', 'target_id'],
  event_target_types: ['event', 'target_type'],
  request_ids: ['request', 'id'],
  request_types: ['request', 'type'],
} as const;

const timeOf = (row: Row) => Date.parse(String(row.event_time));
const refusal = (status: number, message: string) => new Refusal({ status, body: { message } });

/** `url` is the origin; the log is at `/events`. */
export async function startAuditLogSandbox(options: AuditLogOptions = {}): Promise<AuditLogSandbox> {
  const defaults = {
    retentionMs: 30 * DAY_MS,
    pitMs: 300_000,
    laterPages: 'same-query',
    bounds: 'exclusive',
  } as const;
  const settings = { ...OAUTH_DEFAULTS, ...defaults, ...options };
  const created = (ms: number) => ({ event_time: new Date(ms).toISOString() });
  const data = new Records({ events }, { id: (serial) => serial, created, updated: () => ({}) }, options);
  const { clock } = data;
  const oauth = options.oauth ?? new OAuth(settings, clock);
  const takeAny = createRateLimiter(options.rateLimit ?? UNLIMITED, clock);
  const takePaged = createRateLimiter(options.pagedRateLimit ?? { limit: 3, windowMs: 30_000 }, clock);
  const pits = new Cursors<{ rows: Row[]; query: string; expiresAt: number }>();

  const isKept = (row: Row) => timeOf(row) > clock.now() - settings.retentionMs;

  function search(query: Record<string, string>): Row[] {
    const slack = settings.bounds === 'inclusive' ? 1 : 0;
    const after = query.after_time ? Date.parse(query.after_time) - slack : -Infinity;
    const before = query.before_time ? Date.parse(query.before_time) + slack : Infinity;
    if (Number.isNaN(after) || Number.isNaN(before)) throw refusal(400, 'A time must be in ISO 8601.');
    let rows = data
      .where('events')
      .filter((row) => isKept(row) && timeOf(row) > after && timeOf(row) < before);
    for (const [name, [part, key]] of Object.entries(LIST_FILTERS)) {
      const wanted = query[name]?.split(',');
      if (wanted) rows = rows.filter((row) => wanted.includes(String((row[part] as Fields)[key])));
    }
    return rows.reverse().sort((a, b) => timeOf(b) - timeOf(a));
  }

  /** A `Pit-Id` stands for the results as they were at the first request. */
  function snapshot(query: Record<string, string>, pitId?: string): { id: string; rows: Row[] } {
    const asked = JSON.stringify(Object.entries(query).sort());
    if (pitId === undefined) {
      const rows = search(query);
      return { id: pits.issue({ rows, query: asked, expiresAt: clock.now() + settings.pitMs }), rows };
    }
    const pit = pits.read(pitId);
    if (!pit || pit.expiresAt <= clock.now()) throw refusal(400, 'The Pit-Id is invalid or has expired.');
    if (settings.laterPages === 'same-query' && pit.query !== asked)
      throw refusal(400, 'The query has changed.');
    return { id: pitId, rows: pit.rows };
  }

  function serveEvents({ query, headers }: SandboxRequest): Reply {
    const isPaged = query.paging === 'true';
    if (!takeAny().allowed || (isPaged && !takePaged().allowed)) throw refusal(429, 'Too Many Requests');
    const size = Number(headers.size ?? query.size ?? 100);
    if (!(size >= 100 && size <= 500)) throw refusal(400, 'Size must be between 100 and 500.');
    const [pitId, searchAfter] = [headers['pit-id']?.toString(), headers['search-after']?.toString()];
    const from = Number(searchAfter ?? 0);
    if (!Number.isInteger(from) || (searchAfter && !pitId))
      throw refusal(400, 'Search-After must be a next_search_after, sent with its Pit-Id.');

    const { id: pit_id, rows } = snapshot(query, pitId);
    const results = rows.slice(from, from + size).map(({ id, ...event }) => event);
    const next_search_after = results.length > 0 ? String(from + results.length) : null;
    const paging = { pit_id, search_after: searchAfter ?? null, size, next_search_after };
    return { status: 200, body: { ...(isPaged && { paging }), hits: rows.length, results } };
  }

  function handle(request: SandboxRequest): Reply {
    const route = `${request.method} ${request.path}`;
    if (route === 'POST /token') return oauth.token(request, ['client_credentials']);
    if (!oauth.grantOf(request)) throw refusal(401, 'Unauthorized');
    if (route !== 'GET /events') throw refusal(404, 'Not Found');
    return serveEvents(request);
  }

  const server = await startServer(refusing(handle), clock);
  return {
    ...server,
    ...data.controls,
    list: (model) => data.controls.list(model).filter(isKept),
    tokenUrl: `${server.url}/token`,
    settings,
    oauth,
    expireCursors: () => pits.expire(),
  };
}
