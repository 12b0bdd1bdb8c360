import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { WebSocket } from 'ws';
import { backoffMs } from '../../core/backoff.js';
import { SECOND } from '../../core/duration.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { Dispatcher } from './dispatcher.js';
import { readFrame, type RealtimeEvent } from './protocol.js';
import { acknowledge, dial, type RealtimeServer } from './transport.js';

const RECONNECT_BACKOFF = { firstMs: SECOND / 2, maxMs: 30 * SECOND };
/** With this many frames waiting for slow listeners, the socket is no longer read. */
const BACKLOG_LIMIT = 100;

export interface RealtimeOptions extends RealtimeServer {
  /** Resume after this cursor. Without one the stream starts now; `'0'` starts at the log's beginning. */
  cursor?: string;
  /** Whether changes are to the provider's own records, which is the default, or to the unified ones. */
  view?: ChangeView;
  /** A socket that is silent for this long counts as dead. Default: 35 s. */
  heartbeatTimeoutMs?: number;
}

/** A client for Syncline's WebSocket, and for Kadoa's. It reconnects until it is closed. */
export class Realtime {
  private readonly dispatcher: Dispatcher;
  private readonly connectionListeners = new Set<(connected: boolean) => void>();
  /** Two while a draining socket overlaps its successor. */
  private readonly sockets = new Set<WebSocket>();
  private readonly closing = new AbortController();
  private failures = 0;

  constructor(private readonly options: RealtimeOptions) {
    this.dispatcher = new Dispatcher(options.cursor);
  }

  /** Of the last event that the listeners have finished with. */
  get cursor(): string | undefined {
    return this.dispatcher.cursor;
  }

  /** An async listener is awaited before the next event. Each `on…` returns the function that removes the listener. */
  onEvent(listener: (event: RealtimeEvent) => unknown): () => void {
    return subscribe(this.dispatcher.eventListeners, listener);
  }

  /** Called once the listeners are done with an event: the moment to persist the cursor. */
  onCursor(listener: (cursor: string) => unknown): () => void {
    return subscribe(this.dispatcher.cursorListeners, listener);
  }

  /** Silent through a drain, as long as the new socket opens before the old one closes. */
  onConnection(listener: (connected: boolean) => void): () => void {
    return subscribe(this.connectionListeners, listener);
  }

  onError(listener: (error: Error) => void): () => void {
    return subscribe(this.dispatcher.errorListeners, listener);
  }

  /** Rejects if this first connection fails. Later failures go to `onError` and are retried. */
  async connect(): Promise<void> {
    const { socket, channel } = await dial(this.options);
    socket.on('error', () => {});
    // Attached before the socket opens, because frames can arrive with the handshake.
    socket.once('open', () => this.adopt(socket, channel));
    await once(socket, 'open');
  }

  /** Like `connect`, but a first failure is retried too. */
  start(): void {
    void this.reconnect(0);
  }

  /** Resolves once the listeners are done with what had arrived. */
  async close(): Promise<void> {
    this.closing.abort();
    for (const socket of this.sockets) socket.terminate();
    await this.dispatcher.idle;
  }

  private adopt(socket: WebSocket, channel: string): void {
    const { dispatcher, closing } = this;
    if (closing.signal.aborted) return socket.terminate();
    const predecessors = [...this.sockets];
    this.sockets.add(socket);
    socket.send(
      JSON.stringify({
        action: 'subscribe',
        channel,
        view: this.options.view,
        lastCursor: dispatcher.receivedCursor,
      }),
    );
    if (predecessors.length === 0) this.announce(true);

    let isReplaced = false;
    const replace = (afterMs: number) => {
      if (!isReplaced) void this.reconnect(afterMs);
      isReplaced = true;
    };
    const watchdog = setTimeout(
      () => {
        if (socket.isPaused) return void watchdog.refresh();
        dispatcher.report(new Error('The server has gone silent. Reconnecting.'));
        socket.terminate();
      },
      this.options.heartbeatTimeoutMs ?? 35 * SECOND,
    );

    socket.once('message', () => {
      this.failures = 0;
      for (const predecessor of predecessors) predecessor.close();
    });
    socket.on('message', (data: Buffer) => {
      watchdog.refresh();
      const frame = readFrame(data.toString());
      if (!frame || closing.signal.aborted) return;
      if (frame.type === 'control.draining') return replace(frame.retryAfterMs ?? SECOND);
      if (frame.id) acknowledge(this.options, frame.id);
      dispatcher.push(frame);
      if (dispatcher.backlog < BACKLOG_LIMIT || socket.isPaused) return;
      socket.pause();
      void dispatcher.idle.then(() => socket.resume());
    });
    socket.on('close', () => {
      clearTimeout(watchdog);
      this.sockets.delete(socket);
      if (this.sockets.size === 0) this.announce(false);
      if (!isReplaced) replace(backoffMs(++this.failures, RECONNECT_BACKOFF));
    });
  }

  private async reconnect(afterMs: number): Promise<void> {
    const { signal } = this.closing;
    for (let waitMs = afterMs; !signal.aborted; waitMs = backoffMs(++this.failures, RECONNECT_BACKOFF)) {
      try {
        await sleep(waitMs, undefined, { signal });
        return await this.connect();
      } catch (error) {
        if (!signal.aborted) this.dispatcher.report(error);
      }
    }
  }

  private announce(connected: boolean): void {
    for (const listener of this.connectionListeners) listener(connected);
  }
}

function subscribe<T>(listeners: Set<T>, listener: T): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
