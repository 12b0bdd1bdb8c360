import { WorkflowExecutionAlreadyStartedError } from '@temporalio/common';
import { startChild } from '@temporalio/workflow';
import { SHARED_LABELS } from '../core/wakeups.js';
import { bulkChores, chores } from './activities.js';
import { searchAttributesOf } from './messages/search-attributes.js';

/** Each minute, mends what crashes and outages leave behind. No chore depends on another's success. */
export async function housekeepingWorkflow() {
  const work = [
    chores.restartLostWorkflows(),
    chores.repeatWakeups(),
    chores.reportStalledIntegrations(),
    startRetention(),
  ] as const;
  await Promise.allSettled(work);
  const [restarted, forwarded, stalled] = await Promise.all(work);
  return { restarted, forwarded, stalled };
}

/** Retention can take long, and the Schedule starts no housekeeping while the last one runs. So it is not waited for. */
async function startRetention(): Promise<void> {
  try {
    await startChild(retentionWorkflow, {
      workflowId: 'retention',
      parentClosePolicy: 'ABANDON',
      typedSearchAttributes: searchAttributesOf(SHARED_LABELS),
    });
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
  }
}

/** Erases what is past its retention period. Returns how much. */
export function retentionWorkflow() {
  return bulkChores.applyRetention();
}
