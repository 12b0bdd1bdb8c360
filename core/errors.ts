/** The caller's mistake. The message names the cause and the remedy, and is safe to show. */
export class InputError extends Error {
  override name = 'InputError';
}

export class NotFoundError extends Error {
  override name = 'NotFoundError';

  constructor(
    message: string,
    readonly subject?: 'integration',
  ) {
    super(message);
  }
}

/** A valid request that the current state rules out. */
export class ConflictError extends Error {
  override name = 'ConflictError';
}

export function messageOf(error: unknown): string {
  const { message, code } = (error ?? {}) as { message?: string; code?: string };
  // A refused connection to a dual-stack host is an AggregateError with a code and no message.
  return message || code || String(error);
}

/** The `code` of a system or driver error. */
export function codeOf(error: unknown): string | undefined {
  const { code } = (error ?? {}) as { code?: unknown };
  return typeof code === 'string' ? code : undefined;
}
