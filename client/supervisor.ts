import { findAllEndpointIds } from '../store/delivery/endpoints.js';
import { findAllIntegrationIds } from '../store/housekeeping/oversight.js';
import { findPendingWriteIds } from '../store/writes/writes.js';
import { ENDPOINT_WORKFLOW, endpointWorkflowId } from '../workflows/messages/endpoint.js';
import { INTEGRATION_WORKFLOW, integrationWorkflowId } from '../workflows/messages/integration.js';
import { WRITE_WORKFLOW, writeWorkflowId } from '../workflows/messages/write.js';
import { forwardStoredRequests } from './integration-signals.js';
import { restartLost } from './lost-workflows.js';
import type { Syncline } from './syncline.js';

/** Everything in Postgres that should have a running workflow. */
const ENTITIES = [
  { type: INTEGRATION_WORKFLOW, workflowIdOf: integrationWorkflowId, findIds: findAllIntegrationIds },
  { type: ENDPOINT_WORKFLOW, workflowIdOf: endpointWorkflowId, findIds: findAllEndpointIds },
  { type: WRITE_WORKFLOW, workflowIdOf: writeWorkflowId, findIds: findPendingWriteIds },
];

/** The chores of housekeeping that talk to Temporal. */
export function supervisorOf({ context, integrations, aiApply }: Syncline) {
  return {
    async restartLostWorkflows(): Promise<number> {
      let restarted = await aiApply.restartLostWorkflows();
      for (const { type, workflowIdOf, findIds } of ENTITIES)
        restarted += await restartLost(context.temporal, type, workflowIdOf, await findIds(context.db));
      return restarted;
    },
    forwardStoredRequests: () => forwardStoredRequests(context),
    async removeIntegration(id: string): Promise<void> {
      await integrations.remove(id, { waitMs: 0 });
    },
  };
}
