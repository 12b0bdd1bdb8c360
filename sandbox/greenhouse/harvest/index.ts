import { Cursors } from '../../kit/cursors.js';
import { UNLIMITED, withEpochLimit } from '../../kit/epoch-limiter.js';
import {
  startServer,
  type Handler,
  type RateLimit,
  type Reply,
  type SandboxRequest,
  type SandboxServer,
} from '../../kit/index.js';
import { OAuth, type Grant } from '../../kit/oauth.js';
import type { Controls, Id, RecordsOptions, Row } from '../../kit/records.js';
import { jsonOf, refusing } from '../../kit/requests.js';
import { HarvestData, MODELS } from './data.js';
import { forbidden, notFound, unauthorized } from './errors.js';
import { startFileHost, type FileHost } from './files.js';
import { serveList, type ListCursors } from './lists.js';
import { DEFAULTS, type HarvestSettings } from './settings.js';
import { RecruitingWebhooks } from './webhooks.js';
import { WRITES } from './writes.js';

export interface HarvestOptions extends RecordsOptions, Partial<HarvestSettings> {
  /** A window of whole seconds. Default: too high to reach. Greenhouse's example is 75 in 30 s. */
  rateLimit?: RateLimit;
  /** The token route's own window. */
  tokenRateLimit?: RateLimit;
}

/**
 * A model is a list's path: `jobs`, `job_posts`, `candidates`, … Give `add` and `update` custom fields as bare
 * values, `{ custom_fields: { languages: ['German'] } }`, and an attachment's file as base64 in `content`.
 * To rename a custom field, update its `name` in `custom_fields`: no record's `updated_at` moves.
 */
export interface HarvestSandbox extends SandboxServer, Controls {
  tokenUrl: string;
  /** Redirects at once to `redirect_uri`, with `code` and `state`. The token has only the scopes asked for. */
  authorizeUrl: string;
  /** Holds `clientId`, `clientSecret` and `webhookSecret`. Assign to it to change the stand-in's behaviour. */
  settings: HarvestSettings;
  /** The origin of `tokenUrl` and `authorizeUrl`, with its own `requests` and `faults`. */
  auth: SandboxServer;
  /** `connect()` for a refresh token, `tokenRequests`, `refreshReuses`, and revocation. */
  oauth: OAuth;
  /** The origin of attachment links. */
  files: FileHost;
  webhooks: RecruitingWebhooks;
  /** Every write that took effect, such as `harvest:applications:move`, with the user that it acted as. */
  writes: { scope: string; path: string; userId: Id | null; body: unknown }[];
  /** Moves the loser's applications, offers, attachments and notes to the winner, and deletes the loser. */
  merge(loserId: Id, winnerId: Id): void;
  /** Every cursor issued so far answers 422. */
  expireCursors(): void;
  /** What an attachment's link serves. */
  fileOf(attachmentId: Id): Buffer | undefined;
}

export const HARVEST_LISTS = Object.keys(MODELS);

export async function startHarvestSandbox(options: HarvestOptions = {}): Promise<HarvestSandbox> {
  const { now, seed, empty, rateLimit = UNLIMITED, tokenRateLimit = UNLIMITED, ...overrides } = options;
  const settings = { ...structuredClone(DEFAULTS), ...overrides };
  const data = new HarvestData(settings, signUrl, { now, seed, empty });
  const { clock } = data;
  const oauth = new OAuth(settings, clock);
  const cursors: ListCursors = new Cursors();
  const writes: HarvestSandbox['writes'] = [];

  function fileOf(id: Id): Buffer | undefined {
    const attachment = data.find('attachments', id);
    return attachment && Buffer.from(String(attachment.content), 'base64');
  }

  function signUrl({ id, filename }: Row): string {
    return files.sign(String(filename), clock.now() + settings.attachmentUrlMs, () => fileOf(id));
  }

  function requireScope({ scopes }: Grant, scope: string): void {
    if (settings.missingScopes.includes(scope) || (scopes && !scopes.includes(scope))) throw forbidden();
  }

  function read(model: string, { query }: SandboxRequest, grant: Grant): Reply {
    requireScope(grant, `harvest:${model}:list`);
    const isAdmin = !grant.sub || data.find('users', grant.sub)?.site_admin;
    const tier = model.startsWith('custom_field') ? settings.customFields : 'served';
    if (tier === 'absent' || (!isAdmin && settings.nonAdminLists === 'forbidden')) throw forbidden();
    if (tier === 'null' || !isAdmin || settings.hiddenLists.includes(model)) return { status: 200, body: [] };
    return serveList(data, cursors, api.url, model, query);
  }

  function route(request: SandboxRequest): Reply {
    const { method, path } = request;
    const grant = oauth.grantOf(request);
    if (!grant || (grant.sub && data.find('users', grant.sub)?.deactivated !== false)) throw unauthorized();
    const [, model = '', id, verb = ''] = /^\/v3\/(\w+)(?:\/(\d+)(\/\w+)?)?$/.exec(path) ?? [];
    if (method === 'GET' && !id && HARVEST_LISTS.includes(model)) return read(model, request, grant);

    const [action, write] = WRITES[`${method} ${model}${id ? '/{id}' : ''}${verb}`] ?? [];
    if (!write) throw notFound();
    const scope = `harvest:${model}:${action}`;
    requireScope(grant, scope);
    const user = data.find('users', grant.sub) ?? data.where('users').find((row) => !row.primary_email);
    const call = { userId: user?.id ?? null, body: jsonOf(request) };
    const reply = write({ data, id, ...call });
    writes.push({ scope, path, ...call });
    return reply;
  }

  const limited = (handler: Handler, rateLimit: RateLimit) => {
    const body = { message: 'Too Many Requests' };
    return withEpochLimit(refusing(handler), {
      rateLimit,
      clock,
      prefix: 'X-RateLimit',
      body,
      retryAfter: true,
    });
  };
  const grantTypes = ['client_credentials', 'authorization_code', 'refresh_token'];
  const token = limited((request) => oauth.token(request, grantTypes), tokenRateLimit);
  const authRoute: Handler = (request) => {
    if (request.method === 'GET' && request.path === '/authorize') return oauth.authorize(request);
    return request.method === 'POST' && request.path === '/token' ? token(request) : notFound().reply;
  };

  const files = await startFileHost(() => clock.now());
  const auth = await startServer(authRoute, clock);
  const api = await startServer(limited(route, rateLimit), clock, '/v3');
  return {
    ...api,
    ...data.controls,
    tokenUrl: `${auth.url}/token`,
    authorizeUrl: `${auth.url}/authorize`,
    settings,
    auth,
    oauth,
    files,
    webhooks: new RecruitingWebhooks(data),
    writes,
    merge: (loserId, winnerId) => data.merge(loserId, winnerId),
    expireCursors: () => cursors.expire(),
    fileOf,
    close: async () => void (await Promise.all([api.close(), auth.close(), files.close()])),
  };
}
