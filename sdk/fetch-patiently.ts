import { MINUTE, SECOND } from '../core/duration.js';

/** A longer wait is a lock-out or a spent quota, which the caller should hear of. */
const LONGEST_PAUSE_S = 30;

/** Sends a request again while it gets 429 with `Retry-After`. Such a request has done nothing, so a repeat doubles nothing. */
export async function fetchPatiently(
  url: URL | string,
  init: RequestInit,
  maxWaitMs = 5 * MINUTE,
): Promise<Response> {
  for (let waited = 0; ;) {
    const response = await fetch(url, init);
    const seconds = Number(response.headers.get('retry-after') ?? NaN);
    // Spread out, so that those who were refused together do not return together.
    const pauseMs = Math.max(seconds, 0.1) * SECOND * (1 + Math.random() / 2);
    waited += pauseMs;
    if (response.status !== 429 || !(seconds <= LONGEST_PAUSE_S) || waited > maxWaitMs) return response;
    await response.arrayBuffer();
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
  }
}
