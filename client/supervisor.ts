import { forwardStoredRequests, restartLostIntegrations } from './integration-signals.js';
import type { Syncline } from './syncline.js';

/** The chores of housekeeping that talk to Temporal. */
export function supervisorOf({ context, integrations }: Syncline) {
  return {
    restartLostWorkflows: () => restartLostIntegrations(context),
    forwardStoredRequests: () => forwardStoredRequests(context),
    async removeIntegration(id: string): Promise<void> {
      await integrations.remove(id, { waitMs: 0 });
    },
  };
}
