import { MINUTE } from '../../core/duration.js';
import type { Problem } from '../../core/integrations/problems.js';
import { afterAttempt, stateOf, type Move, type Outcome } from '../../core/sends/lifecycle.js';
import { queued, type SendState } from '../../core/sends/state.js';
import type { Transaction } from '../../store/database.js';
import { despiteOutage } from '../../store/despite-outage.js';
import { assertLatest, type Fence } from '../../store/fence.js';
import { findProgress, findSendAhead, joinLine, type SendRef } from '../../store/sends/line.js';
import { moveSend, type Change, type ClaimedSend } from '../../store/sends/move.js';
import { clearWakeup } from '../../store/wakeups.js';
import type { Attempt } from '../attempt.js';

/**
 * How a write or an application is sent at most once:
 *
 * 1. A send waits until those before it about the same subject are done.
 * 2. The attempt claims it, prepares all that it can, and records its intent behind that fence.
 * 3. From then on only a time limit cuts the request off, so a stopping worker waits for the answer.
 * 4. The answer is recorded, through an outage of Postgres if need be. An attempt that finds an intent with no
 *    answer does not send: it looks the outcome up, or asks a person.
 */

/** An unanswered request is cut off after this long, so that it cannot land after the search for it has ended. */
export const SEND_LIMIT_MS = 2 * MINUTE;
/** The send ahead wakes the next one when it leaves the line. This is only for one that a 0.1.0 process closes. */
const LINE_RECHECK_MS = 10 * MINUTE;

/** An attempt that has claimed a send. */
export interface Sender extends Attempt {
  /** A transaction behind the fence. It must be safe to repeat. */
  record: <T>(work: (change: Change) => Promise<T>) => Promise<T>;
  /** Call it last before the request leaves. If it rejects, send nothing. */
  recordIntent: (work: (change: Change) => Promise<unknown>) => Promise<void>;
  /** Call it once the request has its answer, or has failed. */
  answered: () => void;
}

/** One way to deliver: a provider's API, or a form. */
export interface Channel<Send extends ClaimedSend> {
  subjectOf: (tx: Transaction, id: string) => Promise<string | undefined>;
  /** Undefined if there is nothing to send. */
  claim: () => Promise<Send | undefined>;
  deliver: (sender: Sender, send: Send) => Promise<SendState>;
}

export async function sendOnce<Send extends ClaimedSend>(
  attempt: Attempt,
  ref: SendRef,
  channel: Channel<Send>,
): Promise<SendState> {
  const { db } = attempt.deps;
  await clearWakeup(db, ref);
  await joinLine(db, ref, channel.subjectOf);
  const send = await channel.claim();
  if (!send) return readState(attempt, ref);

  const sender = senderFor(attempt, send.fence);
  const aheadId = await findSendAhead(db, ref);
  if (aheadId === undefined) return channel.deliver(sender, send).finally(sender.answered);
  return postpone(sender, send, `${ref.kind} ${aheadId}, which was asked for first`, LINE_RECHECK_MS, {
    kind: 'unavailable',
    reason: `It waits for write ${aheadId}, which is about the same record and was asked for first.`,
    action: `Syncline goes on by itself, unless that write is UNKNOWN. Then decide in the console, or with \`syncline resolve ${aheadId}\`.`,
  });
}

export async function readState({ deps }: Attempt, ref: SendRef): Promise<SendState> {
  const progress = await findProgress(deps.db, ref);
  return progress ? stateOf({ ...ref, progress }) : { stage: 'GONE' };
}

/** A wait that is no failed attempt. */
export async function postpone(
  sender: Sender,
  send: ClaimedSend,
  waitsFor: string,
  waitMs: number,
  problem: Problem,
): Promise<SendState> {
  await sender.record((change) => moveSend(change, send, { progress: send.progress, problem }));
  return queued(waitsFor, sender.now() + waitMs);
}

/** Moves a send on by an attempt's outcome. Returns the move. */
export async function applyOutcome(
  { deps, now }: Attempt,
  change: Change,
  send: ClaimedSend,
  outcome: Outcome,
): Promise<Move> {
  const move = afterAttempt(send, outcome, { now: now(), qaWindowMs: deps.apply.qaWindowMs });
  await moveSend(change, send, move);
  return move;
}

export function senderFor(attempt: Attempt, fence: Fence): Sender {
  const { waker, vault } = attempt.deps;
  const controller = new AbortController();
  let cutOff: NodeJS.Timeout | undefined;
  const stopUnlessSending = () => {
    if (attempt.signal.aborted && !cutOff) controller.abort(attempt.signal.reason);
  };
  attempt.signal.addEventListener('abort', stopUnlessSending);
  stopUnlessSending();

  const record: Sender['record'] = (work) =>
    despiteOutage(() =>
      waker.transaction(async (tx, wake) => {
        await assertLatest(tx, fence);
        return work({ tx, wake, vault });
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
