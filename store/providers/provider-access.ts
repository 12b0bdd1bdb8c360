import type { Integration } from '../../core/integrations/integration.js';
import type { Database } from '../database.js';
import { openCredentials } from '../integrations.js';
import { rateBudgets } from './rate-budgets.js';
import { tokenStore } from './tokens.js';
import type { Vault } from '../access/vault.js';

/** What Postgres holds of an integration's access to its provider. Syncs, writes and proxy calls share it. */
export function storedAccess(db: Database, vault: Vault, integration: Integration) {
  return {
    provider: integration.provider,
    credentials: openCredentials(vault, integration),
    settings: integration.config.settings,
    budgets: rateBudgets(db),
    tokens: tokenStore(db, vault, integration.id),
  };
}
