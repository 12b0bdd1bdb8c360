import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../core/duration.js';
import type { RateBudgets, RatePermit } from '../../core/rate-budget.js';
import type { HttpResponse } from '../http/client.js';
import { retryAfterMs } from '../http/headers.js';
import { RateLimitWait } from './errors.js';
import type { Connection, RateLimit, Transport } from './transport.js';

/** Longer waits are handed to the workflow's timer. */
export const LONGEST_SLEEP_MS = 2 * SECOND;
const PROBE_POLL_MS = 40;

interface PacerContext {
  provider: Transport;
  connection: Connection;
  budgets: RateBudgets;
  signal?: AbortSignal;
  patienceMs?: number;
}

interface Budget {
  key: string;
  limit?: RateLimit;
}

export interface Permit {
  /** Takes the response, if one came. Returns for how long a 429 has blocked the connection. */
  settle(response?: HttpResponse): Promise<number>;
}

/** Holds a connection's requests back until each of its budgets has room. */
export class Pacer {
  private readonly own: Budget;
  private readonly shared: Budget[];

  constructor(private readonly context: PacerContext) {
    const { provider, connection } = context;
    const budgetOf = (limit?: RateLimit): Budget => {
      const scope = limit
        ? `${new URL(provider.baseUrl(connection.settings)).origin} ${limit.key(connection)}`
        : JSON.stringify(connection);
      return { limit, key: createHash('sha256').update(`${provider.name} ${scope}`).digest('base64url') };
    };
    this.own = budgetOf(provider.rateLimit);
    this.shared = provider.sharedRateLimit
      ? [budgetOf({ key: () => '*', read: provider.sharedRateLimit })]
      : [];
  }

  async awaitPermit(): Promise<Permit> {
    const held: (Budget & { permit: RatePermit })[] = [];
    const settle = async (response?: HttpResponse) => {
      const otherwise = response && response.status < 400 ? 'no limit' : 'no answer';
      for (const { permit, limit } of held)
        await permit.settle((response && limit?.read(response)) ?? otherwise);
      return response?.status === 429 ? this.block(response) : 0;
    };
    try {
      for (const budget of [this.own, ...this.shared])
        held.push({ ...budget, permit: await this.acquire(budget) });
    } catch (error) {
      await settle();
      throw error;
    }
    return { settle };
  }

  /** Only the connection's own budget, so that one customer's 429 does not stop the others. */
  private async block(response: HttpResponse): Promise<number> {
    const window = this.own.limit?.read(response);
    const blockMs = retryAfterMs(response.headers) ?? (window?.remaining === 0 ? window.resetsInMs : 0);
    if (blockMs > 0) await this.context.budgets.block(this.own.key, blockMs);
    return blockMs;
  }

  private async acquire({ key }: Budget): Promise<RatePermit> {
    const { budgets, signal, patienceMs = LONGEST_SLEEP_MS } = this.context;
    const giveUpAt = Date.now() + patienceMs;
    for (;;) {
      const answer = await budgets.acquire(key);
      if ('settle' in answer) return answer;
      if (!answer.probing && Date.now() + answer.waitMs > giveUpAt) throw new RateLimitWait(answer.waitMs);
      await sleep(answer.probing ? PROBE_POLL_MS : answer.waitMs, undefined, { signal });
    }
  }
}
