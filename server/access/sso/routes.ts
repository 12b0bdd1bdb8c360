import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { MINUTE } from '../../../core/duration.js';
import { insertAction } from '../../../store/access/actions.js';
import { hashSecret } from '../../../store/access/api-keys.js';
import { createSsoSession, endSsoSessions } from '../../../store/access/sso-sessions.js';
import type { App, ServerDependencies } from '../../dependencies.js';
import { publicUrl } from '../../public-url.js';
import { sessionCookie } from '../session-cookie.js';
import { groupsIn, personOf, whyRefused, type Claims } from './claims.js';
import { describeFailure, IdentityProvider, isDenial, type Challenge } from './identity-provider.js';
import { setSealed, takeSealed, type CookieKind } from './sealed-cookies.js';
import type { SsoSettings } from './settings.js';

const START_PATH = '/sso/sign-in';
const CALLBACK_PATH = '/sso/callback';
const MAX_RETURN_PATH = 1500;

/** One for each attempt, so that two tabs can sign in at once. */
const attemptCookie = (state: string): CookieKind => ({
  name: `syncline_sso_${hashSecret(state).slice(0, 12)}`,
  path: CALLBACK_PATH,
  lifetimeMs: 15 * MINUTE,
});

/** Not in the address, where anyone could put words of their own on the sign-in page. */
const FAILURE_COOKIE: CookieKind = { name: 'syncline_sso_failure', path: '/v1/session', lifetimeMs: MINUTE };

interface Attempt extends Challenge {
  returnTo: string;
}

function consoleOrigin(deps: ServerDependencies, settings: SsoSettings, request: FastifyRequest): string {
  return new URL(settings.consoleUrl ?? publicUrl(deps, request)).origin;
}

/** On the origin that the provider returns to, so that the attempt's cookie is there. */
export function signInUrl(deps: ServerDependencies, settings: SsoSettings, request: FastifyRequest): string {
  return consoleOrigin(deps, settings, request) + START_PATH;
}

/** Why this browser's last sign-in failed. It is told once. */
export function takeFailure({ vault }: ServerDependencies, request: FastifyRequest, reply: FastifyReply) {
  return takeSealed<string>(request, reply, vault, FAILURE_COOKIE);
}

/** A whole URL on our origin, since a path such as //host leads elsewhere. */
function returnUrl(origin: string, asked: string): string {
  const url = URL.parse(asked, origin);
  const path = url?.origin === origin && url.pathname.startsWith('/') ? url.pathname + url.search : '/';
  return origin + (path.length > MAX_RETURN_PATH || path.startsWith('/sso/') ? '/' : path);
}

export function ssoRoutes(app: App, deps: ServerDependencies, settings: SsoSettings): void {
  const { db, vault } = deps;
  const provider = new IdentityProvider(settings, deps.http);
  const options = { config: { open: true }, exposeHeadRoute: false };
  const text = (byDefault: string) => z.string().catch(byDefault);

  function fail(reply: FastifyReply, returnTo: string, message: string) {
    setSealed(reply, vault, FAILURE_COOKIE, message, returnTo.startsWith('https:'));
    return reply.redirect(returnTo, 303);
  }

  // The cause may name internal addresses, and whoever asks is not signed in.
  function failAtProvider(reply: FastifyReply, returnTo: string, error: unknown) {
    reply.log.warn(`Single sign-on with ${settings.issuer.href} failed: ${describeFailure(error)}`);
    return fail(
      reply,
      returnTo,
      isDenial(error)
        ? 'The sign-in was cancelled, or the identity provider refused it. Try again, or ask whoever runs Syncline for access.'
        : "The identity provider cannot be reached, or its answer was not accepted. Try again. If that fails too, Syncline's log has the cause.",
    );
  }

  async function admit(request: FastifyRequest, reply: FastifyReply, claims: Claims, returnTo: string) {
    const person = personOf(claims, settings);
    if (person.groups.length === 0) {
      await endSsoSessions(db, person.id);
      const groups = groupsIn(claims, settings.groupsClaim)?.slice(0, 50);
      request.log.warn(
        { subject: claims.sub, claims: Object.keys(claims), groups },
        'Single sign-on refused someone who is in no group of SYNCLINE_OIDC_GROUPS',
      );
      return fail(reply, returnTo, whyRefused(claims, settings));
    }
    const secret = await createSsoSession(db, person, settings.session);
    await insertAction(db, {
      key_name: person.name,
      action: 'Sign in',
      route: `GET ${CALLBACK_PATH}`,
      integration_id: null,
      subject: person.id,
      subject_name: person.groups.join(', '),
      changes: null,
    });
    const cookie = sessionCookie(request, secret, settings.session.lifetimeMs, returnTo);
    return reply.header('set-cookie', cookie).redirect(returnTo, 303);
  }

  app.get(
    START_PATH,
    { ...options, schema: { hide: true, querystring: z.object({ return_to: text('/'), again: text('') }) } },
    async (request, reply) => {
      const origin = consoleOrigin(deps, settings, request);
      const returnTo = returnUrl(origin, request.query.return_to);
      try {
        const { url, challenge } = await provider.begin(origin + CALLBACK_PATH, request.query.again !== '');
        const attempt: Attempt = { ...challenge, returnTo };
        setSealed(reply, vault, attemptCookie(challenge.state), attempt, origin.startsWith('https:'));
        return reply.redirect(url.href, 303);
      } catch (error) {
        return failAtProvider(reply, returnTo, error);
      }
    },
  );

  app.get(
    CALLBACK_PATH,
    { ...options, schema: { hide: true, querystring: z.object({ state: text('') }) } },
    async (request, reply) => {
      const origin = consoleOrigin(deps, settings, request);
      const attempt = takeSealed<Attempt>(request, reply, vault, attemptCookie(request.query.state));
      if (!attempt)
        return fail(
          reply,
          `${origin}/`,
          'This sign-in began in another browser, or more than 15 minutes ago. Sign in again.',
        );
      let claims: Claims;
      try {
        claims = await provider.finish(attempt, new URL(request.url, origin).search);
      } catch (error) {
        return failAtProvider(reply, attempt.returnTo, error);
      }
      return admit(request, reply, claims, attempt.returnTo);
    },
  );
}
