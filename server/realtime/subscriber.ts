import { WebSocket } from 'ws';
import { reaches, type Rights } from '../../core/api-keys.js';
import { MINUTE } from '../../core/duration.js';
import { integrationIdOf, isEmptyChange, messageOfEvent, type LoggedEvent } from '../../core/events.js';
import { stringifyJson } from '../../core/json.js';

/** Past this, a reader gets nothing more until it has read what it has. */
const BUFFER_LIMIT = 2 ** 20;
const STUCK_AFTER_MS = MINUTE;

export interface Frame {
  seq: number;
  integrationId?: string;
  /** Absent for an event that is not delivered. The cursor still passes it. */
  bytes?: Buffer;
}

/** Kadoa's docs name the type `eventType` and its SDKs `type`, so both are sent. */
export function toFrame(event: LoggedEvent): Frame {
  const { id, seq, type, createdAt } = event;
  if (isEmptyChange(event)) return { seq };
  const frame = {
    id,
    type,
    eventType: type,
    timestamp: createdAt,
    message: messageOfEvent(event),
    _cursor: String(seq),
  };
  return { seq, integrationId: integrationIdOf(event), bytes: Buffer.from(stringifyJson(frame)) };
}

/** One socket, and how far in the log it has been sent. */
export class Subscriber {
  private lastWrite: Promise<unknown> = Promise.resolve();

  constructor(
    readonly socket: WebSocket,
    public cursor: number,
    private readonly rights: Rights,
  ) {}

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  /** Sends the frames past its cursor. False if its buffer filled up first. */
  take(frames: readonly Frame[]): boolean {
    for (const { seq, integrationId, bytes } of frames) {
      if (seq <= this.cursor) continue;
      if (this.socket.bufferedAmount > BUFFER_LIMIT) return false;
      if (bytes && reaches(this.rights, integrationId))
        this.lastWrite = new Promise((resolve) => this.socket.send(bytes, { binary: false }, resolve));
      this.cursor = seq;
    }
    return true;
  }

  /** Resolves when its buffer is empty. A reader that takes too long is dropped, and can resume by its cursor. */
  async drained(): Promise<void> {
    const timer = setTimeout(() => this.socket.terminate(), STUCK_AFTER_MS);
    await this.lastWrite;
    clearTimeout(timer);
  }

  /** Tells the reader that it has missed events. */
  skipTo(cursor: number, message: string): void {
    this.cursor = cursor;
    this.sendControl({ type: 'control.cursor_expired', message, _cursor: String(cursor) });
  }

  sendControl(frame: { type: string; [field: string]: unknown }): void {
    this.socket.send(JSON.stringify(frame));
  }

  /** Its cursor lets a client resume even if no event has come yet. Kadoa's clients ignore it. */
  sendHeartbeat(): void {
    this.sendControl({ type: 'heartbeat', timestamp: Date.now(), _cursor: String(this.cursor) });
  }
}
