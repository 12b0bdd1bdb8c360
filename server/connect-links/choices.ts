import { Catalog } from '../../connectors/engine/catalog.js';
import type { Provider } from '../../connectors/engine/provider.js';
import { modelOfList } from '../../connectors/engine/unified.js';
import type { Offer } from '../../core/connect-links.js';
import type { ConnectLink } from '../../store/access/connect-links.js';
import { getIntegration, openCredentials } from '../../store/integrations.js';
import type { ServerDependencies } from '../dependencies.js';
import { isBound } from './ending.js';
import { notOffered } from './notices.js';
import { questionsFor, type Questions } from './offers.js';

export interface Choice extends Questions {
  definition: Provider;
  offer: Offer;
}

/** What the visitor can do now. Once there is an integration, that is to give it other credentials. */
export async function choicesOf(deps: ServerDependencies, link: ConnectLink): Promise<Choice[]> {
  const standing = isBound(link) ? await standingOffer(deps, link) : undefined;
  const offers = standing ? [standing.offer] : link.plan.offers;
  // A customer with an OAuth client of their own has no use for a partner's in the environment.
  const catalog = standing?.hasOwnClient ? new Catalog(deps.catalog.providers) : deps.catalog;
  return offers.flatMap((offer): Choice | [] => {
    const definition = catalog.find(offer.provider);
    const questions = definition && questionsFor(catalog, definition, offer);
    if ((link.plan.isSetupOnly ?? link.plan.isUpload) && questions?.method !== 'file') return [];
    // Whoever has set up SFTP with this link goes on to see the first sync.
    if (definition?.keyPairs && !questions && link.isConnected && !link.isRelink)
      return { method: 'sftp' as const, credentials: [], settings: [], definition, offer };
    // Credentials of ours must not go to a server of theirs.
    const takesSftp = definition?.keyPairs !== undefined && Object.keys(offer.credentials).length === 0;
    if (!questions || !isBound(link)) return questions ? { ...questions, takesSftp, definition, offer } : [];
    return questions.method === 'credentials' && questions.credentials.length === 0
      ? []
      : { ...questions, settings: [], definition, offer };
  });
}

/** The stored credentials count as the customer's own, which they replace, unless they came by consent. */
async function standingOffer(
  { db, vault }: ServerDependencies,
  { plan }: ConnectLink,
): Promise<{ offer: Offer; hasOwnClient: boolean }> {
  const integration = await getIntegration(db, plan.integrationId);
  const { provider, config } = integration;
  const { client_id, client_secret, refresh_token, access_token } = openCredentials(vault, integration);
  const byConsent = client_id && (refresh_token ?? access_token);
  const preset = plan.offers.find((offer) => offer.provider === provider)?.credentials ?? {};
  const { models, omit_fields, settings, keep_fields, keep_lists, declined_fields } = config;
  const scope_config_id = plan.scopeConfigId ?? config.scope_config_id;
  const credentials = byConsent ? { client_id, client_secret } : preset;
  return {
    offer: {
      provider,
      models,
      omit_fields,
      settings,
      credentials,
      keep_fields,
      keep_lists,
      declined_fields,
      scope_config_id,
    },
    hasOwnClient: Boolean(client_id) && !byConsent,
  };
}

export async function choiceOf(
  deps: ServerDependencies,
  link: ConnectLink,
  method: Questions['method'],
  provider?: string,
): Promise<Choice> {
  const choices = await choicesOf(deps, link);
  const choice = choices.find(
    (other) => other.method === method && other.offer.provider === (provider ?? other.offer.provider),
  );
  if (choice) return choice;
  throw notOffered();
}

/** The kinds of data that are read, by the unified lists' names where there are any. */
export function dataReadBy({ definition: { unified }, offer }: Choice, category: string): string[] {
  const lists = Object.keys(unified?.lists ?? {}).filter((list) =>
    list.startsWith(`${category.toLowerCase()}_`),
  );
  const served = lists.filter(
    (list) =>
      (offer.keep_lists?.includes(list) ?? true) && offer.models.includes(modelOfList(unified, list) ?? ''),
  );
  return served.length > 0 ? served.map((list) => list.replace(/^[a-z]+_/, '')) : offer.models;
}
