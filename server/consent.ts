/** OAuth's authorization-code flow, by which a partner's customer consents to a connection. */
import { consentUrl, oauthClientOf, requestTokens } from '../connectors/engine/oauth.js';
import { InputError } from '../core/errors.js';
import type { IntegrationPatch } from '../core/integrations/config.js';
import { findLinkById } from '../store/access/connect-links.js';
import { findIntegration, openCredentials } from '../store/integrations.js';
import { saveConsent } from '../store/providers/consents.js';
import { endOf } from './connect-links/ending.js';
import { linkClosed } from './connect-links/notices.js';
import { saveThroughLink } from './connect-links/save.js';
import type { ServerDependencies } from './dependencies.js';
import { changedSetup, newSetup } from './integration-setup.js';
import { requireSameAccount } from './privacy/account.js';
import { asApiError } from './provider-access.js';

export const CALLBACK_PATH = '/oauth/callback';

export interface Consent {
  id: string;
  provider: string;
  patch: IntegrationPatch;
  redirectUri: string;
  returnUrl?: string;
  /** Set if it began on a connect page. */
  linkId?: string;
}

type ConsentRequest = Omit<Consent, 'provider'> & { provider?: string };

/** The integration as it would be, short of its tokens. */
async function draft(deps: ServerDependencies, { id, provider: name, patch }: ConsentRequest) {
  const { db, vault, catalog } = deps;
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
      `Consent needs a provider that has it, with credentials.client_id and credentials.client_secret. Otherwise use \`syncline add\`.`,
    );
  return { provider, oauth, consent: oauth.oauth.consent, models: setup.config.models };
}

export async function beginConsent(
  deps: ServerDependencies,
  request: ConsentRequest,
  scopes?: string[],
): Promise<{ url: string; expires_at: string }> {
  const { provider, oauth, consent, models } = await draft(deps, request);
  const { state, expires_at } = await saveConsent(deps.db, deps.vault, request.id, {
    ...request,
    provider,
  } satisfies Consent);
  const url = consentUrl(consent.url(oauth.settings), oauth, {
    redirectUri: request.redirectUri,
    state,
    scopes: scopes ?? consent.scopes(models),
  });
  return { url, expires_at };
}

export async function completeConsent(
  deps: ServerDependencies,
  consent: Consent,
  code: string,
): Promise<void> {
  const { db, vault, http, client } = deps;
  const { id, provider, patch, redirectUri, linkId } = consent;
  const { oauth } = await draft(deps, consent);
  const grant = { grant_type: 'authorization_code', code, redirect_uri: redirectUri };
  const granted = await requestTokens(http, oauth, grant).catch(asApiError);
  const { refreshToken, accessToken } = granted;
  const tokens = { refresh_token: refreshToken ?? null, access_token: refreshToken ? null : accessToken };
  const { paused, ...connected } = { ...patch, credentials: { ...patch.credentials, ...tokens } };
  const current = await findIntegration(db, id);
  if (current) {
    const setup = changedSetup(deps, current, connected);
    const connection = { credentials: openCredentials(vault, setup), settings: setup.config.settings };
    await requireSameAccount(deps, current, connection, granted);
  }
  if (linkId) {
    const link = await findLinkById(db, vault, linkId);
    if (!link || (await endOf(deps, link))) throw linkClosed();
    await saveThroughLink(deps, link, { ...connected, provider });
  } else if (current) {
    await client.integrations.reconfigure(id, (latest) => changedSetup(deps, latest, connected));
  } else await client.integrations.create(newSetup(deps, { ...connected, id, provider }), { paused });
}
