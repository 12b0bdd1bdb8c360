import { forDriver } from '../../core/forms/corrections.js';
import {
  afterPassingFault,
  awaitUpstream,
  MAX_ATTEMPTS,
  sendStateOf,
  type Move,
} from '../../core/apply/progress.js';
import { withQueryParams } from '../../core/forms/posting-url.js';
import type { SendState } from '../../core/sends.js';
import type { DriverName, Submission, SubmitResult } from '../../forms/index.js';
import {
  claimApplication,
  moveApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { readCandidateData, readEmail } from '../../store/apply/candidate-data.js';
import { getPosting } from '../../store/apply/postings.js';
import { getRevision } from '../../store/apply/revisions.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { sendOnce, type Sender } from '../sends/send-once.js';
import { explainDriverFault } from './driver-fault.js';
import { momentOf, move, readSendState, settle } from './outcomes.js';

const INTERRUPTED =
  'The worker stopped after it began to send the application, so the employer may or may not have it.';

/** Makes one attempt, if one is due. Temporal may repeat it freely: only a QUEUED application is ever sent. */
export function sendApplication(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  const { db, vault } = deps;
  const { id } = input;
  return runAttempt(deps, input, (attempt) =>
    sendOnce(attempt, {
      ref: { kind: 'application', id },
      subjectOf: async (tx, otherId) => (await readEmail(tx, vault, otherId)).toLowerCase(),
      claim: () => claimApplication(db, id),
      send: attemptToSend,
      readState: () => readSendState(db, id),
    }),
  );
}

async function attemptToSend(sender: Sender, application: ClaimedApplication): Promise<SendState> {
  const { progress } = application;
  const moveTo = (to: Move) => move(sender, application, to);
  if (progress.stage === 'SENDING')
    return settle(sender, application, { status: 'unknown', reason: INTERRUPTED });
  if (progress.stage !== 'QUEUED' || progress.sendAt > sender.now()) return sendStateOf(progress);
  if (progress.attempts >= MAX_ATTEMPTS)
    return moveTo(afterPassingFault(progress.attempts, 'The worker stopped.', momentOf(sender)));

  // Counted first, so that an application that kills its worker does not do so for ever.
  const attempts = progress.attempts + 1;
  await moveTo({ progress: { ...progress, attempts } });
  const result = await submit(sender, application).catch((error): SubmitResult => ({
    status: 'retryable',
    reason: explainDriverFault(sender.deps, error),
  }));

  const moment = momentOf(sender);
  if (result.status === 'retryable') return moveTo(afterPassingFault(attempts, result.reason, moment));
  if (result.status !== 'pending') return settle(sender, application, result);
  const note = `Handed over as ${result.receipt}.`;
  return moveTo({ ...awaitUpstream(result.receipt, moment.now, moment), note });
}

/** Like a driver, it rejects only while nothing has been sent. */
async function submit(
  { deps, signal, recordIntent }: Sender,
  application: ClaimedApplication,
): Promise<SubmitResult> {
  return deps.apply.drivers.submit(await readSubmission(deps, application), {
    signal,
    beforeIrreversibleStep: () =>
      recordIntent((tx) => moveApplication(tx, application, { progress: { stage: 'SENDING' } })),
  });
}

async function readSubmission(
  { db, vault }: Dependencies,
  application: ClaimedApplication,
): Promise<Submission> {
  const { url, corrections } = await getPosting(db, application.postingId);
  const { driver, form, asRead, recipe } = await getRevision(db, application);
  const { email, answers, queryParams } = await readCandidateData(db, vault, application.id);
  return {
    driver: driver as DriverName,
    ...forDriver(asRead, form),
    button: corrections.button ?? undefined,
    recipe,
    url: withQueryParams(url, queryParams),
    candidateEmail: email,
    answers,
  };
}
