import { MINUTE } from '../core/duration.js';

/** Long work gives up its worker slot this often, so that others get a turn. */
const TIME_SLICE_MS = 2 * MINUTE;

export interface Clock {
  /** The workflow's clock, which timers are set by. */
  now: () => number;
  /** Whether to hand back to the workflow at the next checkpoint. */
  shouldYield: () => boolean;
}

/** A retried attempt gets the first one's input, so the workflow's time is only a lower bound. */
export function activityClock(workflowTime: number): Clock {
  const startedAt = Date.now();
  return {
    now: () => Date.now() + Math.max(0, workflowTime - startedAt),
    shouldYield: () => Date.now() - startedAt > TIME_SLICE_MS,
  };
}
