import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../core/duration.js';
import { ApiError } from '../errors.js';
import { addTo, FairQueue, type Release, type Share } from './fair-queue.js';

export interface LaneLimits {
  /** Under way at once, of one key for one customer. */
  requests: number;
  connections: number;
  bodyBytes: number;
}

/** A key may have this many customers at their limit. Past that, each of its customers gets one request at a time. */
const CUSTOMERS_PER_KEY = 10;
const BODY_WAIT_MS = 10 * SECOND;
/** Without it, a caller who ignores `Retry-After` would keep the server busy with refusing. */
const REFUSAL_PAUSE_MS = 250;

/** One kind of request, with capacities that no other kind can use up. */
export class Lane {
  readonly connections: FairQueue;
  private readonly bodies: FairQueue;
  private readonly ofKey = new Map<string, number>();
  private readonly ofShare = new Map<string, number>();

  constructor(
    private readonly limits: LaneLimits,
    private readonly onRefusal: () => void,
  ) {
    this.connections = new FairQueue(limits.connections);
    this.bodies = new FairQueue(limits.bodyBytes);
  }

  get waiting(): number {
    return this.connections.waiting + this.bodies.waiting;
  }

  /** Counts a request as under way, until the returned function is called. */
  async enter({ key, customer }: Share): Promise<() => void> {
    const { requests } = this.limits;
    const share = `${key}\n${customer}`;
    const own = this.ofShare.get(share) ?? 0;
    if (own >= requests)
      return this.refuse(
        `This caller has ${requests} requests under way for one integration, which is the limit.`,
      );
    if (own > 0 && (this.ofKey.get(key) ?? 0) >= CUSTOMERS_PER_KEY * requests)
      return this.refuse(
        `This caller has ${CUSTOMERS_PER_KEY * requests} requests under way, which is the limit.`,
      );
    const count = (amount: number) => {
      addTo(this.ofShare, share, amount);
      addTo(this.ofKey, key, amount);
    };
    count(1);
    return () => count(-1);
  }

  /** Waits for room in memory. The returned function gives it back. */
  async reserve(share: Share, bytes: number, callerLeft: AbortSignal): Promise<Release> {
    const waiting = new AbortController();
    const giveUp = () => waiting.abort();
    const timer = setTimeout(giveUp, BODY_WAIT_MS);
    callerLeft.addEventListener('abort', giveUp);
    const release = await this.bodies.take(share, bytes, waiting.signal);
    clearTimeout(timer);
    return release ?? this.refuse('The server has no room for a body of this size just now.');
  }

  private async refuse(cause: string): Promise<never> {
    this.onRefusal();
    await sleep(REFUSAL_PAUSE_MS);
    throw new ApiError(
      429,
      'PLATFORM.CONCURRENCY_LIMIT_EXCEEDED',
      `${cause} Nothing was done. Send it again after the seconds in Retry-After.`,
      { 'retry-after': '1' },
    );
  }
}
