import { WorkflowExecutionAlreadyStartedError, type Client } from '@temporalio/client';
import { TASK_QUEUE } from '../workflows/messages/queues.js';

/**
 * Starts the workflow of each entity that Postgres knows and Temporal does not run, as after a termination
 * or the loss of Temporal's database. The workflow's one argument is the entity's id. Returns how many.
 */
export async function restartLost(
  temporal: Client,
  workflowType: string,
  workflowIdOf: (id: string) => string,
  ids: readonly string[],
): Promise<number> {
  if (ids.length === 0) return 0;
  const running = new Set<string>();
  const query = `WorkflowType = '${workflowType}' AND ExecutionStatus = 'Running'`;
  for await (const { workflowId } of temporal.workflow.list({ query })) running.add(workflowId);

  let restarted = 0;
  for (const id of ids) {
    const workflowId = workflowIdOf(id);
    if (running.has(workflowId)) continue;
    try {
      await temporal.workflow.start(workflowType, { workflowId, taskQueue: TASK_QUEUE, args: [id] });
      restarted++;
    } catch (error) {
      // The listing lags behind starts.
      if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
    }
  }
  return restarted;
}
