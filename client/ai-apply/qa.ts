import { assertValidAnswers, correctAnswers, nameIn, withoutFileData } from '../../core/apply/answers.js';
import { KNOWN_PAGE, type QaCase, type QaItem, type Retry } from '../../core/apply/application.js';
import type { Posting } from '../../core/apply/posting.js';
import type { Problem } from '../../core/integrations/problems.js';
import { afterDecision, type Decision, type InQa } from '../../core/sends/lifecycle.js';
import { ConflictError, NotFoundError } from '../../core/errors.js';
import { isFile, type FileAnswer } from '../../core/forms/model.js';
import { withQueryParams } from '../../core/forms/posting-url.js';
import { validateAnswers } from '../../core/forms/validate.js';
import type { Vault } from '../../store/access/vault.js';
import {
  claimApplication,
  claimWaiting,
  getApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { readCandidateData, saveCandidateData } from '../../store/apply/candidate-data.js';
import { saveConfirmation } from '../../store/apply/corrections.js';
import { getPosting } from '../../store/apply/postings.js';
import { countOnPage, getQaItem, listQa, notInQa, ON_PAGE } from '../../store/apply/qa.js';
import { getCurrentRevision } from '../../store/apply/revisions.js';
import type { Database } from '../../store/database.js';
import { findProgress } from '../../store/sends/line.js';
import { moveSend, type Change } from '../../store/sends/move.js';
import { claimWrite } from '../../store/writes/writes.js';
import type { WorkflowSignaller } from '../workflow-signaller.js';

const REPLACED: Problem = {
  kind: 'rejected',
  reason: 'An operator confirmed that it did not arrive, and corrected the answers.',
  action: 'They go out as a new write.',
};

/** One that the site took offline is tried as it is: the attempt finds out whether it is back. */
const isWithdrawn = ({ archived_reason: reason }: Posting) =>
  reason !== null && reason !== 'JOB_POSTING_TAKEN_OFFLINE';

/** What an operator does with an application that was not sent, or may not have been. */
export class Qa {
  constructor(
    private readonly db: Database,
    private readonly signaller: WorkflowSignaller,
  ) {}

  /** Oldest application first. `after` is the last id of the previous page. */
  list({ after, limit = 100 }: { after?: string; limit?: number } = {}): Promise<QaItem[]> {
    return listQa(this.db, { after, limit });
  }

  markSubmitted(id: string, note?: string): Promise<void> {
    return this.decide(id, { decision: 'succeeded', note });
  }

  /** An unknown outcome is announced as unknown, unless you confirm that the employer does not have it. */
  fail(id: string, note?: string, { confirmNotReceived = false } = {}): Promise<void> {
    return this.decide(id, { decision: 'failed', note, confirm_not_received: confirmNotReceived });
  }

  /** @internal */
  decide(id: string, decision: Decision & { remember_page?: boolean }, vault?: Vault): Promise<void> {
    return this.command(id, vault, async (change, application, progress) => {
      if (!decision.remember_page) return moveSend(change, application, afterDecision(progress, decision));
      if (!progress.page)
        throw new ConflictError(
          'This attempt left no page that could be a confirmation. Leave remember_page out.',
        );
      const { career_site: site } = await getPosting(change.tx, application.postingId);
      await saveConfirmation(change.tx, site.id, progress.page);
      for (const waiting of await claimWaiting(change.tx, ON_PAGE, [progress.page, site.id])) {
        const { proof = null } = waiting.progress as InQa;
        const receipt = { evidence: KNOWN_PAGE, proof };
        await moveSend(change, waiting, { ...afterDecision(progress, decision), receipt });
      }
    });
  }

  /** @internal With the candidate's answers. */
  async open(vault: Vault, id: string, maxFileBytes: number): Promise<QaCase> {
    const item = await getQaItem(this.db, id);
    const { form } = await getCurrentRevision(this.db, item.job_posting_id);
    const { email, answers, queryParams = {} } = await readCandidateData(this.db, vault, id);
    const posting = await getPosting(this.db, item.job_posting_id);
    const progress = await findProgress(this.db, { kind: 'application', id });
    const page = progress?.stage === 'QA' && progress.page;
    return {
      ...item,
      posting_archived: isWithdrawn(posting),
      same_page: page ? await countOnPage(this.db, page, posting.career_site.id) : 0,
      // As the attempt opened it, so that applying by hand keeps the tracking.
      posting_url: withQueryParams(item.posting_url, queryParams),
      candidate_email: email,
      query_params: queryParams,
      application_form: form,
      screening_question_answers: answers.map((given) => ({
        ...given,
        answer: withoutFileData(given.answer),
      })),
      problems: validateAnswers(form, correctAnswers(form, answers, []), { maxFileBytes }),
      history: (await getApplication(this.db, id)).history,
    };
  }

  /** @internal For an operator who applies by hand. */
  async file(vault: Vault, id: string, questionId: string): Promise<FileAnswer> {
    await getQaItem(this.db, id);
    const { answers } = await readCandidateData(this.db, vault, id);
    const answer = answers.find(({ question_id }) => question_id === questionId)?.answer;
    if (isFile(answer)) return answer;
    throw new NotFoundError(
      `Application ${id} has no file for the question "${questionId}". \`syncline qa show ${id}\` lists its answers.`,
    );
  }

  /** @internal Sends it again, with any corrections, to the posting's current form. */
  retry(vault: Vault, id: string, retry: Retry, maxFileBytes: number): Promise<void> {
    return this.command(id, vault, async (change, application, progress) => {
      const { tx } = change;
      const { postingId, writeId } = application;
      const corrections = retry.screening_question_answers;
      const corrected = corrections.map(({ question_id }) => question_id);
      const move = afterDecision(progress, { ...retry, decision: 'retry' }, corrected);
      if (isWithdrawn(await getPosting(tx, postingId)) && !retry.confirm_archived)
        throw new ConflictError(
          'The posting has been archived. To send to it all the same, retry with confirm_archived (--confirm-archived).',
        );
      if (writeId && !(await findProgress(tx, { kind: 'write', id: writeId })))
        throw new ConflictError(
          'Its write was erased, with its person or its integration, so it cannot be sent again.',
        );
      const write = writeId ? await claimWrite(tx, vault, writeId, 'UNKNOWN') : undefined;
      if (write && corrections.length === 0) return moveSend(change, write, move);
      if (write && Object.keys(write.journal.done).length > 0)
        throw new ConflictError(
          'The ATS has a part of this application already, so its answers cannot change. Retry without corrections.',
        );

      const { revision, form } = await getCurrentRevision(tx, postingId);
      const data = await readCandidateData(tx, vault, id);
      const answers = correctAnswers(form, data.answers, corrections);
      assertValidAnswers(form, answers, maxFileBytes);
      await saveCandidateData(tx, vault, id, { ...data, answers, name: nameIn(form, answers) });
      await moveSend(change, { ...application, revision }, move);
      // The corrected answers make a new write.
      if (write)
        await moveSend(change, write, {
          progress: { stage: 'FAILED' },
          problem: REPLACED,
          note: `Replaced by the corrected application ${id}.`,
        });
    });
  }

  /** A refused command rolls its claim back, so it does not disturb an attempt under way. */
  private async command(
    id: string,
    vault: Vault | undefined,
    work: (change: Change, application: ClaimedApplication, progress: InQa) => Promise<void>,
  ): Promise<void> {
    await this.signaller.transaction(async (tx, wake) => {
      const application = await claimApplication(tx, id);
      if (application?.progress.stage !== 'QA') throw await notInQa(tx, id);
      const { writeId } = application;
      // Only an operator of 0.2.0 can have retried the write and left its application here.
      if (writeId && (await findProgress(tx, { kind: 'write', id: writeId }))?.stage === 'QUEUED')
        throw new ConflictError(`Application ${id} is being sent as write ${writeId}. Wait for its outcome.`);
      await work({ tx, wake, vault }, application, application.progress);
    });
  }
}
