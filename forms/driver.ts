/** The one interface of every way to read a posting's form and send an application through it. */
import type { SiteCorrections } from '../core/forms/corrections.js';
import type { Form, QuestionAnswer } from '../core/forms/model.js';
import type { Json } from '../core/json.js';
import type { Outcome } from '../core/sends/lifecycle.js';
import type { WriteRequest } from '../core/writes.js';

export type DriverName = 'browser' | 'connector' | 'greenhouse' | 'kombo';

export interface FormDriver {
  /** Never sends an application. Rejects only if aborted, or if the driver itself cannot run. */
  parse(url: string, options?: ParseOptions): Promise<ParseResult>;
  /**
   * Tries once. Rejects only while nothing has been sent: if the driver itself cannot run, or with the error
   * of `beforeIrreversibleStep`. An abort ends as `retryable` before that step and as `unknown` after it.
   */
  submit(submission: Submission, options: SubmitOptions): Promise<SubmitResult>;
}

export interface ParseOptions {
  signal?: AbortSignal;
  /** The caption of the button that sends the form, where an operator has named it. */
  button?: string;
  /** The recipe of the posting's last reading. With it, a language model is not asked about the same form again. */
  lastRecipe?: Json;
  /** A language model leaves these questions alone. */
  corrections?: SiteCorrections;
}

/** Every driver as one: `parse` picks by the URL, and `submit` uses the driver that the form names. */
export interface FormDrivers extends FormDriver {
  /** What has become of a `pending` submission. It sends nothing, so call it as often as needed. */
  check(receipt: string, options?: { signal?: AbortSignal }): Promise<Outcome>;
  close(): Promise<void>;
}

/** Plain JSON. Store all three fields, and hand them back to `submit`. */
export interface ParsedForm {
  driver: DriverName;
  /** An unchanged posting gives an equal form, ids included, so a difference means a new revision. */
  form: Form;
  /** What the driver's `submit` needs. It holds no secret. Leave it out of comparisons. */
  recipe: Json;
  /** Why the reading may be wrong, for an operator to look at. Absent if there is no reason. */
  doubts?: string[];
}

export type ParseResult =
  ({ status: 'parsed' } & ParsedForm) | { status: 'offline' | 'no_form' | 'retryable'; reason: string };

export interface Submission extends ParsedForm {
  /** The posting's URL, with the application's `query_params` merged in. */
  url: string;
  candidateEmail: string;
  /** Already accepted by `validateAnswers`. */
  answers: QuestionAnswer[];
  button?: ParseOptions['button'];
  /** The ids of questions that `form` requires, and that an operator has made optional or dropped. */
  waived?: string[];
  /** The form as the candidate saw it, with the operators' corrections. Default: `form`. */
  published?: Form;
  /** The pages that operators have marked as this site's confirmation. */
  confirmations?: string[];
}

export interface SubmitOptions {
  /** Awaited at most once, just before anything that may send the application. Record the intent here. */
  beforeIrreversibleStep: () => Promise<void>;
  signal?: AbortSignal;
}

/** What the connector driver gives instead of sending: the write that the caller is to store. */
export interface PreparedWrite {
  status: 'write';
  integrationId: string;
  fingerprint: string;
  request: WriteRequest;
}

export type SubmitResult = Outcome | PreparedWrite;
