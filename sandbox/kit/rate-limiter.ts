import type { Clock } from './clock.js';

export interface RateLimit {
  limit: number;
  windowMs: number;
}

export interface Allowance {
  allowed: boolean;
  limit: number;
  remaining: number;
  /** From now, rounded up. */
  resetSeconds: number;
}

/** A fixed window that opens with its first request. Call the result once per request. */
export function createRateLimiter({ limit, windowMs }: RateLimit, clock: Clock): () => Allowance {
  let openedAt = -Infinity;
  let used = 0;
  return () => {
    const now = clock.now();
    if (now >= openedAt + windowMs || now < openedAt) {
      openedAt = now;
      used = 0;
    }
    used += 1;
    return {
      allowed: used <= limit,
      limit,
      remaining: Math.max(0, limit - used),
      resetSeconds: Math.ceil((openedAt + windowMs - now) / 1000),
    };
  };
}
