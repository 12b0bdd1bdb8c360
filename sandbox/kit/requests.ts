import type { Handler, Reply, SandboxRequest } from './http.js';

/** Thrown from any depth of a handler to answer with `reply`. */
export class Refusal extends Error {
  constructor(readonly reply: Reply) {
    super(`Refused with ${reply.status}: ${JSON.stringify(reply.body)}`);
  }
}

/** Turns a thrown `Refusal` into its reply. */
export function refusing(handler: Handler): Handler {
  return async (request) => {
    try {
      return await handler(request);
    } catch (error) {
      if (error instanceof Refusal) return error.reply;
      throw error;
    }
  };
}

/** The decoded `user:password`. */
export function basicOf({ headers }: SandboxRequest): string | undefined {
  const encoded = /^Basic (\S+)$/.exec(headers.authorization ?? '')?.[1];
  return encoded && Buffer.from(encoded, 'base64').toString();
}

export function bearerOf({ headers }: SandboxRequest): string | undefined {
  return /^Bearer (\S+)$/.exec(headers.authorization ?? '')?.[1];
}

/** Undefined unless the body is JSON and is declared as such. */
export function jsonOf({ headers, body }: SandboxRequest): unknown {
  if (!headers['content-type']?.startsWith('application/json')) return undefined;
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}
