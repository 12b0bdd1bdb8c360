/** What the activities of a write or an application tell its workflow. It enters the history, so it holds no answer. */

/** Not sent yet: it waits for its turn, for a limit, for its next attempt, or for a trace of the last. */
export interface Queued {
  stage: 'QUEUED';
  waitsFor: string;
  until: number;
}

export function queued(waitsFor: string, until: number): Queued {
  return { stage: 'QUEUED', waitsFor, until };
}

/** GONE: it was erased, as with its integration. */
export type WriteOutcome = { stage: 'SUCCEEDED' | 'FAILED' | 'UNKNOWN' | 'GONE' };

export interface AwaitingOperator {
  stage: 'QA';
  cause: string;
  /** Null once the reminder is out. */
  remindAt: number | null;
  deadline: number;
}

export type ApplicationOutcome =
  { stage: 'UPSTREAM'; checkAt: number } | AwaitingOperator | { stage: 'SUBMITTED' | 'FAILED' | 'GONE' };

export type SendState = Queued | ApplicationOutcome;
