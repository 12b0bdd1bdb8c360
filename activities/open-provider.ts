import { ProviderApi } from '../connectors/engine/api.js';
import { ProviderError } from '../connectors/engine/errors.js';
import type { Provider } from '../connectors/engine/provider.js';
import { InputError } from '../core/errors.js';
import type { Integration } from '../core/integrations/integration.js';
import { openCredentials } from '../store/integrations.js';
import { rateBudgets } from '../store/rate-budgets.js';
import { UnreadableSecretError } from '../store/vault.js';
import type { Dependencies } from './dependencies.js';

export interface OpenProvider {
  provider: Provider;
  api: ProviderApi;
  settings: Record<string, unknown>;
}

/** Access to an integration's provider. It fails if this worker's environment differs from the server's. */
export function openProvider(
  { db, vault, catalog, http }: Dependencies,
  integration: Integration,
  signal: AbortSignal,
): OpenProvider {
  try {
    const provider = catalog.get(integration.provider);
    const connection = catalog.connect(provider, {
      credentials: openCredentials(vault, integration),
      settings: integration.config.settings,
    });
    return {
      provider,
      settings: connection.settings,
      api: new ProviderApi({ provider, connection, http, budgets: rateBudgets(db), signal }),
    };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UnreadableSecretError)) throw error;
    throw new ProviderError({
      kind: 'setup',
      reason: error.message,
      action:
        'Give every worker the environment that the integration was added with, or enter its credentials again.',
    });
  }
}
