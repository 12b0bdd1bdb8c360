import { isDeepStrictEqual } from 'node:util';
import type { Message } from '../../connectors/channels/channel.js';
import { send, testMessage } from '../../connectors/channels/send.js';
import type { LoggedAttempt } from '../../core/endpoints/attempts.js';
import { afterFailure, reasonToDisable, suspectsEvent } from '../../core/endpoints/retries.js';
import { continueTrace, currentTraceparent, inSpan, markFailed } from '../../core/tracing.js';
import { findAcceptedEventId, insertAttempt } from '../../store/delivery/delivery-attempts.js';
import { markEvent } from '../../store/delivery/endpoint-events.js';
import { openSettings } from '../../store/delivery/endpoints.js';
import type { Lane } from '../../store/delivery/lanes.js';
import { appendEvent, findTraceparent } from '../../store/events/events.js';
import { assertLatest } from '../../store/fence.js';
import type { Attempt } from '../attempt.js';
import type { Delivery, Outbox } from './outbox.js';
import { sendInParts, type SentInParts } from './parts.js';

/** An attempt that has claimed an endpoint. */
export interface DeliveryAttempt extends Attempt {
  outbox: Outbox;
}

/** Sends one delivery and records what follows: it is done, set aside, or to be tried again. */
export async function deliver(attempt: DeliveryAttempt, delivery: Delivery): Promise<void> {
  const { outbox, now } = attempt;
  const { lane, message, purpose } = delivery;
  const endpointId = outbox.endpoint.id;
  const settle = (setAsideReason?: string | null) =>
    outbox.lanes.commit(lane, async (tx) => {
      const progress = await delivery.settle(tx);
      if (message && setAsideReason) await markEvent(tx, endpointId, message.event.id, setAsideReason);
      return { ...progress, outage: null, ...(message && { deliveredAt: now() }) };
    });
  if (!message) return settle();

  let sent = await sendAndLog(attempt, message, purpose);
  if (sent.outcome === 'delivered' || sent.isRestDelivered) return settle(sent.error);

  let outage = afterFailure(lane.outage, sent, now());
  if (suspectsEvent(outage, sent) && (await isReceiverWell(attempt, lane, message))) {
    // It may have recovered only now, so the event gets one more try.
    sent = await sendAndLog(attempt, message, purpose);
    outage = afterFailure(outage, sent, now());
    if (sent.outcome === 'delivered' || outage.refusals > 0) return settle(sent.error);
  }

  const disabledReason = reasonToDisable(outage, sent, now(), outbox.endpoint.deliveredAt);
  // The other customers may just have had nothing to send.
  const isOnlyThisCustomer =
    disabledReason !== undefined &&
    sent.outcome !== 'gone' &&
    lane.customer !== undefined &&
    (await sendAndLog(attempt, testMessage(), 'probe')).outcome === 'delivered';
  await outbox.lanes.commit(lane, async (tx) => {
    if (isOnlyThisCustomer) return { outage, deliveredAt: now() };
    if (!disabledReason) return { outage };
    if (outbox.endpoint.disabledReason) return { outage: null };
    const action = `Mend the receiver, then run \`syncline endpoints enable ${endpointId}\`. It continues where it stopped.`;
    await appendEvent(tx, 'endpoint_disabled', { endpointId, reason: disabledReason, action });
    return { disabledReason, outage: null };
  });
}

/** Asks with an event that the receiver has taken before. A later one would break the order, as might another lane's. */
async function isReceiverWell(attempt: DeliveryAttempt, lane: Lane, { event }: Message): Promise<boolean> {
  const { deps, outbox } = attempt;
  const acceptedId = await findAcceptedEventId(
    deps.db,
    outbox.endpoint.id,
    event.id,
    event.type,
    lane.customer,
  );
  const probe = (acceptedId && (await outbox.messageFor(acceptedId))) || testMessage();
  return (await sendAndLog(attempt, probe, 'probe')).outcome === 'delivered';
}

/** An erasure while the receiver was answering found no answer to clear. */
async function isUnerased(outbox: Outbox, { event }: Message): Promise<boolean> {
  if (event.differences.length === 0) return true;
  return isDeepStrictEqual((await outbox.messageFor(event.id))?.event.differences, event.differences);
}

/** The tries at an event's parts are logged as that event's. */
async function sendAndLog(
  { deps, outbox, signal }: DeliveryAttempt,
  message: Message,
  purpose: LoggedAttempt['purpose'],
): Promise<SentInParts> {
  const { db, vault, http, catalog } = deps;
  const settings = openSettings(vault, outbox.endpoint);
  async function sendOne(part: Message) {
    // The event has been read, so it is older than any command that has not moved the fence by now.
    await assertLatest(db, outbox.endpoint.fence);
    const sent = await send({ http, environment: catalog.environment, signal }, settings, part);
    const answer = sent.answer && (await isUnerased(outbox, message)) ? sent.answer : undefined;
    await insertAttempt(db, outbox.endpoint.id, { ...sent, answer, event_id: message.event.id, purpose });
    return sent;
  }
  const carriesRecords = settings.type === 'webhook' && settings.format !== 'kombo';
  const { id, type } = message.event;
  // The activity serves many events, so each delivery joins the trace that caused its event.
  const own = currentTraceparent();
  const cause = own && purpose === 'delivery' ? await findTraceparent(db, id) : undefined;
  const attributes = { 'syncline.endpoint_id': outbox.endpoint.id, 'syncline.event_id': id };
  return continueTrace(cause ?? own, () =>
    inSpan(`${purpose} ${type}`, { attributes }, async (span) => {
      const sent = await (carriesRecords ? sendInParts(message, sendOne) : sendOne(message));
      if (sent.outcome !== 'delivered') markFailed(span, sent.outcome);
      return sent;
    }),
  );
}
