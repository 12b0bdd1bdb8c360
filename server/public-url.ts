import type { FastifyRequest } from 'fastify';
import type { ServerDependencies } from './dependencies.js';

/** Where others reach this server, without a final slash. */
export function publicUrl(deps: ServerDependencies, { protocol, host }: FastifyRequest): string {
  return deps.publicUrl?.replace(/\/+$/, '') ?? `${protocol}://${host}`;
}
