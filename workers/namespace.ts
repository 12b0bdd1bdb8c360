import { ScheduleAlreadyRunning, type Client } from '@temporalio/client';
import { causeOf, promptly } from '../client/temporal.js';
import { InputError } from '../core/errors.js';
import { SHARED_LABELS } from '../core/wakeups.js';
import { EARLIER_QUEUES, TASK_QUEUE } from '../workflows/messages/queues.js';
import { searchAttributesOf } from '../workflows/messages/search-attributes.js';

export const HOUSEKEEPING_SCHEDULE = 'syncline-housekeeping';

export async function assertNamespace(temporal: Client): Promise<void> {
  const { namespace } = temporal.options;
  try {
    await promptly(temporal, () => temporal.workflowService.describeNamespace({ namespace }));
  } catch (error) {
    throw new InputError(
      `Cannot use the Temporal namespace "${namespace}": ${causeOf(error)}. ` +
        'Check TEMPORAL_ADDRESS, TEMPORAL_NAMESPACE, the TLS and API key settings, and that the server is running.',
    );
  }
}

/** Creates the Schedule, or moves that of an earlier release to this one's queue. */
export async function ensureHousekeeping(temporal: Client): Promise<void> {
  const action = {
    type: 'startWorkflow',
    workflowType: 'housekeepingWorkflow',
    workflowId: 'housekeeping',
    taskQueue: TASK_QUEUE,
    typedSearchAttributes: searchAttributesOf(SHARED_LABELS),
  } as const;
  try {
    await promptly(temporal, () =>
      temporal.schedule.create({
        scheduleId: HOUSEKEEPING_SCHEDULE,
        spec: { intervals: [{ every: '1 minute' }] },
        policies: { overlap: 'SKIP', catchupWindow: '1 minute' },
        action,
        state: { triggerImmediately: true },
      }),
    );
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
    const schedule = temporal.schedule.getHandle(HOUSEKEEPING_SCHEDULE);
    const current = await promptly(temporal, () => schedule.describe());
    if (EARLIER_QUEUES.includes(current.action.taskQueue))
      await promptly(temporal, () => schedule.update((previous) => ({ ...previous, action })));
  }
}
