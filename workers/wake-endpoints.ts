import type { ClientContext } from '../client/context.js';
import { SECOND } from '../core/duration.js';
import { SKIPPED_AT_ONCE, wakeEndpoints, wakeEndpointsFor } from '../store/delivery/endpoints.js';
import { readLogBounds } from '../store/events/events.js';

const FULL_LOOK_MS = 10 * SECOND;

/**
 * Gives the task that signals the endpoints which sleep while events wait for them. It mostly looks at the newest events
 * alone. Now and then it looks at every endpoint, for work that a dying process has left.
 */
export function endpointWaker({ db, signaller }: ClientContext): () => Promise<void> {
  let seen = 0;
  let fullLook = { at: -Infinity, seq: 0 };
  const signal = (ids: string[]) => ids.forEach((id) => signaller.signal({ kind: 'endpoint', id }));

  return async () => {
    if (Date.now() - fullLook.at < FULL_LOOK_MS) {
      const { ids, head } = await wakeEndpointsFor(db, seen);
      signal(ids);
      seen = head;
      if (seen - fullLook.seq < SKIPPED_AT_ONCE) return;
    }
    const { head } = await readLogBounds(db);
    signal(await wakeEndpoints(db));
    seen = head;
    fullLook = { at: Date.now(), seq: head };
  };
}
