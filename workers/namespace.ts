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

/** Asks by a query, because Temporal Cloud does not serve the operator API. */
export async function missingSearchAttributes(temporal: Client): Promise<string[]> {
  const names = Object.values(SEARCH_ATTRIBUTES).map(({ name }) => name);
  const queries = await Promise.allSettled(names.map((name) => temporal.workflow.count(`${name} = ''`)));
  return names.filter((_, index) => queries[index]?.status === 'rejected');
}

export async function ensureSearchAttributes(temporal: Client): Promise<void> {
  const { namespace } = temporal.options;
  const missing = await missingSearchAttributes(temporal);
  if (missing.length === 0) return;
  try {
    const searchAttributes = Object.fromEntries(missing.map((name) => [name, KEYWORD]));
    await (temporal.connection as Connection).operatorService.addSearchAttributes({
      namespace,
      searchAttributes,
    });
  } catch (error) {
    // Another worker may have been quicker.
    if ((await missingSearchAttributes(temporal)).length === 0) return;
    throw new InputError(
      `Cannot add search attributes: ${causeOf(error)}. ` +
        `Add ${missing.join(', ')} to the namespace "${namespace}" as type Keyword. On Temporal Cloud, use its UI or tcld.`,
    );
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
