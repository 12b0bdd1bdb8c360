import { Context } from '@temporalio/activity';
import type { DriverName, Submission, SubmitResult } from '../../forms/index.js';
import {
  afterPassingFault,
  awaitUpstream,
  MAX_ATTEMPTS,
  stepOf,
  type Step,
} from '../../core/apply/progress.js';
import { withQueryParams } from '../../core/forms/posting-url.js';
import { readCandidateData } from '../../store/apply/candidate-data.js';
import { getPosting } from '../../store/apply/postings.js';
import { getRevision } from '../../store/apply/revisions.js';
import type { Dependencies } from '../dependencies.js';
import { move, settle, takeTurn, type ApplicationInput, type Turn } from './application-step.js';
import { explainDriverFault } from './driver-fault.js';

const INTERRUPTED =
  'The worker stopped after it began to send the application, so the employer may or may not have it.';

/** Makes one attempt, if one is due. Temporal may repeat it freely: only a QUEUED application is ever sent. */
export function sendApplication(deps: Dependencies, input: ApplicationInput): Promise<Step> {
  return takeTurn(deps, input, async (turn) => {
    const { progress } = turn.application;
    if (progress.stage === 'SENDING') return settle(turn, { status: 'unknown', reason: INTERRUPTED });
    if (progress.stage !== 'QUEUED' || progress.sendAt > turn.moment().now) return stepOf(progress);
    if (progress.attempts >= MAX_ATTEMPTS)
      return move(turn, afterPassingFault(progress.attempts, 'The worker stopped.', turn.moment()));

    // Counted first, so that an application that kills its worker does not do so for ever.
    const attempts = progress.attempts + 1;
    await move(turn, { progress: { ...progress, attempts } });
    const result = await submit(turn).catch((error): SubmitResult => ({
      status: 'retryable',
      reason: explainDriverFault(deps, error),
    }));

    const moment = turn.moment();
    if (result.status === 'retryable') return move(turn, afterPassingFault(attempts, result.reason, moment));
    if (result.status !== 'pending') return settle(turn, result);
    const note = `Kombo has taken it over as ${result.receipt}.`;
    return move(turn, { ...awaitUpstream(result.receipt, moment.now, moment), note });
  });
}

/** Like a driver, it rejects only while nothing has been sent. */
async function submit(turn: Turn): Promise<SubmitResult> {
  const context = Context.current();
  const controller = new AbortController();
  let isSending = false;
  turn.signal.addEventListener('abort', () => {
    // A stopping worker waits for the site's answer, or each deploy would leave unknown outcomes.
    if (!(isSending && context.cancellationDetails?.workerShutdown)) controller.abort();
  });
  if (turn.signal.aborted) controller.abort();

  return turn.deps.apply.drivers.submit(await readSubmission(turn), {
    signal: controller.signal,
    async beforeIrreversibleStep() {
      isSending = true;
      await move(turn, { progress: { stage: 'SENDING' } });
    },
  });
}

async function readSubmission({ deps: { db, vault }, application }: Turn): Promise<Submission> {
  const { url } = await getPosting(db, application.postingId);
  const { driver, form, recipe } = await getRevision(db, application);
  const { email, answers, queryParams } = await readCandidateData(db, vault, application.id);
  return {
    driver: driver as DriverName,
    form,
    recipe,
    url: withQueryParams(url, queryParams),
    candidateEmail: email,
    answers,
  };
}
