/** Recording how an attempt at an application ended. */
import { outcomeOfWrite } from '../../core/apply/write-outcome.js';
import { stateOf, type Outcome } from '../../core/sends/lifecycle.js';
import type { SendState } from '../../core/sends/state.js';
import { POSTINGS } from '../../core/wakeups.js';
import { claimApplication, type ClaimedApplication } from '../../store/apply/applications.js';
import { saveScreenshot } from '../../store/apply/candidate-data.js';
import { hastenCheck } from '../../store/apply/posting-checks.js';
import { despiteOutage } from '../../store/despite-outage.js';
import type { Change } from '../../store/sends/move.js';
import { findWrite } from '../../store/writes/writes.js';
import type { Attempt } from '../attempt.js';
import { applyOutcome, readState, type Sender } from '../sends/send-once.js';

export async function settle(
  sender: Sender,
  application: ClaimedApplication,
  outcome: Outcome,
): Promise<SendState> {
  if (outcome.status !== 'submitted')
    return sender.record((change) => recordOutcome(sender, change, application, outcome));

  // Evidence holds even if this attempt was given up for dead meanwhile, so it takes the fence back.
  const { waker, vault } = sender.deps;
  await despiteOutage(() =>
    waker.transaction(async (tx, wake) => {
      const current = await claimApplication(tx, application.id);
      if (current) await recordOutcome(sender, { tx, wake, vault }, current, outcome);
    }),
  );
  return readState(sender, application);
}

/** Brings an application in line with the write that delivers it. */
export async function followWrite(
  attempt: Attempt,
  change: Change,
  application: ClaimedApplication,
  writeId: string,
): Promise<SendState> {
  const write = await findWrite(change.tx, attempt.deps.vault, writeId);
  return recordOutcome(attempt, change, application, outcomeOfWrite(writeId, write));
}

async function recordOutcome(
  attempt: Attempt,
  change: Change,
  application: ClaimedApplication,
  outcome: Outcome,
): Promise<SendState> {
  const { tx, wake } = change;
  const { progress } = await applyOutcome(attempt, change, application, outcome);
  if (progress.stage === 'QA' || progress.stage === 'SUBMITTED')
    await saveScreenshot(tx, attempt.deps.vault, application.id, outcome.screenshot);
  if (outcome.status === 'form_changed' || outcome.status === 'offline') {
    await hastenCheck(tx, application.postingId);
    await wake(POSTINGS);
  }
  return stateOf({ ...application, progress });
}
