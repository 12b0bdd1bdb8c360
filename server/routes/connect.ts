/** OAuth's authorization-code flow, by which a partner's customer consents to a connection. */
import { z } from 'zod';
import { consentUrl, oauthClientOf, requestTokens, type OAuthClient } from '../../connectors/engine/oauth.js';
import { InputError, messageOf } from '../../core/errors.js';
import { newIntegrationSchema, type IntegrationPatch } from '../../core/integrations/config.js';
import { httpUrlSchema } from '../../core/schemas.js';
import { saveConsent, takeConsent } from '../../store/providers/consents.js';
import { findIntegration, openCredentials } from '../../store/integrations.js';
import type { App, ServerDependencies } from '../dependencies.js';
import { answers, success } from '../envelope.js';
import { ApiError } from '../errors.js';
import { changedSetup, newSetup } from '../integration-setup.js';
import { asApiError } from '../provider-access.js';
import { publicUrl } from '../public-url.js';

const CALLBACK_PATH = '/oauth/callback';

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

interface Consent {
  id: string;
  provider: string;
  patch: IntegrationPatch;
  redirectUri: string;
  returnUrl?: string;
}

export function connectRoutes(app: App, deps: ServerDependencies): void {
  const { db, vault, catalog, http, client } = deps;
  const tags = ['Integrations'];

  /** The integration as it would be, short of its tokens. */
  async function draft(id: string, name: string | undefined, patch: IntegrationPatch) {
    const current = await findIntegration(db, id);
    const provider = current?.provider ?? name;
    if (!provider) throw new InputError(`provider: Name it, since "${id}" does not exist yet.`);
    if (provider !== (name ?? provider))
      throw new InputError(`provider: "${id}" uses ${provider}. Choose another id.`);
    const setup = current ? changedSetup(deps, current, patch) : newSetup(deps, { ...patch, id, provider });
    const definition = catalog.get(provider);
    const { access_token, ...credentials } = openCredentials(vault, setup);
    const oauth = oauthClientOf(
      definition,
      catalog.connect(definition, { credentials, settings: setup.config.settings }),
    );
    if (!oauth?.oauth.consent)
      throw new InputError(
        `Consent needs a provider that has it, with credentials.client_id and credentials.client_secret. Otherwise use POST /v1/integrations.`,
      );
    return { provider, oauth, consent: oauth.oauth.consent, models: setup.config.models };
  }

  async function complete(
    { id, provider, patch, redirectUri }: Consent,
    oauth: OAuthClient,
    code: string,
  ): Promise<void> {
    const grant = { grant_type: 'authorization_code', code, redirect_uri: redirectUri };
    const { refreshToken, accessToken } = await requestTokens(http, oauth, grant).catch(asApiError);
    const tokens = { refresh_token: refreshToken ?? null, access_token: refreshToken ? null : accessToken };
    const { paused, ...connected } = { ...patch, credentials: { ...patch.credentials, ...tokens } };
    if (await findIntegration(db, id))
      await client.integrations.reconfigure(id, (current) => changedSetup(deps, current, connected));
    else await client.integrations.create(newSetup(deps, { ...connected, id, provider }), { paused });
  }

  app.post(
    '/v1/connect',
    {
      schema: {
        tags,
        summary: 'Get the URL at which a customer consents; the integration is saved when they return',
        body: connectSchema,
        response: answers(z.object({ url: z.string(), expires_at: z.iso.datetime() })),
      },
    },
    async (request) => {
      const { id, provider: name, scopes, return_url: returnUrl, ...patch } = request.body;
      const { provider, oauth, consent, models } = await draft(id, name, patch);
      const redirectUri = publicUrl(deps, request) + CALLBACK_PATH;
      const { state, expires_at } = await saveConsent(db, vault, id, {
        id,
        provider,
        patch,
        redirectUri,
        returnUrl,
      } satisfies Consent);
      const url = consentUrl(consent.url(oauth.settings), oauth, {
        redirectUri,
        state,
        scopes: scopes ?? consent.scopes(models),
      });
      return success({ url, expires_at });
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
    async ({ query }, reply) => {
      const consent = await takeConsent<Consent>(db, vault, query.state);
      if (!consent)
        throw new InputError('This link is used, expired or not ours. Ask for a new one, and connect again.');
      const returnUrl = consent.returnUrl && new URL(consent.returnUrl);
      try {
        if (!query.code) throw new InputError('Consent was refused, so nothing is connected.');
        await complete(consent, (await draft(consent.id, consent.provider, consent.patch)).oauth, query.code);
      } catch (error) {
        if (!returnUrl || !(error instanceof InputError || error instanceof ApiError)) throw error;
        returnUrl.searchParams.set('error', messageOf(error));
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
