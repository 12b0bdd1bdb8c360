import { assertValidAnswers, correctAnswers, withoutFileData } from '../../core/apply/answers.js';
import type { QaCase, QaItem, Retry } from '../../core/apply/application.js';
import { FIRST_IN_LINE, type InQa } from '../../core/apply/progress.js';
import { ConflictError, NotFoundError } from '../../core/errors.js';
import { isFile, type FileAnswer } from '../../core/forms/model.js';
import { withQueryParams } from '../../core/forms/posting-url.js';
import { validateAnswers } from '../../core/forms/validate.js';
import type { Vault } from '../../store/access/vault.js';
import {
  claimApplication,
  getApplication,
  moveApplication,
  type ClaimedApplication,
} from '../../store/apply/applications.js';
import { readCandidateData, saveCandidateData } from '../../store/apply/candidate-data.js';
import { getQaItem, listQa, notInQa } from '../../store/apply/qa.js';
import { getCurrentRevision } from '../../store/apply/revisions.js';
import type { Database, Transaction } from '../../store/database.js';
import type { WorkflowSignaller } from '../workflow-signaller.js';

const withNote = (text: string, note?: string) => (note ? `${text} Note: ${note}` : text);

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
    return this.close(id, 'SUBMITTED', withNote('An operator marked it as submitted.', note));
  }

  fail(id: string, note?: string): Promise<void> {
    return this.close(id, 'FAILED', withNote('An operator confirmed the failure.', note));
  }

  /** @internal With the candidate's answers. */
  async open(vault: Vault, id: string, maxFileBytes: number): Promise<QaCase> {
    const item = await getQaItem(this.db, id);
    const { form } = await getCurrentRevision(this.db, item.job_posting_id);
    const { email, answers, queryParams = {} } = await readCandidateData(this.db, vault, id);
    return {
      ...item,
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
    return this.command(id, async (tx, application, { cause }) => {
      if (cause === 'unknown' && !retry.confirm_not_received)
        throw new ConflictError(
          'The employer may already have this application. Ask them, and then either mark it as submitted, ' +
            'or retry with confirm_not_received (--confirm-not-received).',
        );
      const { revision, form } = await getCurrentRevision(tx, application.postingId);
      const data = await readCandidateData(tx, vault, id);
      const corrections = retry.screening_question_answers;
      const answers = correctAnswers(form, data.answers, corrections);
      assertValidAnswers(form, answers, maxFileBytes);
      await saveCandidateData(tx, vault, id, { ...data, answers });

      const corrected = corrections.map(({ question_id }) => question_id).join(', ');
      const note = withNote(
        `An operator ${corrected && `corrected ${corrected} and `}retried it.`,
        retry.note,
      );
      await moveApplication(tx, { ...application, revision }, { progress: FIRST_IN_LINE, note });
    });
  }

  private close(id: string, stage: 'SUBMITTED' | 'FAILED', note: string): Promise<void> {
    return this.command(id, (tx, application) =>
      moveApplication(tx, application, { progress: { stage }, note }),
    );
  }

  /** A refused command rolls its claim back, so it does not disturb an attempt under way. */
  private async command(
    id: string,
    change: (tx: Transaction, application: ClaimedApplication, progress: InQa) => Promise<void>,
  ): Promise<void> {
    await this.signaller.transaction(async (tx, wake) => {
      const application = await claimApplication(tx, id);
      if (application?.progress.stage !== 'QA') throw await notInQa(tx, id);
      await change(tx, application, application.progress);
      await wake({ kind: 'application', id });
    });
  }
}
