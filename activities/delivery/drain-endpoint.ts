import { SECOND } from '../../core/duration.js';
import type { EndpointStatus } from '../../core/endpoints/endpoint.js';
import { claimEndpoint, sleepsOnWork } from '../../store/delivery/endpoints.js';
import { withFence } from '../../store/fence.js';
import { clearWakeup } from '../../store/wakeups.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { deliver, type DeliveryAttempt } from './deliver.js';
import { Outbox } from './outbox.js';

/** Events come in clusters. Staying for the next one saves Temporal a signal and an activity. */
const LINGER_MS = 2 * SECOND;

/** Why the endpoint has stopped delivering, and until when. Null: until it is woken. */
export interface EndpointSummary {
  state: EndpointStatus['state'];
  waitsFor: string;
  until: number | null;
  historyLimit: number;
}

/** Delivers all that an endpoint is owed, in order, until it is done or the receiver fails. */
export function drainEndpoint(
  deps: Dependencies,
  input: ActivityInput,
): Promise<EndpointSummary | 'removed'> {
  const { db } = deps;
  const ref = { kind: 'endpoint', id: input.id } as const;
  return runAttempt(deps, input, async (attempt) => {
    const endpoint = await claimEndpoint(db, input.id);
    if (!endpoint) {
      await clearWakeup(db, ref);
      return 'removed';
    }
    const summary = await drain({ ...attempt, outbox: new Outbox(deps, endpoint, attempt.now) });
    // Cleared last, so that the events which come meanwhile cost no signals.
    await withFence(db, endpoint, (tx) => clearWakeup(tx, ref));
    if (await sleepsOnWork(db, input.id)) await deps.waker.transaction((_tx, wake) => wake(ref));
    return { ...summary, historyLimit: deps.settings.historyLimit };
  });
}

async function drain(attempt: DeliveryAttempt): Promise<Omit<EndpointSummary, 'historyLimit'>> {
  const { deps, outbox, signal, now, shouldYield } = attempt;
  let lingerUntil = 0;
  while (!shouldYield()) {
    signal.throwIfAborted();
    const { disabledReason, outage } = outbox.endpoint;
    if (disabledReason) return { state: 'DISABLED', waitsFor: 'an operator to enable it', until: null };
    if (outage && outage.retryAt > now())
      return { state: 'RETRYING', waitsFor: `try ${outage.failures + 1}`, until: outage.retryAt };

    const news = deps.news.next();
    const delivery = await outbox.next();
    if (delivery) {
      await deliver(attempt, delivery);
      lingerUntil = Date.now() + LINGER_MS;
    } else if (Date.now() < lingerUntil) {
      await news;
    } else {
      // The event that failed may have been erased since.
      if (outage) await outbox.commit(() => Promise.resolve({ outage: null }));
      const until = await outbox.dueAt();
      return { state: 'ACTIVE', waitsFor: until === null ? 'events' : 'changes to merge', until };
    }
  }
  return { state: 'ACTIVE', waitsFor: 'its next turn', until: now() };
}
