import type { FastifyRequest } from 'fastify';
import { ApiError } from '../errors.js';

const NAME = 'syncline_session';

export function sessionSecretOf({ headers }: FastifyRequest): string | undefined {
  return new RegExp(`(?:^|; *)${NAME}=(\\w+)`).exec(headers.cookie ?? '')?.[1];
}

/** The value of `Set-Cookie`. A lifetime of 0 clears it. `pageUrl` shows HTTPS that ends at a proxy. */
export function sessionCookie(
  request: FastifyRequest,
  secret: string,
  lifetimeMs: number,
  pageUrl = request.headers.origin,
): string {
  const isSecure = request.protocol === 'https' || pageUrl?.startsWith('https:');
  return `${NAME}=${secret}; Max-Age=${lifetimeMs / 1000}; Path=/; HttpOnly; SameSite=Strict${isSecure ? '; Secure' : ''}`;
}

/**
 * SameSite alone would let in other ports and subdomains. A page on another origin cannot send a header
 * of its own without a CORS grant, and we give none.
 */
export function assertFromConsole({ method, headers }: FastifyRequest): void {
  const site = headers['sec-fetch-site'] ?? 'same-origin';
  const isSafe = method === 'GET' || method === 'HEAD' || headers['x-syncline-console'] !== undefined;
  if (isSafe && (site === 'same-origin' || site === 'none')) return;
  throw new ApiError(403, null, "A session serves only the console's own pages. Send an API key instead.");
}
