import type { Client } from '@temporalio/client';
import type { Database } from '../store/database.js';

/** What every part of the client works with. */
export interface ClientContext {
  db: Database;
  temporal: Client;
  /** Hears of background failures. They are retried, so it need only log. */
  onError: (error: unknown) => void;
}
