import { coalesce, type Coalesced } from '../../core/coalesce.js';
import { EVENTS_MISSED } from '../../core/events.js';
import type { ChangeView } from '../../core/unified/lists.js';
import type { Database } from '../../store/database.js';
import type { EventNews } from '../../store/events/event-news.js';
import { EVENT_BATCH, readEvents, readLogBounds } from '../../store/events/events.js';
import { toFrame, type Subscriber } from './subscriber.js';

/**
 * Sends one view of the log to this process's sockets. Those at its end share one read and one encoding of each event.
 * One that is behind, by its cursor or by reading slowly, reads the log by itself until it has caught up.
 */
export class Hub {
  private readonly live = new Set<Subscriber>();
  private readonly tail: Coalesced;
  private readonly unfollow: () => void;

  constructor(
    private readonly db: Database,
    private readonly news: EventNews,
    private readonly view: ChangeView,
    private readonly onError: (error: unknown) => void,
  ) {
    this.tail = coalesce(() => this.broadcast(), onError);
    this.unfollow = news.follow(this.tail.poke);
  }

  add(subscriber: Subscriber): void {
    subscriber.socket.once('close', () => this.live.delete(subscriber));
    void this.catchUp(subscriber);
  }

  async stop(): Promise<void> {
    this.unfollow();
    await this.tail.idle();
  }

  private async catchUp(subscriber: Subscriber): Promise<void> {
    for (let isAtEnd = false; !isAtEnd;) {
      await subscriber.drained();
      if (!subscriber.isOpen) return;
      try {
        const events = await readEvents(this.db, subscriber.cursor, { view: this.view });
        // Retention may pass a slow reader while it is connected.
        const { erasedThrough } = await readLogBounds(this.db);
        if (subscriber.cursor < erasedThrough) subscriber.skipTo(erasedThrough, EVENTS_MISSED);
        isAtEnd = subscriber.take(events.map(toFrame)) && events.length < EVENT_BATCH;
      } catch (error) {
        this.onError(error);
        await this.news.next();
      }
    }
    if (subscriber.isOpen) this.live.add(subscriber);
    this.tail.poke();
  }

  private async broadcast(): Promise<void> {
    // Those who join during the read may be further back than where it starts.
    const audience = [...this.live];
    if (audience.length === 0) return;
    const events = await readEvents(
      this.db,
      audience.reduce((least, { cursor }) => Math.min(least, cursor), Infinity),
      { view: this.view },
    );
    const frames = events.map(toFrame);
    for (const subscriber of audience) {
      if (subscriber.take(frames)) continue;
      this.live.delete(subscriber);
      void this.catchUp(subscriber);
    }
    if (events.length === EVENT_BATCH) this.tail.poke();
  }
}
