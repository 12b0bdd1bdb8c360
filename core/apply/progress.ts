/** An application's lifecycle. Each function gives the next stage, and a line for the application's history. */
import { backoffMs } from '../backoff.js';
import { DAY, MINUTE, SECOND } from '../duration.js';
import { queued, type SendState } from '../sends.js';
import type { Application, QaItem, Receipt } from './application.js';

export type Progress =
  | { stage: 'QUEUED'; attempts: number; sendAt: number }
  /** The intent is on record. Found by anyone but the attempt that wrote it, it means an unknown outcome. */
  | { stage: 'SENDING' }
  | { stage: 'UPSTREAM'; receipt: string; since: number; checkAt: number }
  | InQa
  | { stage: 'SUBMITTED' | 'FAILED' };

export interface InQa extends Pick<QaItem, 'cause' | 'reason'> {
  stage: 'QA';
  since: number;
  /** Null once the reminder is out. */
  remindAt: number | null;
  deadline: number;
}

export interface Move {
  progress: Progress;
  note?: string;
  receipt?: Omit<Receipt, 'has_screenshot'>;
  /** It fails although the employer may have it. */
  isOutcomeUnknown?: boolean;
}

export const FIRST_IN_LINE: Progress = { stage: 'QUEUED', attempts: 0, sendAt: 0 };

/** With the backoff, about half an hour. */
export const MAX_ATTEMPTS = 10;
const RETRY_BACKOFF = { firstMs: 5 * SECOND, maxMs: 15 * MINUTE };
/** Kombo's own review takes up to a day. */
const UPSTREAM_LIMIT_MS = 2 * DAY;

export interface Moment {
  now: number;
  qaWindowMs: number;
}

export function statusOf({ stage }: Progress): Application['status'] {
  return stage === 'SUBMITTED' || stage === 'FAILED' ? stage : 'PENDING';
}

export function toQa(cause: InQa['cause'], reason: string, { now, qaWindowMs }: Moment): Move {
  const times = { since: now, remindAt: now + qaWindowMs / 2, deadline: now + qaWindowMs };
  return { progress: { stage: 'QA', cause, reason, ...times }, note: `Entered QA. ${reason}` };
}

export function afterPassingFault(attempts: number, reason: string, moment: Moment): Move {
  if (attempts >= MAX_ATTEMPTS)
    return toQa('kept_failing', `${attempts} attempts failed. The last: ${reason}`, moment);
  const sendAt = moment.now + backoffMs(attempts, RETRY_BACKOFF);
  return {
    progress: { stage: 'QUEUED', attempts, sendAt },
    note: `Attempt ${attempts} failed. ${reason}`,
  };
}

/** Asks less often the longer it takes. */
export function awaitUpstream(receipt: string, since: number, moment: Moment): Move {
  const waited = moment.now - since;
  if (waited >= UPSTREAM_LIMIT_MS)
    return toQa('unknown', `It was handed over as ${receipt}, and has had no outcome in two days.`, moment);
  const checkAt = moment.now + Math.min(Math.max(waited / 2, SECOND), 60 * MINUTE);
  return { progress: { stage: 'UPSTREAM', receipt, since, checkAt } };
}

export function sendStateOf(progress: Progress): SendState {
  switch (progress.stage) {
    case 'QUEUED':
      return queued('the next attempt', progress.sendAt);
    // Its attempt has died or is fenced out. The next one takes it to QA.
    case 'SENDING':
      return queued('the outcome', 0);
    case 'UPSTREAM':
      return { stage: 'UPSTREAM', checkAt: progress.checkAt };
    case 'QA':
      return { stage: 'QA', cause: progress.cause, remindAt: progress.remindAt, deadline: progress.deadline };
    default:
      return progress;
  }
}
