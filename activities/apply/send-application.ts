import { randomUUID } from 'node:crypto';
import { forDriver } from '../../core/forms/corrections.js';
import { withQueryParams } from '../../core/forms/posting-url.js';
import { handOver, MAX_ATTEMPTS, receiptOfWrite, stateOf } from '../../core/sends/lifecycle.js';
import type { SendState } from '../../core/sends/state.js';
import type { DriverName, Submission, SubmitResult } from '../../forms/index.js';
import {
  claimApplication,
  moveApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { readCandidateData, readEmail } from '../../store/apply/candidate-data.js';
import { readCorrections } from '../../store/apply/corrections.js';
import { getPosting } from '../../store/apply/postings.js';
import { getRevision } from '../../store/apply/revisions.js';
import { insertOnce } from '../../store/sends/repeats.js';
import { insertWrite } from '../../store/writes/writes.js';
import { runAttempt, type ActivityInput } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { sendOnce, type Sender } from '../sends/send-once.js';
import { explainDriverFault } from './driver-fault.js';
import { followWrite, settle } from './outcomes.js';

const INTERRUPTED =
  'The worker stopped after it began to send the application, so the employer may or may not have it.';

/** Makes one attempt, if one is due. Temporal may repeat it freely: only a QUEUED application is ever sent. */
export function sendApplication(deps: Dependencies, input: ActivityInput): Promise<SendState> {
  const { db, vault } = deps;
  const { id } = input;
  return runAttempt(deps, input, (attempt) =>
    sendOnce(
      attempt,
      { kind: 'application', id },
      {
        subjectOf: async (tx, otherId) => (await readEmail(tx, vault, otherId)).toLowerCase(),
        claim: () => claimApplication(db, id),
        deliver,
      },
    ),
  );
}

async function deliver(sender: Sender, application: ClaimedApplication): Promise<SendState> {
  const { deps, signal } = sender;
  const { progress } = application;
  if (progress.stage === 'SENDING')
    return settle(sender, application, { status: 'unknown', reason: INTERRUPTED });
  if (progress.stage !== 'QUEUED' || progress.sendAt > sender.now()) return stateOf(application);
  if (progress.attempts >= MAX_ATTEMPTS)
    return settle(sender, application, { status: 'retryable', reason: 'The worker stopped.' });

  // Counted first, so that an application that kills its worker does not do so for ever.
  const counted = { ...progress, attempts: progress.attempts + 1 };
  await sender.record(({ tx }) => moveApplication(tx, application, { progress: counted }));
  const beforeIrreversibleStep = () =>
    sender.recordIntent(({ tx }) => moveApplication(tx, application, { progress: { stage: 'SENDING' } }));
  const result = await readSubmission(deps, application)
    .then((submission) => deps.apply.drivers.submit(submission, { signal, beforeIrreversibleStep }))
    // A driver rejects only while nothing has been sent.
    .catch((error): SubmitResult => ({ status: 'retryable', reason: explainDriverFault(deps, error) }));
  if (result.status !== 'write') return settle(sender, application, result);

  const { integrationId, fingerprint, request } = result;
  // An operator's retry is no repeat of the earlier write.
  const identity = { integrationId, fingerprint, idempotencyKey: application.writeId && randomUUID() };
  return sender.record(async (change) => {
    const { tx, wake } = change;
    const id = await insertOnce(tx, deps.vault, identity, () =>
      insertWrite(tx, deps.vault, identity, 'apply', request),
    );
    await wake({ kind: 'write', id });
    const move = handOver(receiptOfWrite(id), sender.now());
    await moveApplication(tx, application, move);
    // A write that it repeats may have its outcome already.
    return followWrite(sender, change, { ...application, ...move, writeId: id }, id);
  });
}

async function readSubmission(
  { db, vault }: Dependencies,
  application: ClaimedApplication,
): Promise<Submission> {
  const { url, career_site: site } = await getPosting(db, application.postingId);
  const { button, confirmations } = await readCorrections(db, site.id);
  const { driver, form, asRead, recipe } = await getRevision(db, application);
  const { email, answers, queryParams } = await readCandidateData(db, vault, application.id);
  return {
    driver: driver as DriverName,
    ...forDriver(asRead, form),
    button: button ?? undefined,
    confirmations,
    recipe,
    url: withQueryParams(url, queryParams),
    candidateEmail: email,
    answers,
  };
}
