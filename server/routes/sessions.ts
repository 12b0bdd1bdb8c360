import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { rightsSchema } from '../../core/api-keys.js';
import { createSession, LIFETIMES_MS, takeSession } from '../../store/access/sessions.js';
import { endSsoSessions } from '../../store/access/sso-sessions.js';
import { callerById, callerByKey, type Caller } from '../access/callers.js';
import { FailureLimit } from '../access/failure-limit.js';
import { forbidden } from '../access/rights.js';
import { sessionCookie, sessionSecretOf } from '../access/session-cookie.js';
import { signInUrl, ssoRoutes, takeFailure } from '../access/sso/routes.js';
import { ssoSettingsOf } from '../access/sso/settings.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, success } from '../envelope.js';
import { unauthorized } from '../errors.js';

const sessionSchema = z.object({
  name: z.string().describe("The key's name, or the person's"),
  is_person: z.boolean().describe('Signed in by single sign-on'),
  ...rightsSchema.shape,
  public_url: z.string().nullable().describe('Where providers reach this server, if that is set'),
  workflows_url: z
    .string()
    .nullable()
    .describe("A workflow's page in Temporal's UI is this, a slash and its id"),
});
export type Session = z.infer<typeof sessionSchema>;

const methodsSchema = z.object({
  sso_url: z.string().nullable().describe('Where a browser begins single sign-on, if that is set up'),
  sso_only: z.boolean().describe('Keys and links do not open the console'),
  sso_failure: z.string().nullable().describe("Why this browser's last attempt failed. It is told once"),
});
export type SignInMethods = z.infer<typeof methodsSchema>;

const signInSchema = z.union(
  [
    z.strictObject({ api_key: z.string().trim() }),
    z.strictObject({ code: z.string().describe('From a one-time link') }),
  ],
  'Give api_key or code',
);

export function sessionRoutes(app: App, deps: ServerDependencies): void {
  const { db, client, temporalUiUrl } = deps;
  const tags = ['Access'];
  const response = answers(sessionSchema);
  const failedSignIns = new FailureLimit(10);
  const namespace = encodeURIComponent(client.context.temporal.options.namespace);
  const workflowsUrl = temporalUiUrl
    ? `${temporalUiUrl.replace(/\/+$/, '')}/namespaces/${namespace}/workflows`
    : null;
  const describe = ({ name, read_only, scopes, integrations, isPerson = false }: Caller) =>
    success({
      name,
      is_person: isPerson,
      read_only,
      scopes,
      integrations,
      public_url: deps.publicUrl ?? null,
      workflows_url: workflowsUrl,
    });

  const sso = ssoSettingsOf(deps.catalog);
  if (sso) ssoRoutes(app, deps, sso);
  function assertKeysSignIn(): void {
    if (sso?.isOnlyWayIn)
      throw forbidden('SYNCLINE_OIDC_ONLY turns off signing in by key or link. Use single sign-on.');
  }

  app.get(
    '/v1/session/methods',
    {
      config: { open: true },
      schema: { tags, security: [], summary: 'Show the ways to sign in', response: answers(methodsSchema) },
    },
    (request, reply) =>
      success({
        sso_url: sso ? signInUrl(deps, sso, request) : null,
        sso_only: sso?.isOnlyWayIn ?? false,
        sso_failure: takeFailure(deps, request, reply) ?? null,
      }),
  );

  // Another site cannot post here: a JSON body needs a CORS grant.
  app.post(
    '/v1/session',
    {
      config: { open: true },
      bodyLimit: 4096,
      schema: { tags, security: [], summary: 'Sign in to the console', body: signInSchema, response },
    },
    async (request, reply) => {
      const { body, ip } = request;
      assertKeysSignIn();
      failedSignIns.assertAllowed(ip);
      const caller = await ('code' in body
        ? callerById(deps, await takeSession(db, 'link', body.code))
        : callerByKey(deps, body.api_key));
      if (!caller) {
        failedSignIns.record(ip, randomUUID());
        throw unauthorized(
          'code' in body
            ? 'This link is used or expired. Enter an API key, or get a new link from `syncline console`.'
            : 'The API key is wrong or revoked.',
        );
      }
      void reply.header(
        'set-cookie',
        sessionCookie(request, await createSession(db, 'session', caller.id), LIFETIMES_MS.session),
      );
      return describe(caller);
    },
  );

  app.get(
    '/v1/session',
    {
      config: { scope: 'any key', confinesItself: true },
      schema: { tags, summary: 'Show who is calling', response },
    },
    ({ caller }) => describe(caller),
  );

  app.delete(
    '/v1/session',
    {
      config: { scope: 'any key', confinesItself: true, onlyReads: true },
      schema: { tags, summary: 'Sign out', response: answers(z.object({})) },
    },
    async (request, reply) => {
      // All of a person's, so that they can end one that they left open elsewhere.
      if (request.caller.isPerson) await endSsoSessions(db, request.caller.id);
      else await takeSession(db, 'session', sessionSecretOf(request) ?? '');
      void reply.header('set-cookie', sessionCookie(request, '', 0));
      return success({});
    },
  );

  app.post(
    '/v1/session/link',
    {
      config: { scope: 'any key', confinesItself: true, onlyReads: true },
      schema: {
        tags,
        summary: "Make a one-time link that signs in with the caller's rights",
        response: answers(z.object({ path: z.string() })),
      },
    },
    async ({ caller }) => {
      assertKeysSignIn();
      // In the fragment, which browsers send to no server and no log.
      return success({ path: `/#code=${await createSession(db, 'link', caller.id)}` });
    },
  );
}
