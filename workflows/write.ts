import { getExternalWorkflowHandle, proxyActivities, setHandler } from '@temporalio/workflow';
import type { Activities } from '../activities/index.js';
import { waitFor } from './long-running.js';
import { changedSignal } from './messages/apply.js';
import { dataChangedSignal, integrationWorkflowId } from './messages/integration.js';

const { performWrite } = proxyActivities<Activities>({
  startToCloseTimeout: '30 minutes',
  heartbeatTimeout: '15 seconds',
  // These retries are for our own crashes and outages. The journal keeps them from sending anything twice.
  retry: { initialInterval: '250 ms', maximumInterval: '30 seconds' },
});

/** Makes one change at a provider, then has the integration fetch it. */
export async function writeWorkflow(writeId: string): Promise<void> {
  let hasChanged = false;
  setHandler(changedSignal, () => void (hasChanged = true));

  for (;;) {
    hasChanged = false;
    const step = await performWrite({ writeId, now: Date.now() });
    if ('wake' in step) {
      await waitFor(step.wake, () => hasChanged);
      continue;
    }
    if (step.integrationToWake) await wakeIntegration(step.integrationToWake);
    // An operator may have asked for a retry meanwhile.
    if (!hasChanged) return;
  }
}

async function wakeIntegration(id: string): Promise<void> {
  // If that workflow is lost, housekeeping starts it, and it finds the request in Postgres.
  await getExternalWorkflowHandle(integrationWorkflowId(id))
    .signal(dataChangedSignal)
    .catch(() => {});
}
