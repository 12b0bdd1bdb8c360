import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { backoffMs } from '../../core/backoff.js';
import { SECOND } from '../../core/duration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import type { RateBudgets, RatePermit } from '../../core/rate-budget.js';
import type { HttpClient, HttpRequest, HttpResponse } from '../http/client.js';
import { retryAfterMs, serverTime } from '../http/headers.js';
import { badResponse, ProviderError, RateLimitWait } from './errors.js';
import type { Connection, Provider } from './provider.js';
import { problemFromFailure, problemFromStatus, readJson } from './responses.js';

export interface ApiRequest extends Omit<HttpRequest, 'url' | 'signal'> {
  /** Appended to the base URL, or a whole URL on the same origin. */
  path: string;
  query?: Record<string, string | number | boolean | null | undefined>;
}

export interface ApiContext {
  provider: Provider;
  connection: Connection;
  http: HttpClient;
  budgets: RateBudgets;
  signal?: AbortSignal;
}

/** Longer waits are handed to the workflow's timer. */
const LONGEST_SLEEP_MS = 2 * SECOND;
const PROBE_POLL_MS = 40;
const READ_ATTEMPTS = 3;
const READ_BACKOFF = { firstMs: 400, maxMs: LONGEST_SLEEP_MS };

/** One customer's access to a provider: authenticated, paced, and with failures turned into problems. */
export class ProviderApi {
  /** The provider's clock when the latest request went out, or ours if it does not tell. */
  clock = Date.now();
  private readonly baseUrl: string;
  private readonly budgetKey: string;

  constructor(private readonly context: ApiContext) {
    const { provider, connection } = context;
    this.baseUrl = provider.baseUrl(connection.settings);
    const scope = provider.rateLimit
      ? `${new URL(this.baseUrl).origin} ${provider.rateLimit.key(connection)}`
      : JSON.stringify(connection);
    this.budgetKey = createHash('sha256').update(`${provider.name} ${scope}`).digest('base64url');
  }

  json<T>(request: ApiRequest, schema: z.ZodType<T>): Promise<T> {
    return this.read(request, (response) => readJson(this.context.provider.title, response, schema));
  }

  /** For requests that are safe to repeat: passing faults, those in `parse` too, are retried. */
  async read<T>(request: ApiRequest, parse: (response: HttpResponse) => T): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return parse(this.accept(await this.send(request)));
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

  /** Sends once, within the rate budget, and resolves with any status. */
  async send({ path, query, ...request }: ApiRequest): Promise<HttpResponse> {
    const { provider, connection, http, budgets, signal } = this.context;
    const url = this.resolve(path, query);
    const headers = { accept: 'application/json', ...request.headers, ...provider.headers?.(connection) };
    const permit = await this.awaitPermit();
    const sentAt = Date.now();
    let response: HttpResponse;
    try {
      response = await http.send({ redirects: 'same-origin', ...request, url, headers, signal });
    } catch (error) {
      await permit.settle('no answer');
      signal?.throwIfAborted();
      throw new ProviderError(problemFromFailure(provider.title, error));
    }
    this.clock = (serverTime(response.headers) ?? Date.now()) - (Date.now() - sentAt);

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
    const { budgets, signal } = this.context;
    const giveUpAt = Date.now() + LONGEST_SLEEP_MS;
    for (;;) {
      const answer = await budgets.acquire(this.budgetKey);
      if ('settle' in answer) return answer;
      if (!answer.probing && Date.now() + answer.waitMs > giveUpAt) throw new RateLimitWait(answer.waitMs);
      await sleep(answer.probing ? PROBE_POLL_MS : answer.waitMs, undefined, { signal });
    }
  }
}
