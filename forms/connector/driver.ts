/** Applies through the customer's own connected ATS, as a write that is sent once. */
import { z } from 'zod';
import { InputError } from '../../core/errors.js';
import { withoutAnswers } from '../../core/forms/scrub.js';
import type { NewAtsApplication } from '../../core/unified/new-application.js';
import type { WriteStatus } from '../../core/writes.js';
import { changeSince } from '../api-calls.js';
import type { CheckResult, FormDriver, FormDrivers, ParseResult } from '../driver.js';
import { applicationOf, formOf } from './form.js';

export interface ConnectedJob {
  isOpen: boolean;
  /** The unified record. */
  job: object;
  /** Stores the write, or finds the one that it repeats. Returns its id. */
  apply(request: NewAtsApplication): Promise<string>;
}

export interface ConnectedJobs {
  find(url: string): Promise<ConnectedJob | undefined>;
  /** Undefined once it has been erased. */
  readWrite(id: string): Promise<WriteStatus | undefined>;
}

interface ConnectorDriver extends Pick<FormDriver, 'submit'>, Pick<FormDrivers, 'check'> {
  /** Undefined if no connected ATS has the job. */
  parse(url: string): Promise<ParseResult | undefined>;
}

const RECEIPT = 'write:';
const CLOSED = { status: 'offline', reason: "The job is not open in the customer's ATS." } as const;
const resultSchema = z
  .object({ warnings: z.array(z.object({ message: z.string() })) })
  .catch({ warnings: [] });

export const isWriteReceipt = (receipt: string): boolean => receipt.startsWith(RECEIPT);

/** An ATS's own words may quote an answer, so they stay with the write, which is encrypted. */
function outcomeOf({ id, integration_id: integration, status, result }: WriteStatus): CheckResult {
  if (status === 'PENDING') return { status: 'pending', receipt: RECEIPT + id };
  const details = `GET /v1/writes/${id} has the details.`;
  if (status === 'FAILED')
    return { status: 'rejected', reason: `${integration} refused the application. ${details}` };
  if (status === 'UNKNOWN')
    return {
      status: 'unknown',
      reason: `${integration} may or may not have the application. Look, and then run \`syncline resolve ${id}\`.`,
    };
  const { warnings } = resultSchema.parse(result);
  // The source is not one of the candidate's answers.
  if (warnings.some(({ message }) => !message.startsWith('The application lacks its source.')))
    return {
      status: 'unknown',
      reason: `${integration} has the application, but not every answer. ${details}`,
    };
  const remark = warnings.length > 0 ? ', without its source' : '';
  return { status: 'submitted', evidence: `${integration} took it as write ${id}${remark}.` };
}

export function createConnectorDriver(jobs: ConnectedJobs): ConnectorDriver {
  return {
    async parse(url) {
      const found = await jobs.find(url);
      if (!found) return undefined;
      return found.isOpen
        ? { status: 'parsed', driver: 'connector', form: formOf(found.job), recipe: {} }
        : CLOSED;
    },

    async submit(submission, { beforeIrreversibleStep }) {
      const found = await jobs.find(submission.url);
      if (!found) return { status: 'form_changed', reason: 'No connected ATS offers this job any more.' };
      if (!found.isOpen) return CLOSED;
      const changed = changeSince(formOf(found.job), submission.answers);
      if (changed) return changed;
      let request: NewAtsApplication;
      try {
        request = applicationOf(submission);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { status: 'rejected', reason: withoutAnswers(error.message, submission.answers) };
      }
      await beforeIrreversibleStep();
      // If this fails, another attempt is safe: the same request finds the same write.
      return { status: 'pending', receipt: RECEIPT + (await found.apply(request)) };
    },

    async check(receipt) {
      const id = receipt.slice(RECEIPT.length);
      const write = await jobs.readWrite(id);
      return write
        ? outcomeOf(write)
        : { status: 'unknown', reason: `Write ${id} was erased with its integration.` };
    },
  };
}
