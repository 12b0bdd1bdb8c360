/** What went wrong, as a code that the page puts into the visitor's language. */
import { ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import { ConflictError, InputError } from '../../core/errors.js';
import type { Problem, ProblemKind } from '../../core/integrations/problems.js';
import type { Notice, NoticeCode } from '../../core/link-states.js';
import { ApiError } from '../errors.js';

/** Its message is for programs and logs. The page shows only the notice. */
export class VisitorError extends ApiError {
  constructor(
    status: number,
    readonly notice: Notice,
    message: string,
  ) {
    super(status, CODES[status] ?? null, message, {}, { notice });
  }
}

const CODES: Record<number, string> = {
  400: 'PLATFORM.INPUT_INVALID',
  401: 'PLATFORM.AUTHENTICATION_INVALID',
  409: 'PLATFORM.INPUT_INVALID',
};

export const linkClosed = () =>
  new VisitorError(
    401,
    { code: 'closed' },
    'This link has expired, is used, or is not whole. Ask whoever sent it for a new one.',
  );

export const notOffered = () =>
  new VisitorError(400, { code: 'stale' }, 'This link does not offer that. Load the page again.');

export const accountUnchecked = () =>
  new VisitorError(
    409,
    { code: 'account_unchecked' },
    'It could not be checked that these credentials are of the same account. Nothing was saved. Try again shortly, or ask whoever sent this link to enter them.',
  );

const BY_KIND: Partial<Record<ProblemKind, NoticeCode>> = {
  credentials: 'refused',
  rejected: 'not_found',
  bad_response: 'not_found',
  setup: 'unreachable',
  unreachable: 'unreachable',
  stalled: 'no_answer',
  rate_limited: 'rate_limited',
};

export const noticeOfProblem = ({ kind }: Problem): Notice => ({ code: BY_KIND[kind] ?? 'provider_failing' });

export function noticeOf(error: unknown): Notice {
  if (error instanceof VisitorError) return error.notice;
  if (error instanceof ProviderError) return noticeOfProblem(error.problem);
  if (error instanceof RateLimitWait) return { code: 'rate_limited' };
  if (error instanceof ConflictError) return { code: 'stale' };
  if (error instanceof ApiError && error.status === 413) return { code: 'file_too_large' };
  if (error instanceof ApiError && error.status === 429) return { code: 'rate_limited' };
  if (error instanceof ApiError && error.status === 502) return { code: 'provider_failing' };
  const [, field, ofSftp] =
    /^(?:(?:credentials|settings)\.(\w+)|(host|username|path|password)):/.exec(
      error instanceof InputError ? error.message : '',
    ) ?? [];
  const input = field ?? ofSftp;
  return input ? { code: 'entry_invalid', values: { input } } : { code: 'unexpected' };
}

/** Gives a notice to any error that a visitor can do something about. */
export function forVisitor(error: Error): Error {
  const notice = noticeOf(error);
  if (error instanceof VisitorError || notice.code === 'unexpected') return error;
  if (error instanceof ApiError)
    return new ApiError(error.status, error.code, error.message, error.headers, { notice });
  const status = error instanceof ConflictError ? 409 : error instanceof InputError ? 400 : 502;
  return new VisitorError(status, notice, error.message);
}
