import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyBaseLogger, FastifyReply, FastifyRequest } from 'fastify';
import { integrationIdIn } from './access/rights.js';
import { laneOf } from './admission/shares.js';

const REQUEST_ID = 'x-request-id';

/** That of the caller or its proxy, if it is plainly an id. */
export function requestIdOf({ headers }: IncomingMessage): string {
  return /^[\w=:.-]{1,128}$/.exec(String(headers[REQUEST_ID] ?? ''))?.[0] ?? randomUUID();
}

/** Gives the answer its id, and logs it. The line has the route's pattern, since a URL can hold a token or a name. */
export function logAccess(
  log: FastifyBaseLogger | undefined,
  request: FastifyRequest,
  reply: FastifyReply,
): void {
  const startedAt = performance.now();
  void reply.header(REQUEST_ID, request.id);
  reply.raw.once('close', () => {
    const status = reply.raw.writableFinished ? reply.statusCode : null;
    const isRoutine = status === 200 && laneOf(request) === 'none';
    const line = {
      reqId: request.id,
      method: request.method,
      route: request.routeOptions.url ?? null,
      status,
      ms: Math.round(performance.now() - startedAt),
      // Unset on an open route, and where the key was refused.
      caller: (request.caller as typeof request.caller | undefined)?.id,
      // Otherwise it may be any text that a caller sent.
      integration: status !== null && status < 400 ? integrationIdIn(request) : undefined,
    };
    log?.[isRoutine ? 'debug' : 'info'](line, status === null ? 'The caller left' : 'Answered');
  });
}
