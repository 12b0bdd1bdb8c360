import type { Problem } from '../../core/integrations/problems.js';

export class ProviderError extends Error {
  override name = 'ProviderError';

  constructor(
    readonly problem: Problem,
    /** From `Retry-After`. */
    readonly retryAfterMs?: number,
  ) {
    super(problem.reason);
  }
}

/** The request may have reached the provider and taken effect. */
export class OutcomeUnknown extends ProviderError {}

/** The provider understood the request and said no. */
export function isRefusal(error: unknown): error is ProviderError {
  return (
    error instanceof ProviderError && !(error instanceof OutcomeUnknown) && error.problem.kind === 'rejected'
  );
}

/** Undefined if the provider says no. */
export function unlessRefused<T>(request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) => (isRefusal(error) ? undefined : Promise.reject(error as Error)));
}

/** The budget is spent for longer than is worth holding a worker slot. The caller waits on a durable timer. */
export class RateLimitWait extends Error {
  override name = 'RateLimitWait';

  constructor(readonly waitMs: number) {
    super(`Rate limited for ${Math.ceil(waitMs / 1000)} s`);
  }
}

export const RETRIES_BY_ITSELF = 'Syncline retries by itself and has deleted nothing.';

export function badResponse(reason: string): ProviderError {
  return new ProviderError({
    kind: 'bad_response',
    reason,
    action: `${RETRIES_BY_ITSELF} If it persists, check the URL in the integration's settings and any proxy on the way.`,
  });
}
