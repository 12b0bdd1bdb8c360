import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { STATUS_CODES, type IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { SECOND } from '../../core/duration.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { readLogBounds } from '../../store/events/events.js';
import { callerById, subjectOf, type Caller } from '../access/callers.js';
import { keyIdOfToken } from '../access/tokens.js';
import type { ServerDependencies } from '../dependencies.js';
import { Hub } from './hub.js';
import { openSession, POLICY_VIOLATION } from './session.js';

const GOING_AWAY = 1001;

export class SocketServer {
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: 4096 });
  private readonly hubs: Record<ChangeView, Hub>;
  private readonly callers = new WeakMap<WebSocket, Caller>();
  // If Postgres is away, the next round checks again.
  private readonly keyChecks = setInterval(() => void this.dropRevoked().catch(() => {}), 5 * SECOND);
  private isDraining = false;

  constructor(private readonly deps: ServerDependencies) {
    const hubOf = (view: ChangeView) =>
      new Hub(deps.db, deps.news, view, (error) =>
        deps.log.warn({ err: error }, 'Cannot read the event log'),
      );
    this.hubs = { raw: hubOf('raw'), unified: hubOf('unified') };
  }

  /** A bad token is refused here: if the socket opened first, Kadoa's clients would reconnect for ever. */
  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    stream.on('error', () => {});
    const url = URL.parse(request.url ?? '', 'ws://server');
    if (!url || !/^\/realtime\/?$/.test(url.pathname))
      return refuse(stream, 404, 'The WebSocket is at /realtime.');
    try {
      const keyId = await keyIdOfToken(this.deps.vault, url.searchParams.get('access_token') ?? '');
      const caller = await callerById(this.deps, keyId);
      if (!caller)
        return refuse(
          stream,
          401,
          'access_token is missing, wrong or expired. Get one from POST /v4/oauth2/token.',
        );
      const bounds = await readLogBounds(this.deps.db);
      if (this.isDraining) return refuse(stream, 503, 'This server is shutting down. Try again.');
      this.sockets.handleUpgrade(request, stream, head, (socket) => {
        this.callers.set(socket, caller);
        openSession(socket, this.hubs, bounds, caller);
      });
    } catch {
      refuse(stream, 503, 'Postgres is unavailable. Try again shortly.');
    }
  }

  /** Tells clients to move to another server, keeps delivering while they do, then closes. */
  async drain(): Promise<void> {
    this.isDraining = true;
    clearInterval(this.keyChecks);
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
    await Promise.all(Object.values(this.hubs).map((hub) => hub.stop()));
  }

  private async dropRevoked(): Promise<void> {
    const sockets = [...this.sockets.clients];
    for (const subject of new Set(
      sockets.flatMap((socket) => this.callers.get(socket) ?? []).map(subjectOf),
    )) {
      const caller = await callerById(this.deps, subject);
      for (const socket of sockets) {
        const opener = this.callers.get(socket);
        if (!opener || subjectOf(opener) !== subject) continue;
        if (!caller) socket.close(POLICY_VIOLATION, 'The API key is revoked');
        else if (String(caller.integrations) !== String(opener.integrations))
          socket.close(GOING_AWAY, "The key's integrations have changed");
      }
    }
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
