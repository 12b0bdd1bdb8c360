import { ScheduleAlreadyRunning, type Client, type Connection } from '@temporalio/client';
import { promptly } from '../client/temporal.js';
import { InputError, messageOf } from '../core/errors.js';
import { TASK_QUEUE } from '../workflows/messages/queues.js';
import { SEARCH_ATTRIBUTES } from '../workflows/messages/search-attributes.js';

export const HOUSEKEEPING_SCHEDULE = 'syncline-housekeeping';
const KEYWORD = 2;

const causeOf = (error: unknown) => messageOf((error as Error).cause ?? error);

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

export async function ensureSearchAttributes(temporal: Client): Promise<void> {
  const { namespace } = temporal.options;
  // Asked by a query, because Temporal Cloud does not serve the operator API.
  const exists = (name: string) =>
    temporal.workflow.count(`${name} = ''`).then(
      () => true,
      () => false,
    );
  for (const { name } of Object.values(SEARCH_ATTRIBUTES)) {
    if (await exists(name)) continue;
    try {
      const { operatorService } = temporal.connection as Connection;
      await operatorService.addSearchAttributes({ namespace, searchAttributes: { [name]: KEYWORD } });
    } catch (error) {
      // Another worker may have been quicker.
      if (await exists(name)) continue;
      const names = Object.values(SEARCH_ATTRIBUTES).map((attribute) => attribute.name);
      throw new InputError(
        `Cannot add the search attribute ${name}: ${causeOf(error)}. ` +
          `Add ${names.join(', ')} to the namespace "${namespace}" as type Keyword. On Temporal Cloud, use its UI or tcld.`,
      );
    }
  }
}

export async function ensureHousekeeping(temporal: Client): Promise<void> {
  try {
    await promptly(temporal, () =>
      temporal.schedule.create({
        scheduleId: HOUSEKEEPING_SCHEDULE,
        spec: { intervals: [{ every: '1 minute' }] },
        policies: { overlap: 'SKIP', catchupWindow: '1 minute' },
        action: {
          type: 'startWorkflow',
          workflowType: 'housekeepingWorkflow',
          workflowId: 'housekeeping',
          taskQueue: TASK_QUEUE,
        },
        state: { triggerImmediately: true },
      }),
    );
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
  }
}
