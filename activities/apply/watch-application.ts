import { awaitUpstream, sendStateOf } from '../../core/apply/progress.js';
import type { SendState } from '../../core/sends.js';
import {
  claimApplication,
  moveApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { getQaItem } from '../../store/apply/qa.js';
import { appendEvent } from '../../store/events/events.js';
import { withFence } from '../../store/fence.js';
import { clearWakeup } from '../../store/wakeups.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { senderFor, type Sender } from '../sends/send-once.js';
import { explainDriverFault } from './driver-fault.js';
import { momentOf, move, readSendState, settle } from './outcomes.js';

/** The activities of an application that waits for an operator, for Kombo or for a write. None of them sends. */

/** `act` returns nothing if the application is no longer where the workflow last saw it. */
function actOn(
  deps: Dependencies,
  input: ActivityInput,
  act: (sender: Sender, application: ClaimedApplication) => Promise<SendState> | undefined,
): Promise<SendState> {
  const { db } = deps;
  return runAttempt(deps, input, async (attempt) => {
    await clearWakeup(db, { kind: 'application', id: input.id });
    const application = await claimApplication(db, input.id);
    return (
      (application && act(senderFor(attempt, application.fence), application)) ?? readSendState(db, input.id)
    );
  });
}

export async function readDecision({ db }: Dependencies, { id }: ActivityInput): Promise<SendState> {
  await clearWakeup(db, { kind: 'application', id });
  return readSendState(db, id);
}

export function remindOperators(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  return actOn(deps, input, (sender, application) => {
    const { id, progress } = application;
    if (progress.stage !== 'QA' || progress.remindAt === null || progress.remindAt > sender.now())
      return undefined;
    const reminded = { ...progress, remindAt: null };
    return withFence(deps.db, application, async (tx) => {
      await moveApplication(tx, application, { progress: reminded });
      await appendEvent(tx, 'ai-apply-qa-reminder', await getQaItem(tx, id));
      return sendStateOf(reminded);
    });
  });
}

export function failAtDeadline(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  return actOn(deps, input, (sender, application) => {
    const { progress } = application;
    if (progress.stage !== 'QA' || progress.deadline > sender.now()) return undefined;
    const note = 'Failed: nobody acted before the QA deadline.';
    return move(sender, application, {
      progress: { stage: 'FAILED' },
      note,
      isOutcomeUnknown: progress.cause === 'unknown',
    });
  });
}

export function askKombo(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  return actOn(deps, input, (sender, application) =>
    application.progress.stage === 'UPSTREAM' ? ask(sender, application, application.progress) : undefined,
  );
}

async function ask(
  sender: Sender,
  application: ClaimedApplication,
  { receipt, since }: { receipt: string; since: number },
): Promise<SendState> {
  const { deps, signal } = sender;
  const result = await deps.apply.drivers.check(receipt, { signal }).catch((error: unknown) => {
    signal.throwIfAborted();
    return { status: 'unknown', reason: explainDriverFault(deps, error) } as const;
  });
  if (result.status !== 'pending') return settle(sender, application, result);
  return move(sender, application, awaitUpstream(receipt, since, momentOf(sender)));
}
