import { awaitUpstream, stepOf, type InQa, type Step } from '../../core/apply/progress.js';
import { moveApplication } from '../../store/apply/applications.js';
import { getQaItem } from '../../store/apply/qa.js';
import { transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import type { Dependencies } from '../dependencies.js';
import { move, settle, takeTurn, type ApplicationInput, type Turn } from './application-step.js';
import { explainDriverFault } from './driver-fault.js';

/** Looks after an application that waits for an operator or for Kombo. It never sends. */
export function watchApplication(deps: Dependencies, input: ApplicationInput): Promise<Step> {
  return takeTurn(deps, input, async (turn) => {
    const { progress } = turn.application;
    if (progress.stage === 'QA') return watchQa(turn, progress);
    return progress.stage === 'UPSTREAM' ? askUpstream(turn, progress) : stepOf(progress);
  });
}

async function watchQa(turn: Turn, progress: InQa): Promise<Step> {
  const { deps, application } = turn;
  if (turn.moment().now < (progress.remindAt ?? progress.deadline)) return stepOf(progress);
  if (progress.remindAt === null)
    return move(turn, {
      progress: { stage: 'FAILED' },
      note: 'Failed: nobody acted before the QA deadline.',
    });

  const reminded = { ...progress, remindAt: null };
  await transaction(deps.db, async (tx) => {
    await moveApplication(tx, application, { progress: reminded });
    await appendEvent(tx, 'ai-apply-qa-reminder', await getQaItem(tx, application.id));
  });
  return stepOf(reminded);
}

async function askUpstream(
  turn: Turn,
  { receipt, since }: { receipt: string; since: number },
): Promise<Step> {
  const { deps, signal } = turn;
  const result = await deps.apply.drivers.check(receipt, { signal }).catch((error: unknown) => {
    signal.throwIfAborted();
    return { status: 'unknown', reason: explainDriverFault(deps, error) } as const;
  });
  if (result.status !== 'pending') return settle(turn, result);
  return move(turn, awaitUpstream(receipt, since, turn.moment()));
}
