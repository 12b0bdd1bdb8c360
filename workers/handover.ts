import { WorkflowNotFoundError, type WorkflowExecutionInfo } from '@temporalio/client';
import type { ClientContext } from '../client/context.js';
import { WORKFLOW_KINDS, type WorkflowKind } from '../core/wakeups.js';
import { storeWakeup } from '../store/wakeups.js';
import { EARLIER_QUEUES } from '../workflows/messages/queues.js';
import { workflowTypeOf } from '../workflows/messages/workflows.js';

/** Temporal's `PENDING_ACTIVITY_STATE_STARTED`. */
const STARTED = 2;

/**
 * Ends each workflow that an earlier release started, and starts it again on this code. Nothing is lost, since all of
 * its state is in Postgres. Returns how many are left for later, because an earlier worker is sending them right now.
 */
export async function handOverWorkflows(context: ClientContext): Promise<number> {
  const queues = EARLIER_QUEUES.map((queue) => `'${queue}'`).join();
  const query = `TaskQueue IN (${queues}) AND ExecutionStatus = 'Running'`;
  const running: WorkflowExecutionInfo[] = [];
  for await (const workflow of context.temporal.workflow.list({ query })) running.push(workflow);

  // In the order of WORKFLOW_KINDS, so that sends and deliveries do not wait for thousands of integrations.
  const rankOf = ({ type }: WorkflowExecutionInfo) =>
    WORKFLOW_KINDS.findIndex((kind) => workflowTypeOf(kind) === type);
  let left = 0;
  for (const workflow of running.sort((a, b) => rankOf(a) - rankOf(b)))
    if (!(await handOver(context, workflow, WORKFLOW_KINDS[rankOf(workflow)]))) left++;
  return left;
}

/** `kind` is undefined for housekeeping, which its Schedule starts again. */
async function handOver(
  { db, temporal, signaller }: ClientContext,
  { workflowId, runId }: WorkflowExecutionInfo,
  kind: WorkflowKind | undefined,
): Promise<boolean> {
  const handle = temporal.workflow.getHandle(workflowId, runId);
  const ref = kind && { kind, id: workflowId.replace(`${kind}:`, '') };
  try {
    if (kind === 'write' || kind === 'application') {
      const { raw } = await handle.describe();
      if (raw.pendingActivities?.some(({ state }) => Number(state) === STARTED)) return false;
    }
    // Stored first, so that housekeeping starts the successor if this process dies.
    if (ref) await storeWakeup(db, ref, 'command');
    await handle.terminate('Handed over to a newer release of Syncline');
  } catch (error) {
    // It has ended since the listing, or another worker has handed it over.
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  }
  if (ref) await signaller.signalNow(ref);
  return true;
}
