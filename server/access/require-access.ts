import type { FastifyRequest } from 'fastify';
import { hashSecret } from '../../store/access/api-keys.js';
import { findSession } from '../../store/access/sessions.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { ApiError, unauthorized } from '../errors.js';
import { callerById, callerByKey, type Caller } from './callers.js';
import { FailureLimit } from './failure-limit.js';
import { assertFromConsole, sessionSecretOf } from './session-cookie.js';
import { keyIdOfToken } from './tokens.js';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route needs no API key: it is public, or checks a proof of its own. */
    open?: boolean;
    /** A token of the WebSocket will do, as it does at Kadoa. */
    takesToken?: boolean;
    /** Whether a read-only key may call it. Default: for GET and HEAD. */
    onlyReads?: boolean;
  }
  interface FastifyRequest {
    /** Set on every route that is not open. */
    caller: Caller;
  }
}

const HOW_TO =
  'Send SYNCLINE_API_KEY, or a named key, as "Authorization: Bearer <key>" or as "x-api-key: <key>".';

/** Closes every route that does not say otherwise. */
export function requireAccess(app: App, deps: ServerDependencies): void {
  // Distinct keys are counted, so that one client with a stale key does not lock out its neighbours.
  const wrongKeys = new FailureLimit(30);

  async function byKeys(request: FastifyRequest, keys: string[]): Promise<Caller> {
    wrongKeys.assertAllowed(request.ip);
    for (const key of keys) {
      const tokenKeyId = request.routeOptions.config.takesToken
        ? await keyIdOfToken(deps.vault, key)
        : undefined;
      const caller = await (tokenKeyId ? callerById(deps, tokenKeyId) : callerByKey(deps, key));
      if (caller) return caller;
    }
    wrongKeys.record(request.ip, hashSecret(keys.join()));
    throw unauthorized(`The API key is wrong or revoked. ${HOW_TO}`);
  }

  async function bySession(request: FastifyRequest): Promise<Caller> {
    const secret = sessionSecretOf(request);
    if (!secret) throw unauthorized(`The API key is missing. ${HOW_TO}`);
    assertFromConsole(request);
    const caller = await callerById(deps, await findSession(deps.db, secret));
    if (!caller) throw unauthorized('The session has ended. Sign in again.');
    return caller;
  }

  app.decorateRequest('caller');
  app.addHook('onRequest', async (request) => {
    const { open, onlyReads = ['GET', 'HEAD'].includes(request.method) } = request.routeOptions.config;
    if (open) return;
    const keys = presentedKeys(request);
    request.caller = await (keys.length > 0 ? byKeys(request, keys) : bySession(request));
    if (request.caller.read_only && !onlyReads)
      throw new ApiError(403, null, `The key "${request.caller.name}" is read-only. Use one that may write.`);
  });
}

function presentedKeys({ headers }: FastifyRequest): string[] {
  const bearer = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return [bearer, headers['x-api-key']].filter((key) => typeof key === 'string');
}
