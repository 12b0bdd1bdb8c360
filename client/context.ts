import type { Client } from '@temporalio/client';
import type { Database } from '../store/database.js';
import type { WorkflowSignaller } from './workflow-signaller.js';

/** What every part of the client works with. */
export interface ClientContext {
  db: Database;
  temporal: Client;
  signaller: WorkflowSignaller;
}
