import { continueAsNew } from '@temporalio/workflow';
import { about, deliveries } from './activities.js';
import { historyIsFull, Lifecycle, showInSearch } from './lifecycle.js';

/** Lives as long as its endpoint. Its cursor and its failures are in Postgres, so it carries no state. */
export async function endpointWorkflow(id: string): Promise<void> {
  const life = new Lifecycle();
  for (;;) {
    const endpoint = await life.runActivity('Delivering', () => deliveries.drainEndpoint(about(id)));
    if (endpoint === 'removed') return;
    showInSearch({ state: endpoint.state });
    await life.waitFor(endpoint.waitsFor, endpoint.until);
    if (historyIsFull(endpoint.historyLimit)) await continueAsNew<typeof endpointWorkflow>(id);
  }
}
