import { proxyActivities, type ActivityOptions } from '@temporalio/workflow';
import type { Activities } from '../../activities/index.js';
import { APPLY_QUEUE } from '../messages/queues.js';

const options: ActivityOptions = {
  startToCloseTimeout: '15 minutes',
  heartbeatTimeout: '15 seconds',
  // A site's faults are results, and their retries are timers. These retries are for our own crashes and outages.
  retry: { initialInterval: '250 ms', maximumInterval: '30 seconds' },
};

export const { parsePostings, sendApplication } = proxyActivities<Activities>({
  ...options,
  taskQueue: APPLY_QUEUE,
});

/** These need no browser, so they do not wait for one. */
export const { planParsing, watchApplication } = proxyActivities<Activities>(options);
