import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { rightsSchema } from '../../core/api-keys.js';
import { createSession, LIFETIMES_MS, takeSession } from '../../store/access/sessions.js';
import { callerById, callerByKey, type Caller } from '../access/callers.js';
import { FailureLimit } from '../access/failure-limit.js';
import { sessionCookie, sessionSecretOf } from '../access/session-cookie.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, success } from '../envelope.js';
import { unauthorized } from '../errors.js';

const sessionSchema = z.object({
  name: z.string().describe("The key's name"),
  ...rightsSchema.shape,
  public_url: z.string().nullable().describe('Where providers reach this server, if that is set'),
  workflows_url: z
    .string()
    .nullable()
    .describe("A workflow's page in Temporal's UI is this, a slash and its id"),
});
export type Session = z.infer<typeof sessionSchema>;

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
  const describe = ({ name, read_only, scopes, integrations }: Caller) =>
    success({
      name,
      read_only,
      scopes,
      integrations,
      public_url: deps.publicUrl ?? null,
      workflows_url: workflowsUrl,
    });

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
      await takeSession(db, 'session', sessionSecretOf(request) ?? '');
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
    // In the fragment, which browsers send to no server and no log.
    async ({ caller }) => success({ path: `/#code=${await createSession(db, 'link', caller.id)}` }),
  );
}
