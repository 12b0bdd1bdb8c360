import type { Headers, WorkflowInterceptors } from '@temporalio/workflow';

/**
 * Gives the trace of a signal or an update to the activities that follow it, until a timer fires. Temporal's own workflow
 * interceptor would put all activities into the trace of the workflow's start, which may be years back.
 */
export function interceptors(): WorkflowInterceptors {
  let arrived: Headers | undefined;
  let current: Headers = {};

  function note<Input extends { headers: Headers }, Result>(input: Input, next: (input: Input) => Result) {
    arrived = input.headers;
    return next(input);
  }

  // None of these may `await`: a further turn could reorder the commands of a running workflow.
  return {
    inbound: [{ execute: note, handleSignal: note, handleUpdate: note }],
    outbound: [
      {
        scheduleActivity(input, next) {
          current = arrived ?? current;
          arrived = undefined;
          return next({ ...input, headers: current });
        },
        startTimer(input, next) {
          const timer = next(input);
          void timer.then(
            () => (current = {}),
            () => {},
          );
          return timer;
        },
      },
    ],
  };
}
