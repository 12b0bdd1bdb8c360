import { sendStateOf, toQa, type Moment, type Move } from '../../core/apply/progress.js';
import type { SendState } from '../../core/sends.js';
import { POSTINGS } from '../../core/wakeups.js';
import type { SubmitResult } from '../../forms/index.js';
import {
  claimApplication,
  findProgress,
  moveApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { saveScreenshot } from '../../store/apply/candidate-data.js';
import { hastenCheck } from '../../store/apply/posting-checks.js';
import type { Database } from '../../store/database.js';
import { despiteOutage } from '../../store/despite-outage.js';
import { leaveLine } from '../../store/sends/line.js';
import type { Attempt } from '../attempt.js';
import type { Sender } from '../sends/send-once.js';

/** Recording how an attempt at an application ended. */

export function momentOf({ deps, now }: Attempt): Moment {
  return { now: now(), qaWindowMs: deps.apply.qaWindowMs };
}

export async function move(
  sender: Sender,
  application: ClaimedApplication,
  to: Move,
  { screenshot, isPostingSuspect }: { screenshot?: Buffer; isPostingSuspect?: boolean } = {},
): Promise<SendState> {
  const { id, postingId } = application;
  await sender.record(async (tx, wake) => {
    await moveApplication(tx, application, to);
    if (to.progress.stage === 'QA') await saveScreenshot(tx, sender.deps.vault, id, screenshot);
    if (to.progress.stage !== 'QUEUED') await leaveLine(tx, wake, { kind: 'application', id });
    if (!isPostingSuspect) return;
    await hastenCheck(tx, postingId);
    await wake(POSTINGS);
  });
  return sendStateOf(to.progress);
}

/** Records a result that neither a retry nor waiting will change. */
export async function settle(
  sender: Sender,
  application: ClaimedApplication,
  result: Exclude<SubmitResult, { status: 'retryable' | 'pending' }>,
): Promise<SendState> {
  if (result.status !== 'submitted')
    return move(sender, application, toQa(result.status, result.reason, momentOf(sender)), {
      screenshot: result.screenshot,
      isPostingSuspect: result.status === 'form_changed' || result.status === 'offline',
    });

  // Evidence holds even if this attempt was given up for dead meanwhile, so it takes the fence back.
  const ref = { kind: 'application', id: application.id } as const;
  await despiteOutage(() =>
    sender.deps.waker.transaction(async (tx, wake) => {
      const current = await claimApplication(tx, ref.id);
      if (!current) return;
      await moveApplication(tx, current, {
        progress: { stage: 'SUBMITTED' },
        note: `Submitted. ${result.evidence}`,
        receipt: { evidence: result.evidence, proof: result.proof ?? null },
      });
      await saveScreenshot(tx, sender.deps.vault, ref.id, result.screenshot);
      await leaveLine(tx, wake, ref);
      // Its workflow may be waiting for an operator by now.
      if (current.progress.stage === 'QA') await wake(ref);
    }),
  );
  return readSendState(sender.deps.db, ref.id);
}

export async function readSendState(db: Database, id: string): Promise<SendState> {
  const progress = await findProgress(db, id);
  return progress ? sendStateOf(progress) : { stage: 'GONE' };
}
