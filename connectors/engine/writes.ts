import type { z } from 'zod';
import type { IdOf } from '../../core/unified/ats.js';
import type { ApplyInput } from '../../core/unified/new-application.js';
import type { ProviderApi } from './api.js';

/** One irreversible request. Its results are stored, so they must be JSON. */
export interface Step<Result, Before = undefined> {
  /** Runs before the intent is recorded, so all that may fail belongs here. Its result is stored for `lookUp`. */
  prepare?(): Promise<Before>;
  /** Calls `api.write`, and reads nothing after it. */
  send(before: Before): Promise<Result>;
  /** After an unknown outcome: what `send` would have returned, or undefined if there is no trace of it. */
  lookUp?(before: Before): Promise<Result | undefined>;
  /** Finding no trace, for long enough, proves that the request had no effect. Otherwise a person decides. */
  trustsAbsence?: boolean;
  /** Sending it twice has the effect of sending it once, so after an unknown outcome it is simply sent again. */
  isIdempotent?: boolean;
  /** @deprecated Use `isIdempotent`. */
  isRepeatable?: boolean;
}

export interface WriteContext<Input> {
  input: Input;
  writeId: string;
  /** Reads as the integration itself. */
  api: ProviderApi;
  /** Acts as the user that the caller chose, if any. */
  actor: ProviderApi;
  settings: Record<string, unknown>;
  idOf: IdOf;
  /** Takes effect once, however often `run` starts again. Each step of a write needs a name of its own. */
  step: <Result, Before = undefined>(name: string, step: Step<Result, Before>) => Promise<Result>;
}

export interface Write<Input = unknown> {
  input: z.ZodType<Input>;
  /** The models to sync once it is done. */
  changes: string[];
  /** Whom or what it is about, such as `application 42`. Writes about one subject go one at a time, in the order asked. */
  subject?(input: Input): string | undefined;
  /** A later write about the subject would be undone by this one, so it also waits while this one is UNKNOWN. */
  isOrderSensitive?: boolean;
  /** Starts from the top after every wait or crash; the steps that are done return their stored results. */
  run(context: WriteContext<Input>): Promise<object>;
}

export function defineWrite<Input>(write: Write<Input>): Write {
  return write;
}

/** The subject of a write that creates a candidate. Without one at a time, each could take the other's for its own. */
export function personWith(email: string): string {
  return `person ${email.toLowerCase()}`;
}

export function applicantOf({ request }: ApplyInput): string {
  return personWith(request.candidate.email_address);
}
