import type { FastifyRequest, RouteOptions } from 'fastify';
import { hashSecret } from '../../store/access/api-keys.js';
import { findLinkBySecret } from '../../store/access/connect-links.js';
import { endOf } from '../connect-links/ending.js';
import { linkClosed } from '../connect-links/notices.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { unauthorized } from '../errors.js';
import { callerById, callerByKey, callerBySession, visitorOf, type Caller } from './callers.js';
import { FailureLimit } from './failure-limit.js';
import { assertAllowed, assertScopeDeclared } from './rights.js';
import { assertFromConsole, sessionSecretOf } from './session-cookie.js';
import { keyIdOfToken } from './tokens.js';

declare module 'fastify' {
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
    const caller = await callerBySession(deps, secret);
    if (!caller) throw unauthorized('The session has ended. Sign in again.');
    return caller;
  }

  async function byLink(secret: string): Promise<Caller> {
    const link = await findLinkBySecret(deps.db, deps.vault, secret);
    if (!link || (await endOf(deps, link))) throw linkClosed();
    return visitorOf(link);
  }

  // Checked once all are registered, since a group's own hook may open its routes after this one has seen them.
  const routes: RouteOptions[] = [];
  app.addHook('onRoute', (route) => void routes.push(route));
  app.addHook('onReady', (done) => done(void routes.forEach(assertScopeDeclared)));

  app.decorateRequest('caller');
  app.addHook('onRequest', async (request) => {
    if (request.routeOptions.config.open) return;
    const [keys, link] = [presentedKeys(request), request.headers['x-connect-link']];
    request.caller = await (link
      ? byLink(String(link))
      : keys.length > 0
        ? byKeys(request, keys)
        : bySession(request));
    if (!request.is404) assertAllowed(request);
  });
}

export function presentedKeys({ headers }: FastifyRequest): string[] {
  const bearer = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  return [bearer, headers['x-api-key']].filter((key) => typeof key === 'string');
}
