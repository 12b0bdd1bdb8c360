import { SECOND } from '../../core/duration.js';
import { claimEndpoint, markAsleep } from '../../store/delivery/endpoints.js';
import { activityClock, type Clock } from '../clock.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';
import { deliver, type Courier } from './deliver.js';
import { Outbox } from './outbox.js';

/** Events come in clusters. Staying for the next one saves Temporal a signal and an activity. */
const LINGER_MS = 2 * SECOND;

export interface DrainInput {
  endpointId: string;
  /** The workflow's time. */
  now: number;
}

export interface DrainStep {
  /** When to drain again, even without a signal. */
  wakeAt: number | null;
  why: string;
  historyLimit: number;
}

/** Delivers all that an endpoint is owed, in order, until it is done or the receiver fails. */
export function drainEndpoint(deps: Dependencies, input: DrainInput): Promise<DrainStep | 'removed'> {
  const clock = activityClock(input.now);
  return withHeartbeat(async ({ signal }) => {
    const endpoint = await claimEndpoint(deps.db, input.endpointId);
    if (!endpoint) return 'removed';
    const outbox = new Outbox(deps, endpoint, clock.now);
    const wake = await drain({ deps, outbox, now: clock.now, signal }, clock);
    await markAsleep(deps.db, endpoint);
    return { ...wake, historyLimit: deps.settings.historyLimit };
  });
}

async function drain(
  courier: Courier,
  { now, shouldYield }: Clock,
): Promise<Omit<DrainStep, 'historyLimit'>> {
  const { deps, outbox, signal } = courier;
  let lingerUntil = 0;
  while (!shouldYield()) {
    signal.throwIfAborted();
    const { disabledReason, outage } = outbox.endpoint;
    if (disabledReason) return { wakeAt: null, why: 'an operator to enable it' };
    if (outage && outage.retryAt > now())
      return { wakeAt: outage.retryAt, why: `try ${outage.failures + 1}` };

    const news = deps.news.next();
    const delivery = await outbox.next();
    if (delivery) {
      await deliver(courier, delivery);
      lingerUntil = Date.now() + LINGER_MS;
    } else if (Date.now() < lingerUntil) {
      await news;
    } else {
      // The event that failed may have been erased since.
      if (outage) await outbox.commit(() => Promise.resolve({ outage: null }));
      const dueAt = await outbox.dueAt();
      return { wakeAt: dueAt, why: dueAt === null ? 'events' : 'changes to merge' };
    }
  }
  return { wakeAt: 0, why: 'its next turn' };
}
