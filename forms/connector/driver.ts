/** Applies through the customer's own connected ATS. It prepares the write, which is then sent like any other. */
import { InputError } from '../../core/errors.js';
import { withoutAnswers } from '../../core/forms/scrub.js';
import type { NewAtsApplication } from '../../core/unified/new-application.js';
import { changeSince } from '../api-calls.js';
import type { FormDriver, ParseResult, PreparedWrite } from '../driver.js';
import { applicationOf, formOf } from './form.js';

export interface ConnectedJob {
  isOpen: boolean;
  /** The unified record. */
  job: object;
  writeFor(request: NewAtsApplication): PreparedWrite;
}

export interface ConnectedJobs {
  find(url: string): Promise<ConnectedJob | undefined>;
}

interface ConnectorDriver extends Pick<FormDriver, 'submit'> {
  /** Undefined if no connected ATS has the job. */
  parse(url: string): Promise<ParseResult | undefined>;
}

const CLOSED = { status: 'offline', reason: "The job is not open in the customer's ATS." } as const;

export function createConnectorDriver(jobs?: ConnectedJobs): ConnectorDriver {
  return {
    async parse(url) {
      const found = await jobs?.find(url);
      if (!found) return undefined;
      return found.isOpen
        ? { status: 'parsed', driver: 'connector', form: formOf(found.job), recipe: {} }
        : CLOSED;
    },

    async submit(submission) {
      const found = await jobs?.find(submission.url);
      if (!found) return { status: 'form_changed', reason: 'No connected ATS offers this job any more.' };
      if (!found.isOpen) return CLOSED;
      try {
        return (
          changeSince(formOf(found.job), submission.answers) ?? found.writeFor(applicationOf(submission))
        );
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { status: 'rejected', reason: withoutAnswers(error.message, submission.answers) };
      }
    },
  };
}
