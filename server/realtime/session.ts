import type { WebSocket } from 'ws';
import { z } from 'zod';
import { tryJson } from '../../connectors/engine/responses.js';
import type { Rights } from '../../core/api-keys.js';
import { SECOND } from '../../core/duration.js';
import { EVENTS_MISSED } from '../../core/events.js';
import { viewSchema, type ChangeView } from '../../core/unified/lists.js';
import type { LogBounds } from '../../store/events/events.js';
import { SEQUENCE_NUMBER } from '../envelope.js';
import type { Hub } from './hub.js';
import { Subscriber } from './subscriber.js';

/** Kadoa's clients hang up after 30 s without one. */
const HEARTBEAT_MS = 10 * SECOND;
export const POLICY_VIOLATION = 1008;
const UNKNOWN_CURSOR =
  'This cursor is not from this log. The stream goes on from now. Read the records again to close the gap.';

const subscribeSchema = z.object({
  action: z.literal('subscribe'),
  lastCursor: z.coerce.string().nullish(),
  view: viewSchema.default('raw'),
});

/** `bounds` are from before the handshake, so a client that counts as connected misses nothing. */
export function openSession(
  socket: WebSocket,
  hubs: Record<ChangeView, Hub>,
  bounds: LogBounds,
  rights: Rights,
): void {
  let subscriber: Subscriber | undefined;
  const heartbeats = setInterval(() => {
    if (subscriber) subscriber.sendHeartbeat();
    else socket.send(JSON.stringify({ type: 'heartbeat', timestamp: Date.now() }));
  }, HEARTBEAT_MS);
  socket.on('close', () => clearInterval(heartbeats)).on('error', () => {});

  socket.on('message', (data: Buffer) => {
    if (subscriber) return;
    const request = tryJson(data, subscribeSchema);
    if (!request)
      return socket.close(
        POLICY_VIOLATION,
        'Send {"action":"subscribe"} first. Its view may be "raw" or "unified"',
      );
    subscriber = new Subscriber(socket, bounds.head, rights);
    if (request.lastCursor) resume(subscriber, request.lastCursor, bounds);
    subscriber.sendHeartbeat();
    hubs[request.view].add(subscriber);
  });
}

/** A bad cursor gets a frame, not a close: Kadoa's clients would reconnect with it for ever. */
function resume(subscriber: Subscriber, lastCursor: string, { erasedThrough, issued }: LogBounds): void {
  const cursor = SEQUENCE_NUMBER.test(lastCursor) ? Number(lastCursor) : Infinity;
  if (cursor > issued) subscriber.skipTo(subscriber.cursor, UNKNOWN_CURSOR);
  else if (cursor < erasedThrough) subscriber.skipTo(erasedThrough, EVENTS_MISSED);
  else subscriber.cursor = cursor;
}
