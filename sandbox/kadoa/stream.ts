import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { WebSocketServer, type WebSocket } from 'ws';

/** Kadoa's docs and SDKs show three shapes of one event. */
type Envelope = 'current' | 'sdk' | 'older';

export interface KadoaStream {
  url: string;
  /** Every subscribe frame so far. */
  subscriptions: { channel?: string; lastCursor?: string }[];
  /** The ids of the events that were acknowledged. */
  acks: string[];
  openSockets(): number;
  /** Sends an event to those who are connected, and keeps it for those who resume. */
  emit(type: string, payload: object, envelope?: Envelope): { id: string; cursor: string };
  /** Announces a shutdown. The sockets stay open until `closeAll`. */
  drain(): void;
  closeAll(): void;
  /** The open sockets get nothing more, not even heartbeats. */
  goSilent(): void;
  close(): Promise<void>;
}

export async function startStream(
  isValidToken: (token: string) => boolean,
  heartbeatMs: number,
): Promise<KadoaStream> {
  const log: { cursor: string; text: string }[] = [];
  const subscribed = new Set<WebSocket>();
  const subscriptions: KadoaStream['subscriptions'] = [];
  const acks: string[] = [];
  const http = createServer((request, response) => {
    if (request.url !== '/api/v1/events/ack') return void response.writeHead(404).end();
    json(request).then(
      (body) => response.end(void acks.push((body as { id: string }).id)),
      () => response.destroy(),
    );
  });
  const server = new WebSocketServer({
    server: http,
    verifyClient: ({ req }: { req: { url?: string } }) =>
      isValidToken(new URL(req.url ?? '', 'ws://stream').searchParams.get('access_token') ?? ''),
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');

  server.on('connection', (socket) => {
    socket.on('error', () => {}).on('close', () => subscribed.delete(socket));
    socket.once('message', (data: Buffer) => {
      const subscription = JSON.parse(data.toString()) as KadoaStream['subscriptions'][number];
      subscriptions.push(subscription);
      subscribed.add(socket);
      // Whether a replay includes the event at the cursor is not documented. This one does.
      const from = log.findIndex(({ cursor }) => cursor === subscription.lastCursor);
      if (from >= 0) for (const { text } of log.slice(from)) socket.send(text);
    });
  });
  const broadcast = (text: string) => subscribed.forEach((socket) => socket.send(text));
  const heartbeats = setInterval(
    () => broadcast(JSON.stringify({ type: 'heartbeat', timestamp: Date.now() })),
    heartbeatMs,
  );

  return {
    url: `ws://127.0.0.1:${(http.address() as AddressInfo).port}`,
    subscriptions,
    acks,
    openSockets: () => server.clients.size,
    emit(type, payload, envelope = 'current') {
      const [id, cursor] = [randomUUID(), `${1700 + log.length}-0`];
      const shapes = {
        current: { eventType: type, message: payload, timestamp: new Date().toISOString() },
        sdk: { type, message: payload, timestamp: Date.now() },
        older: { type, data: payload, timestamp: Date.now() },
      };
      const text = JSON.stringify({ id, ...shapes[envelope], _cursor: cursor });
      log.push({ cursor, text });
      broadcast(text);
      return { id, cursor };
    },
    drain: () =>
      broadcast(
        JSON.stringify({
          type: 'control.draining',
          connectionId: randomUUID(),
          retryAfterMs: 50,
          resumeSupported: true,
        }),
      ),
    closeAll: () => server.clients.forEach((socket) => socket.close(1001, 'Server shutting down')),
    goSilent: () => subscribed.clear(),
    async close() {
      clearInterval(heartbeats);
      server.clients.forEach((socket) => socket.terminate());
      http.close().closeAllConnections();
      await once(http, 'close');
    },
  };
}
