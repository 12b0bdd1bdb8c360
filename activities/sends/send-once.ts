import { MINUTE } from '../../core/duration.js';
import { queued, type Queued } from '../../core/sends.js';
import type { Transaction } from '../../store/database.js';
import { despiteOutage } from '../../store/despite-outage.js';
import { assertLatest, type Fence } from '../../store/fence.js';
import { findSendAhead, joinLine, type SendRef } from '../../store/sends/line.js';
import { clearWakeup, type Wake } from '../../store/wakeups.js';
import type { Attempt } from '../attempt.js';

/**
 * How API writes and AI Apply's applications are sent at most once:
 *
 * 1. A send waits until those before it about the same subject are done.
 * 2. The attempt claims it, and records its intent behind that fence before the request leaves.
 * 3. From then on only a time limit cuts the request off, so a stopping worker waits for the answer.
 * 4. The answer is recorded, through an outage of Postgres if need be. An attempt that finds an intent with no
 *    answer does not send: it looks the outcome up, or asks a person.
 */

/** An unanswered request is cut off after this long, so that it cannot land after the search for it has ended. */
export const SEND_LIMIT_MS = 2 * MINUTE;
/** The send ahead wakes the next one when it leaves the line. This is only for one that a 0.1.0 process closes. */
const LINE_RECHECK_MS = 10 * MINUTE;

/** An attempt that has claimed a write or an application. */
export interface Sender extends Attempt {
  /** A transaction behind the fence. It must be safe to repeat. */
  record: (work: (tx: Transaction, wake: Wake) => Promise<void>) => Promise<void>;
  /** Call it last before the request leaves. If it rejects, send nothing. */
  recordIntent: (work: (tx: Transaction) => Promise<void>) => Promise<void>;
  /** Call it once the request has its answer, or has failed. */
  answered: () => void;
}

export interface Sendable<Claim extends { fence: Fence }, Result> {
  ref: SendRef;
  subjectOf: (tx: Transaction, id: string) => Promise<string | undefined>;
  /** Undefined if there is nothing to send. */
  claim: () => Promise<Claim | undefined>;
  send: (sender: Sender, claim: Claim) => Promise<Result>;
  /** What to tell the workflow if there is nothing to send. */
  readState: () => Promise<Result>;
  onWaitFor?: (sender: Sender, claim: Claim, aheadId: string) => Promise<void>;
}

export async function sendOnce<Claim extends { fence: Fence }, Result>(
  attempt: Attempt,
  sendable: Sendable<Claim, Result>,
): Promise<Result | Queued> {
  const { db } = attempt.deps;
  const { ref } = sendable;
  await clearWakeup(db, ref);
  await joinLine(db, ref, sendable.subjectOf);
  const claim = await sendable.claim();
  if (!claim) return sendable.readState();

  const sender = senderFor(attempt, claim.fence);
  const aheadId = await findSendAhead(db, ref);
  if (aheadId === undefined) return sendable.send(sender, claim).finally(sender.answered);
  await sendable.onWaitFor?.(sender, claim, aheadId);
  return queued(`${ref.kind} ${aheadId}, which was asked for first`, attempt.now() + LINE_RECHECK_MS);
}

export function senderFor(attempt: Attempt, fence: Fence): Sender {
  const controller = new AbortController();
  let cutOff: NodeJS.Timeout | undefined;
  const stopUnlessSending = () => {
    if (attempt.signal.aborted && !cutOff) controller.abort(attempt.signal.reason);
  };
  attempt.signal.addEventListener('abort', stopUnlessSending);
  stopUnlessSending();

  const record: Sender['record'] = (work) =>
    despiteOutage(() =>
      attempt.deps.waker.transaction(async (tx, wake) => {
        await assertLatest(tx, fence);
        await work(tx, wake);
      }),
    );
  return {
    ...attempt,
    signal: controller.signal,
    record,
    async recordIntent(work) {
      controller.signal.throwIfAborted();
      cutOff ??= setTimeout(() => controller.abort(), SEND_LIMIT_MS);
      await record(work);
    },
    answered() {
      clearTimeout(cutOff);
      cutOff = undefined;
      stopUnlessSending();
    },
  };
}
