import { setTimeout as sleep } from 'node:timers/promises';
import { Realtime } from '../client/realtime/realtime.js';
import { backoffMs } from '../core/backoff.js';
import { MINUTE, SECOND } from '../core/duration.js';
import { changesIn, type UnifiedChange } from './events.js';

const RETRY_BACKOFF = { firstMs: SECOND, maxMs: 5 * MINUTE };

export interface FollowOptions {
  /** Resume after this. Without it, changes start now. */
  cursor?: string;
  /** Called once the handler is done with an event: the moment to store the cursor. */
  onCursor?: (cursor: string) => unknown;
  /** Hears of lost connections, of a handler that throws, and of a `CursorExpiredError`. The stream goes on. */
  onError?: (error: Error) => void;
  /** Offer a change again until the handler succeeds. Later ones wait. Without it, a handler that throws loses it. */
  retry?: boolean;
}

export async function follow(
  { url, apiKey }: { url: string; apiKey: string },
  handler: (change: UnifiedChange) => unknown,
  { cursor, onCursor, onError = console.error, retry = false }: FollowOptions = {},
): Promise<{ close(): Promise<void> }> {
  const realtime = new Realtime({ url, apiKey, cursor, view: 'unified' });
  const closing = new AbortController();
  // Closed while a change was owed: nothing after it is handled, and the cursor stays before it.
  let isAbandoned = false;

  async function offer(change: UnifiedChange): Promise<void> {
    for (let failures = 1; !isAbandoned; failures++) {
      try {
        await handler(change);
        return;
      } catch (error) {
        // An `onError` that throws must not end the retries.
        await Promise.resolve(error as Error)
          .then(onError)
          .catch(console.error);
      }
      if (!retry) return;
      await sleep(backoffMs(failures, RETRY_BACKOFF), undefined, { signal: closing.signal }).catch(() => {
        isAbandoned = true;
      });
    }
  }

  realtime.onEvent(async (event) => {
    if (event.type !== 'workflow_data_change') return;
    for (const change of changesIn(event.message)) await offer(change);
  });
  realtime.onCursor((reached) => isAbandoned || onCursor?.(reached));
  realtime.onError(onError);
  await realtime.connect();
  return {
    close() {
      closing.abort();
      return realtime.close();
    },
  };
}
