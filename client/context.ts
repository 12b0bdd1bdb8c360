import type { Client } from '@temporalio/client';
import type { Database } from '../store/database.js';
import type { Doorbell } from './doorbell.js';

/** What every part of the client works with. */
export interface ClientContext {
  db: Database;
  temporal: Client;
  doorbell: Doorbell;
}
