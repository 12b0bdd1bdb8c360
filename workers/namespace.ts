import { setTimeout as sleep } from 'node:timers/promises';
import { ScheduleAlreadyRunning, type Client } from '@temporalio/client';
import { ensureSearchAttributes } from '../client/search-attributes.js';
import { causeOf, isInvalidArgument, promptly } from '../client/temporal.js';
import { MINUTE, SECOND } from '../core/duration.js';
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

/** A production server refuses new search attributes until its caches have them, which takes about ten seconds. */
export async function prepareNamespace(temporal: Client): Promise<void> {
  await assertNamespace(temporal);
  await ensureSearchAttributes(temporal);
  const giveUpAt = Date.now() + MINUTE;
  for (;;) {
    try {
      return await ensureHousekeeping(temporal);
    } catch (error) {
      if (!isInvalidArgument(error) || Date.now() > giveUpAt) throw error;
    }
    await sleep(SECOND);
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
