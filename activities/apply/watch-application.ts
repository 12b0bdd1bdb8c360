import { afterWaiting, receiptOfWrite, stateOf } from '../../core/sends/lifecycle.js';
import type { SendState } from '../../core/sends/state.js';
import { claimApplication, getApplication } from '../../store/apply/applications.js';
import { getQaItem } from '../../store/apply/qa.js';
import { appendEvent } from '../../store/events/events.js';
import { closeWrite, moveSend } from '../../store/sends/move.js';
import { clearWakeup } from '../../store/wakeups.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { senderFor } from '../sends/send-once.js';
import { explainDriverFault } from './driver-fault.js';
import { followWrite, settle } from './outcomes.js';

/** Does whatever is due for an application that waits for an operator, for Kombo or for a write. It never sends. */
export function watchApplication(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  const { id } = input;
  return runAttempt(deps, input, async (attempt) => {
    await clearWakeup(deps.db, { kind: 'application', id });
    const application = await claimApplication(deps.db, id);
    if (!application) return closeItsWrite(deps, id);

    const sender = senderFor(attempt, application.fence);
    const { progress, writeId } = application;
    if (progress.stage === 'UPSTREAM') {
      if (writeId && progress.receipt === receiptOfWrite(writeId))
        return sender.record((change) => followWrite(sender, change, application, writeId));
      const outcome = await deps.apply.drivers.check(progress.receipt, sender).catch((error: unknown) => {
        sender.signal.throwIfAborted();
        return { status: 'unknown', reason: explainDriverFault(deps, error) } as const;
      });
      return settle(sender, application, outcome);
    }

    const move = progress.stage === 'QA' && afterWaiting(progress, sender.now());
    if (!move) return stateOf(application);
    await sender.record(async (change) => {
      await moveSend(change, application, move);
      if (move.progress.stage === 'QA')
        await appendEvent(change.tx, 'ai-apply-qa-reminder', await getQaItem(change.tx, id));
    });
    return stateOf({ ...application, ...move });
  });
}

/** After a decision that came through the library, which cannot open a write. */
async function closeItsWrite({ db, vault, waker }: Dependencies, id: string): Promise<SendState> {
  const { status, write_id } = await getApplication(db, id);
  const progress = { stage: status === 'FAILED' ? status : 'SUBMITTED' } as const;
  if (write_id)
    await waker.transaction((tx, wake) => closeWrite({ tx, wake, vault }, write_id, { progress }));
  return progress;
}
