import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { SECOND } from '../../core/duration.js';
import { readLogBounds } from '../../store/events.js';
import type { ServerDependencies } from '../dependencies.js';
import { Hub } from './hub.js';
import { openSession } from './session.js';
import { isValidToken } from './tokens.js';

const GOING_AWAY = 1001;

export class SocketServer {
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: 4096 });
  private readonly hub: Hub;
  private isDraining = false;

  constructor(private readonly deps: ServerDependencies) {
    this.hub = new Hub(deps.db, deps.news, (error) =>
      deps.log.warn({ err: error }, 'Cannot read the event log'),
    );
  }

  /** A bad token is refused here: if the socket opened first, Kadoa's clients would reconnect for ever. */
  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    stream.on('error', () => {});
    const url = URL.parse(request.url ?? '', 'ws://server');
    if (!url || !/^\/realtime\/?$/.test(url.pathname))
      return refuse(stream, 404, 'The WebSocket is at /realtime.');
    if (!(await isValidToken(this.deps.vault, url.searchParams.get('access_token') ?? '')))
      return refuse(
        stream,
        401,
        'access_token is missing, wrong or expired. Get one from POST /v4/oauth2/token.',
      );
    const bounds = await readLogBounds(this.deps.db).catch(() => undefined);
    if (!bounds || this.isDraining)
      return refuse(stream, 503, 'This server cannot take connections now. Try again.');
    this.sockets.handleUpgrade(request, stream, head, (socket) => openSession(socket, this.hub, bounds));
  }

  /** Tells clients to move to another server, keeps delivering while they do, then closes. */
  async drain(): Promise<void> {
    this.isDraining = true;
    const graceMs = this.deps.drainGraceMs;
    const deadlineAt = new Date(Date.now() + graceMs).toISOString();
    for (const socket of this.sockets.clients) {
      // Spread out, so that they do not all arrive at the other servers at once.
      const retryAfterMs = Math.round((Math.random() * graceMs) / 4);
      socket.send(
        JSON.stringify({
          type: 'control.draining',
          connectionId: randomUUID(),
          retryAfterMs,
          deadlineAt,
          resumeSupported: true,
        }),
      );
    }
    await this.endAllAfter(graceMs, (socket) => socket.close(GOING_AWAY, 'Server shutting down'));
    await this.endAllAfter(SECOND, (socket) => socket.terminate());
    await this.hub.stop();
  }

  /** Returns early if they all leave by themselves. */
  private async endAllAfter(ms: number, end: (socket: WebSocket) => void): Promise<void> {
    const signal = AbortSignal.timeout(ms);
    for (const socket of this.sockets.clients) await once(socket, 'close', { signal }).catch(() => {});
    this.sockets.clients.forEach(end);
  }
}

function refuse(stream: Duplex, status: number, error: string): void {
  const body = JSON.stringify({ error });
  const headers = `Connection: close\r\nContent-Type: application/json\r\nContent-Length: ${body.length}`;
  stream.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`, () =>
    stream.destroy(),
  );
}
