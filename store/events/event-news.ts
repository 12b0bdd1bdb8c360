import type pg from 'pg';
import { directClient, type Database } from '../database.js';
import { numberStragglers } from './events.js';

/** Also the longest that an event waits while notifications fail, as behind a transaction pooler with no direct URL. */
const TICK_MS = 1000;

/** Says when the event log may have grown. Followers read the log themselves, so a missed notification loses nothing. */
export class EventNews {
  private readonly followers = new Set<() => void>();
  private connection?: pg.Client;
  private timer?: NodeJS.Timeout;

  constructor(private readonly db: Database) {}

  /** Returns the function that ends it. */
  follow(follower: () => void): () => void {
    this.followers.add(follower);
    if (!this.timer) {
      this.timer = setInterval(() => this.tick(), TICK_MS);
      this.tick();
    }
    return () => this.followers.delete(follower);
  }

  /** Resolves at the next news or tick. */
  next(): Promise<void> {
    return new Promise((resolve) => {
      const unfollow = this.follow(() => {
        // The first call may come before `follow` has returned.
        queueMicrotask(() => unfollow());
        resolve();
      });
    });
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.connection?.end();
  }

  private tick(): void {
    this.connection ??= this.listen();
    // A process may have died just after its commit.
    numberStragglers(this.db);
    this.tell();
  }

  private tell(): void {
    for (const follower of this.followers) follower();
  }

  private listen(): pg.Client {
    const connection = directClient(this.db, 'syncline-listen');
    const drop = () => {
      if (this.connection === connection) this.connection = undefined;
      connection.end().catch(() => {});
    };
    connection.on('error', drop).on('notification', () => this.tell());
    connection
      .connect()
      .then(() => connection.query('listen syncline_events'))
      .catch(drop);
    return connection;
  }
}
