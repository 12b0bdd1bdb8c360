import { continueAsNew, proxyActivities, setCurrentDetails, setHandler } from '@temporalio/workflow';
import type { Activities } from '../activities/index.js';
import { historyIsFull, waitFor } from './long-running.js';
import { wakeSignal } from './messages/endpoint.js';
import { DELIVERY_QUEUE } from './messages/queues.js';

const { drainEndpoint } = proxyActivities<Activities>({
  taskQueue: DELIVERY_QUEUE,
  startToCloseTimeout: '10 minutes',
  heartbeatTimeout: '15 seconds',
  // A receiver's faults are results, and their retries are this workflow's timers.
  retry: { initialInterval: '250 ms', maximumInterval: '30 seconds' },
});

/** Lives as long as its endpoint. Its cursor and its failures are in Postgres, so it carries no state. */
export async function endpointWorkflow(endpointId: string): Promise<void> {
  let isWoken = false;
  setHandler(wakeSignal, () => void (isWoken = true));

  for (;;) {
    isWoken = false;
    setCurrentDetails('Delivering');
    const step = await drainEndpoint({ endpointId, now: Date.now() });
    if (step === 'removed') return;
    await waitFor({ at: step.wakeAt, why: step.why }, () => isWoken);
    if (historyIsFull(step.historyLimit)) await continueAsNew<typeof endpointWorkflow>(endpointId);
  }
}
