/** What a send's activities tell its workflow. It enters the history, so it holds no answer. */

/** Not sent yet: it waits for its turn, for a limit, for its next attempt, or for a trace of the last. */
export interface Queued {
  stage: 'QUEUED';
  waitsFor: string;
  until: number;
}

export function queued(waitsFor: string, until: number): Queued {
  return { stage: 'QUEUED', waitsFor, until };
}

export interface AwaitingOperator {
  stage: 'QA';
  cause: string;
  /** Null once the reminder is out. */
  remindAt: number | null;
  deadline: number;
}

/** A write is UNKNOWN where an application is in QA, and SUCCEEDED where it is SUBMITTED. GONE: it was erased. */
export type SendState =
  | Queued
  | AwaitingOperator
  | { stage: 'UPSTREAM'; checkAt: number }
  | { stage: 'UNKNOWN' | 'SUCCEEDED' | 'SUBMITTED' | 'FAILED' | 'GONE' };
