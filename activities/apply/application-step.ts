/** What the two activities of an application share: claiming it, and recording how an attempt ended. */
import type { SubmitResult } from '../../forms/index.js';
import { stepOf, toQa, type Moment, type Move, type Step } from '../../core/apply/progress.js';
import {
  claimApplication,
  moveApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { saveScreenshot } from '../../store/apply/candidate-data.js';
import { hastenCheck } from '../../store/apply/posting-checks.js';
import { transaction, type Transaction } from '../../store/database.js';
import { despiteOutage } from '../../store/despite-outage.js';
import { activityClock } from '../clock.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat } from '../heartbeat.js';

export interface ApplicationInput {
  applicationId: string;
  now: number;
}

/** One activity attempt's hold on an application. */
export interface Turn {
  deps: Dependencies;
  application: ClaimedApplication;
  signal: AbortSignal;
  moment: () => Moment;
}

export function takeTurn(
  deps: Dependencies,
  { applicationId, now }: ApplicationInput,
  work: (turn: Turn) => Promise<Step>,
): Promise<Step> {
  const clock = activityClock(now);
  const moment = () => ({ now: clock.now(), qaWindowMs: deps.apply.qaWindowMs });
  return withHeartbeat(async ({ signal }) => {
    const application = await claimApplication(deps.db, applicationId, 'workflow');
    return application ? work({ deps, application, signal, moment }) : { next: 'end' };
  });
}

function record({ db }: Dependencies, work: (tx: Transaction) => Promise<void>): Promise<void> {
  return despiteOutage(() => transaction(db, work));
}

export async function move({ deps, application }: Turn, to: Move, screenshot?: Buffer): Promise<Step> {
  await record(deps, async (tx) => {
    await moveApplication(tx, application, to);
    if (to.progress.stage === 'QA') await saveScreenshot(tx, deps.vault, application.id, screenshot);
  });
  return stepOf(to.progress);
}

/** Records a result that neither a retry nor waiting will change. */
export async function settle(
  turn: Turn,
  result: Exclude<SubmitResult, { status: 'retryable' | 'pending' }>,
): Promise<Step> {
  const { deps, application } = turn;
  if (result.status === 'submitted') {
    // Evidence holds even if this attempt was given up for dead meanwhile, so it takes the fence back.
    await record(deps, async (tx) => {
      const current = await claimApplication(tx, application.id, 'workflow');
      const note = `Submitted. ${result.evidence}`;
      if (current) await moveApplication(tx, current, { progress: { stage: 'SUBMITTED' }, note });
    });
    return { next: 'end' };
  }
  const step = await move(turn, toQa(result.status, result.reason, turn.moment()), result.screenshot);
  if (step.next === 'end' || !['form_changed', 'offline'].includes(result.status)) return step;
  await hastenCheck(deps.db, application.postingId);
  return { ...step, postingNeedsCheck: true };
}
