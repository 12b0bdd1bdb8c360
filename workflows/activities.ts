/** Where each activity runs, and how it is retried. */
import { proxyActivities, type ActivityOptions } from '@temporalio/workflow';
import type { Activities } from '../activities/index.js';
import { BULK_QUEUE, DELIVERY_QUEUE, FORMS_QUEUE, SEND_QUEUE, TASK_QUEUE } from './messages/queues.js';

/** Among the activities that wait in one queue, the lower number goes first. */
export const PRIORITY = { urgent: 1, soon: 2, bulk: 4 };

function on(taskQueue: string, priorityKey: number, options: ActivityOptions = {}) {
  return proxyActivities<Activities>({
    taskQueue,
    priority: { priorityKey },
    startToCloseTimeout: '1 hour',
    heartbeatTimeout: '15 seconds',
    // The faults of providers, sites and receivers are results, and their retries are the workflows' timers.
    // What fails here is Postgres or the worker, so keep trying.
    retry: { initialInterval: '250 ms', maximumInterval: '30 seconds' },
    ...options,
  });
}

export const urgent = on(TASK_QUEUE, PRIORITY.urgent);
export const sends = on(SEND_QUEUE, PRIORITY.urgent);
export const deliveries = on(DELIVERY_QUEUE, PRIORITY.urgent);
export const formSends = on(FORMS_QUEUE, PRIORITY.urgent);
export const formReads = on(FORMS_QUEUE, PRIORITY.bulk);

/** Cancelling one asks it to stop at its next checkpoint. */
export const bulk = on(BULK_QUEUE, PRIORITY.soon, { cancellationType: 'WAIT_CANCELLATION_COMPLETED' });

// The Schedule brings the next try of these.
export const chores = on(TASK_QUEUE, PRIORITY.soon, { retry: { maximumAttempts: 2 } });
export const bulkChores = on(BULK_QUEUE, PRIORITY.soon, { retry: { maximumAttempts: 2 } });

/** The input of most activities. */
export function about(id: string) {
  return { id, now: Date.now() };
}
