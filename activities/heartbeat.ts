import { Context } from '@temporalio/activity';

const BEAT_MS = 2000;

export interface Heartbeat {
  /** Aborts when the activity is cancelled or timed out, when the worker shuts down, and when the work ends. */
  signal: AbortSignal;
  /** Shown in Temporal's UI, so no record data. */
  report(details: object): void;
}

/** Beats on a timer, so that a slow page or a long statement is not taken for a dead worker. */
export async function withHeartbeat<T>(work: (heartbeat: Heartbeat) => Promise<T>): Promise<T> {
  const context = Context.current();
  const controller = new AbortController();
  context.cancellationSignal.addEventListener('abort', () =>
    controller.abort(context.cancellationSignal.reason),
  );
  let latest: object = {};
  const timer = setInterval(() => context.heartbeat(latest), BEAT_MS);
  try {
    return await work({ signal: controller.signal, report: (details) => (latest = details) });
  } finally {
    clearInterval(timer);
    controller.abort();
  }
}
