import { setTimeout as sleep } from 'node:timers/promises';

const RETRY_MS = 500;

/** Ends early, and quietly, when `signal` aborts. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => {});
}

/** Repeats a call until it works, as a client does that meets an outage. Undefined if `signal` aborts first. */
export async function insist<T>(call: () => Promise<T>, signal: AbortSignal): Promise<T | undefined> {
  while (!signal.aborted) {
    try {
      return await call();
    } catch {
      await pause(RETRY_MS, signal);
    }
  }
  return undefined;
}
