import { ApplicationFailure, CancelledFailure, type Context } from '@temporalio/activity';
import type { ActivityInterceptorsFactory } from '@temporalio/worker';
import type { Logger } from 'pino';
import { isDatabaseOutage } from '../store/database.js';
import { FencedError } from '../store/fence.js';

/** An error's message can quote a record or a secret. It goes to the log, and Temporal gets only its kind. */
export function safeFailures(log: Logger): ActivityInterceptorsFactory {
  function toFailure(error: unknown, { info, cancellationSignal }: Context): Error {
    // Our own, made to be shown.
    if (error instanceof ApplicationFailure) return error;
    if (cancellationSignal.aborted)
      return new CancelledFailure('The attempt was interrupted or timed out, or its worker stopped');
    if (error instanceof FencedError) return ApplicationFailure.retryable(error.message, error.name);
    log.error(
      { err: error, activity: info.activityType, workflow: info.workflowExecution?.workflowId },
      'An activity failed',
    );
    return isDatabaseOutage(error)
      ? ApplicationFailure.retryable('Postgres is unavailable', 'DatabaseOutage')
      : ApplicationFailure.retryable("The worker's log has the cause", (error as Error | undefined)?.name);
  }

  return (context) => ({
    inbound: {
      execute: (input, next) =>
        next(input).catch((error: unknown) => {
          throw toFailure(error, context);
        }),
    },
  });
}
