import { hash } from 'node:crypto';
import type { Message } from '../../connectors/channels/channel.js';
import type { Sent } from '../../connectors/channels/send.js';

export interface SentInParts extends Sent {
  /** Set if all arrived but changes that are too large even alone. No later try would do better. */
  isRestDelivered?: boolean;
}

const TOO_LARGE = 413;
const RECORDS_NAMED = 5;

/** The same changes of the same event always get the same id, so that a receiver can drop a repeat. */
function partId(eventId: string, from: number, to: number): string {
  const digits = hash('sha256', `${eventId} ${from} ${to}`);
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

/** Sends a message. While the receiver answers 413, its changes go in halves, in order. */
export async function sendInParts(
  message: Message,
  send: (message: Message) => Promise<Sent>,
): Promise<SentInParts> {
  const { event } = message;
  const whole = await send(message);
  if (whole.status !== TOO_LARGE || event.type !== 'workflow_data_change') return whole;

  const { differences } = event;
  const tooLarge: string[] = [];
  let delivered: Sent | undefined;
  const waiting: { from: number; to: number; isRefused?: boolean }[] = [
    { from: 0, to: differences.length, isRefused: true },
  ];
  for (let range = waiting.pop(); range; range = waiting.pop()) {
    const { from, to } = range;
    const part = {
      ...event,
      id: partId(event.id, from, to),
      payload: { ...event.payload, partOf: event.id },
      differences: differences.slice(from, to),
    };
    const sent = range.isRefused ? whole : await send({ ...message, event: part });
    const middle = Math.ceil((from + to) / 2);
    if (sent.outcome === 'delivered') delivered = sent;
    else if (sent.status !== TOO_LARGE) return sent;
    else if (to - from > 1) waiting.push({ from: middle, to }, { from, to: middle });
    else tooLarge.push(differences[from]?.recordId ?? '');
  }
  if (delivered && tooLarge.length === 0) return delivered;
  const error = `The receiver answered HTTP 413 even to single changes (${tooLarge.slice(0, RECORDS_NAMED).join(', ')}). Raise its limit on bodies.`;
  return { ...whole, error, isRestDelivered: delivered !== undefined };
}
