import { findUnsignalledIntegrations, markSignalled, readUnsignalled } from '../store/sync/requests.js';
import {
  INTEGRATION_WORKFLOW,
  integrationWorkflowId,
  SIGNAL_FOR,
} from '../workflows/messages/integration.js';
import type { ClientContext } from './context.js';
import { signalWithStart } from './temporal.js';

/** Sends one signal for each kind of request that an integration's workflow has not heard of. */
export async function signalRequests({ db, temporal }: ClientContext, id: string): Promise<void> {
  const requests = await readUnsignalled(db, id);
  if (requests.length === 0) return;
  for (const signal of new Set(requests.map(({ kind }) => SIGNAL_FOR[kind])))
    await signalWithStart(temporal, INTEGRATION_WORKFLOW, integrationWorkflowId(id), id, signal);
  await markSignalled(
    db,
    requests.map((request) => request.id),
  );
}

export async function forwardStoredRequests(context: ClientContext): Promise<number> {
  const ids = await findUnsignalledIntegrations(context.db);
  for (const id of ids) await signalRequests(context, id);
  return ids.length;
}
