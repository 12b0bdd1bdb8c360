import type { ApiOptions } from '../connectors/engine/api.js';
import { ProviderError } from '../connectors/engine/errors.js';
import { openAccess, type OpenProvider } from '../connectors/engine/open.js';
import { InputError } from '../core/errors.js';
import type { Integration } from '../core/integrations/integration.js';
import { storedAccess } from '../store/providers/provider-access.js';
import { UnreadableSecretError } from '../store/access/vault.js';
import type { Dependencies } from './dependencies.js';

/** Access to an integration's provider. It fails if this worker's environment differs from the server's. */
export function openProvider(
  deps: Dependencies,
  integration: Integration,
  options: ApiOptions = {},
): OpenProvider {
  try {
    return openAccess(deps, storedAccess(deps.db, deps.vault, integration), options);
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
