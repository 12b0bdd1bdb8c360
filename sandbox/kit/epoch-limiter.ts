import type { Clock } from './clock.js';
import type { Handler, Reply } from './http.js';
import { createRateLimiter, type RateLimit } from './rate-limiter.js';

export const UNLIMITED: RateLimit = { limit: 1_000_000, windowMs: 30_000 };

/** Puts a fixed window before `handler`, told in `<prefix>-Limit`, `-Remaining` and `-Reset` (epoch seconds). */
export function withEpochLimit(
  handler: Handler,
  options: { rateLimit: RateLimit; clock: Clock; prefix: string; body: unknown; retryAfter: boolean },
): Handler {
  const { rateLimit, clock, prefix, body, retryAfter } = options;
  let second = 0;
  // Windows start on a whole second, so that the reset time is exact and the same all through one.
  const takeAllowance = createRateLimiter(rateLimit, { ...clock, now: () => second * 1000 });
  return async (request) => {
    second = Math.floor(clock.now() / 1000);
    const { allowed, limit, remaining, resetSeconds } = takeAllowance();
    const headers = {
      [`${prefix}-Limit`]: String(limit),
      [`${prefix}-Remaining`]: String(remaining),
      [`${prefix}-Reset`]: String(second + resetSeconds),
      ...(!allowed && retryAfter && { 'Retry-After': String(resetSeconds) }),
    };
    const reply: Reply = allowed ? await handler(request) : { status: 429, body };
    return { ...reply, headers: { ...reply.headers, ...headers } };
  };
}
