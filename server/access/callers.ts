import { secretsMatch } from '../../connectors/engine/signatures.js';
import { useApiKey } from '../../store/access/api-keys.js';
import type { ServerDependencies } from '../dependencies.js';

type Dependencies = Pick<ServerDependencies, 'db' | 'vault' | 'apiKey'>;

/** The API key behind a request, whether it came itself or as a session or a token. */
export interface Caller {
  id: string;
  name: string;
  read_only: boolean;
}

/** Its id follows its value, so changing SYNCLINE_API_KEY ends its sessions and tokens. */
export function rootCaller({ vault, apiKey }: Dependencies): Caller {
  return { id: vault.digest(apiKey), name: 'SYNCLINE_API_KEY', read_only: false };
}

export async function callerByKey(deps: Dependencies, key: string): Promise<Caller | undefined> {
  return secretsMatch(key, deps.apiKey) ? rootCaller(deps) : useApiKey(deps.db, { key });
}

/** Undefined once the key is revoked. */
export async function callerById(deps: Dependencies, id: string | undefined): Promise<Caller | undefined> {
  if (id === undefined) return undefined;
  return deps.vault.digests(deps.apiKey).includes(id) ? rootCaller(deps) : useApiKey(deps.db, { id });
}
