import { z } from 'zod';
import { ConflictError, InputError, messageOf } from '../../core/errors.js';
import { newIntegrationSchema } from '../../core/integrations/config.js';
import { STALE_SIGN_IN } from '../../core/link-states.js';
import { httpUrlSchema } from '../../core/schemas.js';
import { takeConsent } from '../../store/providers/consents.js';
import { noticeOf } from '../connect-links/notices.js';
import { beginConsent, CALLBACK_PATH, completeConsent, type Consent } from '../consent.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, success } from '../envelope.js';
import { ApiError } from '../errors.js';
import { publicUrl } from '../public-url.js';

const connectSchema = newIntegrationSchema.extend({
  provider: z.string().optional().describe('Leave it out to reconnect an integration that exists'),
  scopes: z
    .array(z.string().regex(/^\S+$/))
    .min(1)
    .optional()
    .describe('Default: those of the models and of all writes'),
  return_url: httpUrlSchema
    .optional()
    .describe('Gets `integration_id`, and `error` if the connection failed'),
});

export function connectRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault } = deps;
  const tags = ['Integrations'];

  app.post(
    '/v1/connect',
    {
      config: { scope: 'admin' },
      schema: {
        tags,
        summary: 'Get the URL at which a customer consents; the integration is saved when they return',
        body: connectSchema,
        response: answers(z.object({ url: z.string(), expires_at: z.iso.datetime() })),
      },
    },
    async (request) => {
      const { id, provider: name, scopes, return_url: returnUrl, ...patch } = request.body;
      const redirectUri = publicUrl(deps, request) + CALLBACK_PATH;
      return success(await beginConsent(deps, { id, provider: name, patch, redirectUri, returnUrl }, scopes));
    },
  );

  app.get(
    CALLBACK_PATH,
    {
      config: { open: true },
      // A link checker's HEAD would spend the state.
      exposeHeadRoute: false,
      schema: {
        tags,
        security: [],
        summary: 'Where the provider sends the customer back',
        querystring: z.object({ state: z.string(), code: z.string().optional() }),
      },
    },
    async ({ query, headers }, reply) => {
      const consent = await takeConsent<Consent>(db, vault, query.state);
      // As after the browser's Back.
      if (!consent && headers.accept?.includes('text/html')) return reply.redirect(`/link/${STALE_SIGN_IN}`);
      if (!consent)
        throw new InputError('This link is used, expired or not ours. Ask for a new one, and connect again.');
      const returnUrl = consent.returnUrl && new URL(consent.returnUrl);
      try {
        if (!query.code) throw new InputError('Consent was refused, so nothing is connected.');
        await completeConsent(deps, consent, query.code);
      } catch (error) {
        const isExpected = [InputError, ConflictError, ApiError].some((kind) => error instanceof kind);
        if (!returnUrl || !(isExpected || consent.linkId)) throw error;
        if (!isExpected) reply.log.error({ err: error }, 'A consent failed');
        returnUrl.searchParams.set('error', consent.linkId ? noticeOf(error).code : messageOf(error));
      }
      if (!returnUrl)
        return reply
          .type('text/plain; charset=utf-8')
          .send(Buffer.from('Connected. You can close this page.'));
      returnUrl.searchParams.set('integration_id', consent.id);
      return reply.redirect(returnUrl.href);
    },
  );
}
