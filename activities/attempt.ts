import { Context } from '@temporalio/activity';
import { MINUTE, SECOND } from '../core/duration.js';
import type { Dependencies } from './dependencies.js';

const BEAT_MS = 2 * SECOND;

/** Every activity of a lifecycle takes this. */
export interface ActivityInput {
  /** Of the integration, endpoint, write or application. */
  id: string;
  /** The workflow's time. */
  now: number;
}

/** One try at an activity. Temporal may repeat it at any point, so it reads all that it needs from Postgres. */
export interface Attempt {
  deps: Dependencies;
  /** Aborts when the attempt has timed out, when the worker shuts down, and when the work ends. */
  signal: AbortSignal;
  /** The workflow's clock, which timers are set by. */
  now: () => number;
  /** Whether to hand back at the next checkpoint: the slice is over, or the workflow has something more urgent. */
  shouldYield: () => boolean;
  /** Shown in Temporal's UI, so no record data. */
  report: (details: object) => void;
}

/** Beats on a timer meanwhile, so that a slow page or a long statement is not taken for a dead worker. */
export async function runAttempt<T>(
  deps: Dependencies,
  { now: workflowTime = 0, sliceMs = 2 * MINUTE }: { now?: number; sliceMs?: number },
  work: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  const context = Context.current();
  const startedAt = Date.now();
  const controller = new AbortController();
  let isInterrupted = false;
  context.cancellationSignal.addEventListener('abort', () => {
    // The workflow's own request lets the page in hand be finished, or frequent webhooks could starve a slow one.
    isInterrupted = context.cancellationDetails?.cancelRequested ?? false;
    if (!isInterrupted) controller.abort(context.cancellationSignal.reason);
  });

  let details: object = {};
  const heartbeat = setInterval(() => context.heartbeat(details), BEAT_MS);
  try {
    return await work({
      deps,
      signal: controller.signal,
      // A retried attempt gets the first one's input, so the workflow's time is only a lower bound.
      now: () => Date.now() + Math.max(0, workflowTime - startedAt),
      shouldYield: () => isInterrupted || Date.now() - startedAt > sliceMs,
      report: (latest) => (details = latest),
    });
  } finally {
    clearInterval(heartbeat);
    controller.abort();
  }
}
