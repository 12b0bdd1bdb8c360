import { CursorExpiredError, type Frame, type RealtimeEvent } from './protocol.js';

const IDS_REMEMBERED = 10_000;

/** Hands frames to the caller's listeners one at a time, each event once, and moves the cursor behind them. */
export class Dispatcher {
  readonly eventListeners = new Set<(event: RealtimeEvent) => unknown>();
  readonly cursorListeners = new Set<(cursor: string) => unknown>();
  readonly errorListeners = new Set<(error: Error) => void>();
  /** Of the last frame that came in. A new socket resumes here. */
  receivedCursor?: string;
  /** Frames that the listeners have yet to finish with. */
  backlog = 0;
  idle: Promise<void> = Promise.resolve();
  private readonly seen = new Set<string>();

  /** `cursor` is of the last frame that the listeners have finished with. */
  constructor(public cursor: string | undefined) {
    this.receivedCursor = cursor;
  }

  push(frame: Frame): void {
    if (frame.id !== undefined && !this.remember(frame.id)) return;
    this.receivedCursor = frame._cursor ?? this.receivedCursor;
    this.backlog++;
    this.idle = this.idle.then(() => this.dispatch(frame)).finally(() => this.backlog--);
  }

  report(error: unknown): void {
    for (const listener of this.errorListeners)
      listener(error instanceof Error ? error : new Error(String(error)));
  }

  private async dispatch(frame: Frame): Promise<void> {
    if (frame.type === 'control.cursor_expired') this.report(new CursorExpiredError(String(frame.message)));
    else if (frame.type !== 'heartbeat') await this.tell(this.eventListeners, frame as RealtimeEvent);
    if (frame._cursor === undefined || frame._cursor === this.cursor) return;
    this.cursor = frame._cursor;
    await this.tell(this.cursorListeners, frame._cursor);
  }

  private async tell<T>(listeners: Set<(value: T) => unknown>, value: T): Promise<void> {
    for (const listener of listeners) {
      try {
        await listener(value);
      } catch (error) {
        this.report(error);
      }
    }
  }

  /** False for an id seen before. */
  private remember(id: string): boolean {
    if (this.seen.has(id)) return false;
    this.seen.add(id);
    const [oldest = id] = this.seen;
    if (this.seen.size > IDS_REMEMBERED) this.seen.delete(oldest);
    return true;
  }
}
