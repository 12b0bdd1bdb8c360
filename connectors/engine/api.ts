import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { backoffMs } from '../../core/backoff.js';
import { MINUTE, SECOND } from '../../core/duration.js';
import { InputError } from '../../core/errors.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import { stringifyJson } from '../../core/json.js';
import type { RateBudgets, RatePermit } from '../../core/rate-budget.js';
import type { TokenStore } from '../../core/tokens.js';
import type { HttpClient, HttpRequest, HttpResponse } from '../http/client.js';
import { retryAfterMs, serverTime } from '../http/headers.js';
import { badResponse, isRefusal, OutcomeUnknown, ProviderError, RateLimitWait } from './errors.js';
import { oauthClientOf } from './oauth.js';
import { problemFromFailure, problemFromStatus, readJson } from './responses.js';
import { TokenSession } from './token-session.js';
import type { Connection, Transport } from './transport.js';

export interface ApiRequest extends Omit<HttpRequest, 'url' | 'signal'> {
  /** Appended to the base URL, or a whole URL on the same origin. */
  path: string;
  query?: Record<string, string | number | boolean | null | undefined>;
  /** Sent as the body, with POST unless `method` says otherwise. */
  json?: unknown;
  /** For `read`: statuses that are an answer, and no fault. */
  expects?: number[];
}

export interface ApiOptions {
  signal?: AbortSignal;
  /** The provider's id of the user to act as. */
  actAs?: string;
  /** How long to wait for the rate budget before giving up with `RateLimitWait`. */
  patienceMs?: number;
}

export interface ApiContext extends ApiOptions {
  provider: Transport;
  connection: Connection;
  http: HttpClient;
  budgets: RateBudgets;
  tokens: TokenStore;
}

/** Longer waits are handed to the workflow's timer. */
const LONGEST_SLEEP_MS = 2 * SECOND;
const PROBE_POLL_MS = 40;
const DOWNLOAD_TIMEOUT_MS = 10 * MINUTE;
const READ_ATTEMPTS = 3;
const TOKEN_ATTEMPTS = 3;
const READ_BACKOFF = { firstMs: 400, maxMs: LONGEST_SLEEP_MS };

/** One customer's access to a provider: authenticated, paced, and with failures turned into problems. */
export class ProviderApi {
  /** The provider's clock when the latest request went out, or ours if it does not tell. */
  clock = Date.now();
  readonly baseUrl: string;
  readonly session: TokenSession | undefined;
  private skewMs = 0;
  private readonly budgetKey: string;

  constructor(private readonly context: ApiContext) {
    const { provider, connection, http, tokens, actAs } = context;
    const client = oauthClientOf(provider, connection);
    if (actAs !== undefined && (!client?.oauth.clientParameters || client.refresh_token))
      throw new InputError(
        `On-Behalf-Of: This connection to ${provider.title} always acts as the same user. Leave the header out.`,
      );
    this.session = client && new TokenSession(client, http, tokens, actAs);
    this.baseUrl = provider.baseUrl(connection.settings);
    const scope = provider.rateLimit
      ? `${new URL(this.baseUrl).origin} ${provider.rateLimit.key(connection)}`
      : JSON.stringify(connection);
    this.budgetKey = createHash('sha256').update(`${provider.name} ${scope}`).digest('base64url');
  }

  /** The provider's time, as far as its responses have told. */
  now(): number {
    return Date.now() + this.skewMs;
  }

  json<T>(request: ApiRequest, schema: z.ZodType<T>): Promise<T> {
    return this.read(request, (response) => readJson(this.context.provider.title, response, schema));
  }

  /** For requests that are safe to repeat: passing faults, those in `parse` too, are retried. */
  async read<T>(request: ApiRequest, parse: (response: HttpResponse) => T): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        const response = await this.send(request);
        return parse(request.expects?.includes(response.status) ? response : this.accept(response));
      } catch (error) {
        if (
          !(error instanceof ProviderError) ||
          !handlingOf(error.problem).passing ||
          attempt === READ_ATTEMPTS
        )
          throw error;
        const waitMs = Math.max(error.retryAfterMs ?? 0, backoffMs(attempt, READ_BACKOFF));
        if (waitMs > LONGEST_SLEEP_MS) throw error;
        await sleep(waitMs, undefined, { signal: this.context.signal });
      }
    }
  }

  /**
   * For requests that must not be repeated. Without a schema the body is not read. `OutcomeUnknown` means that
   * it may have taken effect; any other `ProviderError`, and `RateLimitWait`, that it has not.
   */
  async write<T = null>(request: ApiRequest, schema?: z.ZodType<T>): Promise<T> {
    const response = await this.send({ method: 'POST', ...request });
    try {
      this.accept(response);
      return schema ? readJson(this.context.provider.title, response, schema) : (null as T);
    } catch (error) {
      const { status } = response;
      // Some providers say no inside an HTTP 200.
      const wasRefused = status >= 400 ? status < 500 && status !== 408 : status < 300 && isRefusal(error);
      throw error instanceof ProviderError && !wasRefused ? new OutcomeUnknown(error.problem) : error;
    }
  }

  /** Resolves with any status. It sends again only if the provider refused the access token, and so did nothing. */
  async send(request: ApiRequest): Promise<HttpResponse> {
    const { session } = this;
    if (!session) return this.sendOnce(request, {});
    let token = { accessToken: await session.accessToken(), isNew: false };
    for (let attempt = 1; ; attempt++) {
      const response = await this.sendOnce(request, { authorization: `Bearer ${token.accessToken}` });
      if (response.status !== 401 || token.isNew || attempt === TOKEN_ATTEMPTS) return response;
      token = await session.replace(token.accessToken);
    }
  }

  /** Opens a signed link, on any origin. No credential goes with it, and it costs no budget. */
  async download(url: string): Promise<HttpResponse<Readable>> {
    const { provider, http, signal } = this.context;
    try {
      return await http.stream({ url, redirects: 'any', timeoutMs: DOWNLOAD_TIMEOUT_MS, signal });
    } catch (error) {
      signal?.throwIfAborted();
      throw new ProviderError(problemFromFailure(`${provider.title}'s file host`, error));
    }
  }

  private async sendOnce(
    { path, query, json, ...request }: ApiRequest,
    auth: Record<string, string>,
  ): Promise<HttpResponse> {
    const { provider, connection, http, budgets, signal } = this.context;
    const url = this.resolve(path, query);
    const content = json === undefined ? undefined : { method: 'POST', body: stringifyJson(json) };
    const headers = {
      accept: 'application/json',
      ...(content && { 'content-type': 'application/json' }),
      ...request.headers,
      ...provider.headers?.(connection),
      ...auth,
    };
    const permit = await this.awaitPermit();
    const sentAt = Date.now();
    let response: HttpResponse;
    try {
      response = await http.send({ redirects: 'same-origin', ...content, ...request, url, headers, signal });
    } catch (error) {
      await permit.settle('no answer');
      signal?.throwIfAborted();
      const problem = problemFromFailure(provider.title, error);
      const neverLeft = problem.kind === 'unreachable' || problem.kind === 'setup';
      throw neverLeft ? new ProviderError(problem) : new OutcomeUnknown(problem);
    }
    this.clock = (serverTime(response.headers) ?? Date.now()) - (Date.now() - sentAt);
    this.skewMs = this.clock - sentAt;

    const window = provider.rateLimit?.read(response);
    await permit.settle(window ?? (response.status < 400 ? 'no limit' : 'no answer'));
    if (response.status === 429) {
      const blockMs = retryAfterMs(response.headers) ?? (window?.remaining === 0 ? window.resetsInMs : 0);
      if (blockMs > 0) await budgets.block(this.budgetKey, blockMs);
      if (blockMs > LONGEST_SLEEP_MS) throw new RateLimitWait(blockMs);
    }
    return response;
  }

  private accept(response: HttpResponse): HttpResponse {
    const { provider } = this.context;
    const problem = provider.diagnose?.(response) ?? problemFromStatus(provider.title, response.status);
    if (problem) throw new ProviderError(this.redact(problem), retryAfterMs(response.headers));
    return response;
  }

  /** Providers' messages can echo what was sent. */
  private redact(problem: Problem): Problem {
    const secrets = Object.values(this.context.connection.credentials).filter(
      (value) => typeof value === 'string',
    );
    return {
      ...problem,
      reason: secrets.reduce(
        (text, secret) => (secret.length < 4 ? text : text.replaceAll(secret, '[redacted]')),
        problem.reason,
      ),
    };
  }

  private resolve(path: string, query: ApiRequest['query'] = {}): URL {
    const url = new URL(/^https?:/i.test(path) ? path : this.baseUrl.replace(/\/+$/, '') + path);
    if (url.origin !== new URL(this.baseUrl).origin) {
      throw badResponse(
        `${this.context.provider.title} pointed to ${url.origin}, where its credentials must not go.`,
      );
    }
    for (const [name, value] of Object.entries(query))
      if (value != null) url.searchParams.set(name, String(value));
    return url;
  }

  private async awaitPermit(): Promise<RatePermit> {
    const { budgets, signal, patienceMs = LONGEST_SLEEP_MS } = this.context;
    const giveUpAt = Date.now() + patienceMs;
    for (;;) {
      const answer = await budgets.acquire(this.budgetKey);
      if ('settle' in answer) return answer;
      if (!answer.probing && Date.now() + answer.waitMs > giveUpAt) throw new RateLimitWait(answer.waitMs);
      await sleep(answer.probing ? PROBE_POLL_MS : answer.waitMs, undefined, { signal });
    }
  }
}
