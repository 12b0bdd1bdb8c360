import { proxyActivities } from '@temporalio/workflow';
import type { Activities } from '../activities/index.js';

const activities = proxyActivities<Activities>({
  startToCloseTimeout: '30 minutes',
  heartbeatTimeout: '15 seconds',
  // The Schedule brings the next try.
  retry: { maximumAttempts: 2 },
});

/** Mends what crashes and outages leave behind. No chore depends on another's success. */
export async function housekeepingWorkflow() {
  const chores = [
    activities.restartLostWorkflows(),
    activities.forwardStoredRequests(),
    activities.reportStalledIntegrations(),
    activities.applyRetention(),
  ] as const;
  await Promise.allSettled(chores);
  const [restarted, forwarded, stalled, erased] = await Promise.all(chores);
  return { restarted, forwarded, stalled, erased };
}
