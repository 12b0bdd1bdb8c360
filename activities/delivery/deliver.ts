import type { Message } from '../../connectors/channels/channel.js';
import { send, testMessage, type Sent } from '../../connectors/channels/send.js';
import type { Attempt } from '../../core/endpoints/attempts.js';
import { afterFailure, reasonToDisable, suspectsEvent } from '../../core/endpoints/retries.js';
import { findAcceptedEventId, insertAttempt } from '../../store/delivery/delivery-attempts.js';
import { markEvent } from '../../store/delivery/endpoint-events.js';
import { openSettings } from '../../store/delivery/endpoints.js';
import { appendEvent } from '../../store/events/events.js';
import type { Dependencies } from '../dependencies.js';
import type { Delivery, Outbox } from './outbox.js';

export interface Courier {
  deps: Dependencies;
  outbox: Outbox;
  now: () => number;
  signal: AbortSignal;
}

/** Sends one delivery and records what follows: it is done, set aside, or to be tried again. */
export async function deliver(courier: Courier, delivery: Delivery): Promise<void> {
  const { outbox, now } = courier;
  const { message, purpose } = delivery;
  const endpointId = outbox.endpoint.id;
  const settle = (setAsideReason?: string | null) =>
    outbox.commit(async (tx) => {
      const progress = await delivery.settle(tx);
      if (message && setAsideReason) await markEvent(tx, endpointId, message.event.id, setAsideReason);
      return { ...progress, outage: null };
    });
  if (!message) return settle();

  let sent = await attempt(courier, message, purpose);
  if (sent.outcome === 'delivered') return settle();

  let outage = afterFailure(outbox.endpoint.outage, sent, now());
  if (suspectsEvent(outage, sent) && (await isReceiverWell(courier, message))) {
    // It may have recovered only now, so the event gets one more try.
    sent = await attempt(courier, message, purpose);
    outage = afterFailure(outage, sent, now());
    if (sent.outcome === 'delivered' || outage.refusals > 0) return settle(sent.error);
  }

  const disabledReason = reasonToDisable(outage, sent, now());
  await outbox.commit(async (tx) => {
    if (!disabledReason) return { outage };
    const action = `Mend the receiver, then run \`syncline endpoints enable ${endpointId}\`. It continues where it stopped.`;
    await appendEvent(tx, 'endpoint_disabled', { endpointId, reason: disabledReason, action });
    return { disabledReason, outage: null };
  });
}

/** Asks with an event that the receiver has taken before. A later one would break the order. */
async function isReceiverWell(courier: Courier, { event }: Message): Promise<boolean> {
  const { deps, outbox } = courier;
  const acceptedId = await findAcceptedEventId(deps.db, outbox.endpoint.id, event.id, event.type);
  const probe = (acceptedId && (await outbox.messageFor(acceptedId))) || testMessage();
  return (await attempt(courier, probe, 'probe')).outcome === 'delivered';
}

async function attempt(
  { deps, outbox, signal }: Courier,
  message: Message,
  purpose: Attempt['purpose'],
): Promise<Sent> {
  const { db, vault, http, catalog } = deps;
  const sent = await send(
    { http, environment: catalog.environment, signal },
    openSettings(vault, outbox.endpoint),
    message,
  );
  await insertAttempt(db, outbox.endpoint.id, { ...sent, purpose });
  return sent;
}
