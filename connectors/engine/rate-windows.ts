import { SECOND } from '../../core/duration.js';
import type { RateWindow } from '../../core/rate-budget.js';
import type { HttpResponse } from '../http/client.js';
import { numberHeader, serverTime } from '../http/headers.js';

type ReadWindow = (response: HttpResponse) => RateWindow | undefined;

/** Measured on the provider's clock. `Date` drops the milliseconds, so the wait errs on the long side. */
export function windowUntil({ headers }: HttpResponse, remaining: number, resetsAt: number): RateWindow {
  return { remaining, resetsInMs: Math.max(SECOND, resetsAt - (serverTime(headers) ?? Date.now())) };
}

/** Reads `<prefix>-remaining`, and `<prefix>-reset` in epoch seconds. */
export function epochHeaders(prefix: string): ReadWindow {
  return (response) => {
    const remaining = numberHeader(response.headers, `${prefix}-remaining`);
    const reset = numberHeader(response.headers, `${prefix}-reset`);
    return remaining === undefined || reset === undefined
      ? undefined
      : windowUntil(response, remaining, reset * SECOND);
  };
}

/** For a limit that is documented, but that responses do not report. */
export function fixedRate(requests: number, windowMs: number): ReadWindow {
  return ({ status }) => ({ remaining: status === 429 ? 0 : requests - 1, resetsInMs: windowMs });
}
