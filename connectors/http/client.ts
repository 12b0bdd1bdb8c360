import type { Readable } from 'node:stream';
import { SpanKind } from '@opentelemetry/api';
import { Agent, buildConnector } from 'undici';
import { inSpan, markFailed } from '../../core/tracing.js';
import type { Spool } from '../files/spool.js';
import { ChainCookies } from './cookies.js';
import type { OutboundGuard } from './guard.js';
import { isSecure } from './hosts.js';
import { BodyTooLargeError, readBody, spoolBody } from './read-body.js';

export interface HttpRequest {
  url: string | URL;
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
  /**
   * Which redirects a GET follows; others come back as the response. `headers` never go to another origin.
   * Default: `never`.
   */
  redirects?: 'never' | 'same-origin' | 'any';
  /** For the whole exchange, body included. */
  timeoutMs?: number;
  maxBytes?: number;
  /** For a file of up to so many bytes: an HTTP 200 brings it as `spool`, which the caller must close, and `body` is only its start. */
  spoolsUpTo?: number;
  signal?: AbortSignal;
}

export interface HttpResponse<Body = Buffer> {
  status: number;
  /** Names are in lower case. */
  headers: Record<string, string | undefined>;
  body: Body;
  /** Set if redirects led there. */
  url?: string;
  spool?: Spool;
}

export class RedirectLoopError extends Error {
  override name = 'RedirectLoopError';
}

const DEFAULT_TIMEOUT_MS = 60_000;
const DEFAULT_MAX_BYTES = 64 * 2 ** 20;
const START_OF_BODY = 2 ** 16;
const MAX_REDIRECTS = 10;
const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);

export class HttpClient {
  private readonly agent: Agent;

  constructor(readonly guard: OutboundGuard) {
    const startTls = buildConnector({});
    this.agent = new Agent({
      connect(options, done) {
        const origin = new URL(`${options.protocol}//${options.host}`);
        const secure = isSecure(origin);
        (secure ? guard.connectTo(origin) : guard.connectPlainly(origin).then(({ socket }) => socket)).then(
          (socket) => (secure ? startTls({ ...options, httpSocket: socket }, done) : done(null, socket)),
          (error: Error) => done(error, null),
        );
      },
    });
  }

  /** Resolves with any status; rejects only when no whole response came. */
  async send(options: HttpRequest): Promise<HttpResponse> {
    const response = await this.stream({
      ...options,
      headers: { 'accept-encoding': 'gzip, br', ...options.headers },
    });
    const isEmpty = response.status === 204 || response.status === 304;
    const encoding = isEmpty ? undefined : response.headers['content-encoding'];
    if (options.spoolsUpTo && response.status === 200) {
      if (Number(response.headers['content-length']) > options.spoolsUpTo) {
        response.body.on('error', () => {}).destroy();
        throw new BodyTooLargeError(options.spoolsUpTo);
      }
      const spool = await spoolBody(response.body, encoding, options.spoolsUpTo);
      return { ...response, spool, body: await spool.read(0, START_OF_BODY) };
    }
    return {
      ...response,
      body: await readBody(response.body, encoding, options.maxBytes ?? DEFAULT_MAX_BYTES),
    };
  }

  /** The caller must read the body to its end or destroy it. */
  async stream(options: HttpRequest): Promise<HttpResponse<Readable>> {
    const { method = 'GET', url } = options;
    // No path or query, which can hold a token or a name.
    const attributes = { 'http.request.method': method, 'server.address': new URL(url).hostname };
    return inSpan(method, { kind: SpanKind.CLIENT, attributes }, async (span) => {
      const response = await this.followRedirects(options);
      span.setAttribute('http.response.status_code', response.status);
      if (response.status >= 400) markFailed(span, String(response.status));
      return response;
    });
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }

  private async followRedirects(options: HttpRequest): Promise<HttpResponse<Readable>> {
    const { method = 'GET', body, timeoutMs = DEFAULT_TIMEOUT_MS } = options;
    const deadline = abortAfter(timeoutMs, options.signal);
    const start = new URL(options.url);
    const cookies = new ChainCookies();
    let url = start;
    try {
      for (let hops = 0; ; hops++) {
        const proxy = isSecure(url) ? undefined : this.guard.proxies.proxyFor(url);
        const response = await this.agent.request({
          origin: url.origin,
          path: (proxy ? url.origin : '') + url.pathname + url.search,
          method,
          body,
          signal: deadline.signal,
          headers: cookies.addTo(
            {
              'user-agent': 'Syncline',
              ...(url.origin === start.origin ? options.headers : {}),
              ...proxy?.headers,
            },
            url,
          ),
        });
        if (proxy && response.statusCode === 407) {
          await response.body.dump();
          throw proxy.refusal(407, url.host);
        }
        const headers = Object.fromEntries(
          Object.entries(response.headers).map(([name, value]) => [name, [value].flat().join(', ')]),
        );
        const next = method === 'GET' && redirectTarget(response.statusCode, headers.location, url, options);
        if (!next)
          return {
            status: response.statusCode,
            headers,
            body: response.body.once('close', deadline.clear),
            ...(hops > 0 && { url: url.href }),
          };
        await response.body.dump();
        if (hops === MAX_REDIRECTS)
          throw new RedirectLoopError(
            `The URL leads into a redirect loop (more than ${MAX_REDIRECTS} redirects)`,
          );
        cookies.keep(response.headers['set-cookie'], url);
        url = next;
      }
    } catch (error) {
      deadline.clear();
      throw error;
    }
  }
}

function redirectTarget(
  status: number,
  location: string | undefined,
  from: URL,
  { redirects }: HttpRequest,
): URL | undefined {
  const target = REDIRECT_STATUSES.has(status) && location ? URL.parse(location, from.href) : null;
  if (!target || !/^https?:$/.test(target.protocol)) return undefined;
  return redirects === 'any' || (redirects === 'same-origin' && target.origin === from.origin)
    ? target
    : undefined;
}

// On Node 20, AbortSignal.any lets the collector take an AbortSignal.timeout before it fires.
function abortAfter(ms: number, parent?: AbortSignal): { signal: AbortSignal; clear: () => void } {
  const controller = new AbortController();
  const timer = setTimeout(
    () => controller.abort(new Error(`No complete answer within ${ms / 1000} s`)),
    ms,
  ).unref();
  const follow = () => controller.abort(parent?.reason);
  if (parent?.aborted) follow();
  parent?.addEventListener('abort', follow);
  return {
    signal: controller.signal,
    clear() {
      clearTimeout(timer);
      parent?.removeEventListener('abort', follow);
    },
  };
}
