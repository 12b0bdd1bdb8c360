/** The state machine of every send, be it a write to a provider or an application to a posting. */
import type { Proof, QaItem, Receipt } from '../apply/application.js';
import { backoffMs } from '../backoff.js';
import { DAY, MINUTE, SECOND } from '../duration.js';
import { ConflictError } from '../errors.js';
import type { Problem } from '../integrations/problems.js';
import { queued, type SendState } from './state.js';

export type SendKind = 'write' | 'application';

export type Progress =
  /** `since` is when the first of the `attempts` failed. */
  | { stage: 'QUEUED'; attempts: number; sendAt: number; since?: number }
  /** The intent is on record. Found by anyone but the attempt that wrote it, it means an unknown outcome. */
  | { stage: 'SENDING' }
  /** Kombo or a write delivers it. */
  | { stage: 'UPSTREAM'; receipt: string; since: number; checkAt: number }
  | InQa
  | { stage: 'SUBMITTED' | 'FAILED' };

export interface InQa extends Pick<QaItem, 'cause' | 'reason'> {
  stage: 'QA';
  since: number;
  /** Null once the reminder is out. */
  remindAt: number | null;
  /** Null for a write, which waits for as long as it takes. */
  deadline: number | null;
  /** Of a page that an operator may declare to be the site's confirmation. */
  page?: string;
  proof?: Proof;
}

export interface Send {
  kind: SendKind;
  progress: Progress;
}

/** It was not accepted, and trying again unchanged will not help. */
export type Refusal = Exclude<QaItem['cause'], 'kept_failing' | 'unknown'>;

/** How an attempt ended. No `reason` or `evidence` quotes an answer; a screenshot (JPEG) shows them all. */
export type Outcome = { screenshot?: Buffer } & (
  | { status: 'submitted'; evidence: string; proof?: Proof }
  /** Kombo or a write has taken it over. */
  | { status: 'pending'; receipt: string }
  | Failure
);

interface Failure extends Pick<InQa, 'reason' | 'page' | 'proof'> {
  /** `retryable` is safe to try again. After `unknown`, only a person may have it sent again. */
  status: 'retryable' | 'unknown' | Refusal;
  retryAfterMs?: number;
  /** Some of a write's requests have had an effect, or may have. */
  mayHaveArrived?: boolean;
  problem?: Problem;
}

export interface Move {
  progress: Progress;
  /** For an application's history. */
  note?: string;
  /** A write's `error`. */
  problem?: Problem;
  receipt?: Omit<Receipt, 'has_screenshot'>;
  /** It fails although it may have arrived. */
  isOutcomeUnknown?: boolean;
}

export interface Moment {
  now: number;
  qaWindowMs: number;
}

export const FIRST_IN_LINE: Progress = { stage: 'QUEUED', attempts: 0, sendAt: 0 };

/** Of an application. With the backoff, about half an hour. */
export const MAX_ATTEMPTS = 10;
const FIRST_RETRY_MS = { write: 2 * SECOND, application: 5 * SECOND };
/** Kombo's own review takes up to a day. */
const UPSTREAM_LIMIT_MS = 2 * DAY;

const WRITE_RECEIPT = 'write:';
export const receiptOfWrite = (id: string) => WRITE_RECEIPT + id;

export function afterAttempt(send: Send, outcome: Outcome, moment: Moment): Move {
  const { kind, progress } = send;
  const { now } = moment;
  if (outcome.status === 'pending') return awaitUpstream(send, outcome.receipt, moment);
  if (outcome.status === 'submitted') {
    const { evidence, proof = null } = outcome;
    return { progress: { stage: 'SUBMITTED' }, note: `Submitted. ${evidence}`, receipt: { evidence, proof } };
  }
  const { status, reason, problem, retryAfterMs = 0 } = outcome;
  if (status !== 'retryable') return afterFailure(kind, status, outcome, moment);

  const { attempts: earlier = 0, since = now } = progress.stage === 'QUEUED' ? progress : {};
  const attempts = earlier + 1;
  if (kind === 'write' ? now - since > DAY : attempts >= MAX_ATTEMPTS) {
    const summary = `${Math.min(attempts, MAX_ATTEMPTS)} attempts failed. The last: ${reason}`;
    return afterFailure(kind, 'kept_failing', { ...outcome, reason: summary }, moment);
  }
  const waitMs = backoffMs(attempts, { firstMs: FIRST_RETRY_MS[kind], maxMs: 15 * MINUTE });
  return {
    progress: { stage: 'QUEUED', attempts, since, sendAt: now + Math.max(waitMs, retryAfterMs) },
    note: `Attempt ${attempts} failed. ${reason}`,
    problem,
  };
}

/** A write that had no effect fails at once, since its caller can mend it. Anything else waits for an operator. */
function afterFailure(kind: SendKind, cause: InQa['cause'], failure: Failure, moment: Moment): Move {
  const { reason, problem, page, proof, mayHaveArrived } = failure;
  if (kind === 'write' && !mayHaveArrived) return { progress: { stage: 'FAILED' }, problem };
  const { now, qaWindowMs } = moment;
  const times =
    kind === 'write'
      ? { remindAt: null, deadline: null }
      : { remindAt: now + qaWindowMs / 2, deadline: now + qaWindowMs };
  return {
    progress: {
      stage: 'QA',
      cause: mayHaveArrived ? 'unknown' : cause,
      reason,
      since: now,
      page,
      proof,
      ...times,
    },
    note: `Entered QA. ${reason}`,
    problem,
  };
}

/** Asks less often the longer it takes. A write has a limit of its own. */
function awaitUpstream({ kind, progress }: Send, receipt: string, moment: Moment): Move {
  if (progress.stage !== 'UPSTREAM') return handOver(receipt, moment.now);
  const waited = moment.now - progress.since;
  if (waited < UPSTREAM_LIMIT_MS || receipt.startsWith(WRITE_RECEIPT))
    return {
      progress: { ...progress, checkAt: moment.now + Math.min(Math.max(waited / 2, SECOND), 60 * MINUTE) },
    };
  const reason = `It was handed over as ${receipt}, and has had no outcome in two days.`;
  return afterAttempt({ kind, progress }, { status: 'unknown', reason }, moment);
}

export function handOver(receipt: string, now: number, note = `Handed over as ${receipt}.`): Move {
  return { progress: { stage: 'UPSTREAM', receipt, since: now, checkAt: now + SECOND }, note };
}

export interface Decision {
  decision: 'succeeded' | 'failed' | 'retry';
  /** The operator has made sure that it did not arrive. */
  confirm_not_received?: boolean;
  note?: string;
}

/** `corrected` names the questions whose answers a retry changes. */
export function afterDecision({ cause }: InQa, given: Decision, corrected: string[] = []): Move {
  const isOutcomeUnknown = cause === 'unknown' && !given.confirm_not_received;
  const say = (deed: string) => `An operator ${deed}.${given.note ? ` Note: ${given.note}` : ''}`;
  if (given.decision === 'succeeded')
    return { progress: { stage: 'SUBMITTED' }, note: say('marked it as submitted') };
  if (given.decision === 'failed') {
    const deed = isOutcomeUnknown ? 'gave up on it, though it may have arrived' : 'confirmed the failure';
    return { progress: { stage: 'FAILED' }, note: say(deed), isOutcomeUnknown };
  }
  if (isOutcomeUnknown)
    throw new ConflictError(
      'The employer may already have this application. Ask them, and then either mark it as submitted, ' +
        'or retry with confirm_not_received (--confirm-not-received).',
    );
  const deed = corrected.length > 0 ? `corrected ${corrected.join(', ')} and retried it` : 'retried it';
  return { progress: FIRST_IN_LINE, note: say(deed) };
}

/** The reminder or the deadline, if one is due. */
export function afterWaiting(progress: InQa, now: number): Move | undefined {
  const { remindAt, deadline, cause } = progress;
  if (remindAt !== null) return remindAt <= now ? { progress: { ...progress, remindAt: null } } : undefined;
  if (deadline === null || deadline > now) return undefined;
  const note = 'Failed: nobody acted before the QA deadline.';
  return { progress: { stage: 'FAILED' }, note, isOutcomeUnknown: cause === 'unknown' };
}

export function stateOf({ kind, progress }: Send): SendState {
  switch (progress.stage) {
    case 'QUEUED':
      return queued('the next attempt', progress.sendAt);
    // Its attempt has died or is fenced out. The next one takes it to QA.
    case 'SENDING':
      return queued('the outcome', 0);
    case 'UPSTREAM':
      return { stage: 'UPSTREAM', checkAt: progress.checkAt };
    case 'QA': {
      const { cause, remindAt, deadline } = progress;
      return deadline === null ? { stage: 'UNKNOWN' } : { stage: 'QA', cause, remindAt, deadline };
    }
    default:
      return { stage: kind === 'write' && progress.stage === 'SUBMITTED' ? 'SUCCEEDED' : progress.stage };
  }
}
