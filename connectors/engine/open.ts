import type { RateBudgets } from '../../core/rate-budget.js';
import type { TokenStore } from '../../core/tokens.js';
import type { HttpClient } from '../http/client.js';
import { ProviderApi, type ApiOptions } from './api.js';
import type { Catalog } from './catalog.js';
import type { Provider } from './provider.js';
import type { Connection } from './transport.js';

export interface OpenProvider {
  provider: Provider;
  api: ProviderApi;
  settings: Record<string, unknown>;
}

export interface StoredAccess extends Connection {
  provider: string;
  budgets: RateBudgets;
  tokens: TokenStore;
}

export function openAccess(
  { catalog, http }: { catalog: Catalog; http: HttpClient },
  { provider: name, budgets, tokens, ...given }: StoredAccess,
  options: ApiOptions = {},
): OpenProvider {
  const provider = catalog.get(name);
  const connection = catalog.connect(provider, given);
  const api = new ProviderApi({ provider, connection, http, budgets, tokens, ...options });
  return { provider, api, settings: connection.settings };
}
