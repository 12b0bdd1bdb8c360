import { secretsMatch } from '../../connectors/engine/signatures.js';
import type { Rights } from '../../core/api-keys.js';
import { useApiKey } from '../../store/access/api-keys.js';
import type { ConnectLink } from '../../store/access/connect-links.js';
import type { ServerDependencies } from '../dependencies.js';

type Dependencies = Pick<ServerDependencies, 'db' | 'vault' | 'apiKey'>;

/** The API key behind a request, whether it came itself or as a session or a token. */
export interface Caller extends Rights {
  id: string;
  name: string;
  /** Set for the visitor of a connect page, who has no key. */
  link?: ConnectLink;
}

/** A visitor reaches the link's integration only once they have shown credentials for it. A file is no such proof. */
export function visitorOf(link: ConnectLink): Caller {
  const { isUpload, isSetupOnly, integrationId } = link.plan;
  const integrations = link.isConnected && !isUpload && !isSetupOnly ? [integrationId] : [];
  return { id: link.id, name: '(connect link)', read_only: false, scopes: [], integrations, link };
}

/** Its id follows its value, so changing SYNCLINE_API_KEY ends its sessions and tokens. */
export function rootCaller({ vault, apiKey }: Dependencies): Caller {
  return {
    id: vault.digest(apiKey),
    name: 'SYNCLINE_API_KEY',
    read_only: false,
    scopes: null,
    integrations: null,
  };
}

export async function callerByKey(deps: Dependencies, key: string): Promise<Caller | undefined> {
  return secretsMatch(key, deps.apiKey) ? rootCaller(deps) : useApiKey(deps.db, { key });
}

/** Undefined once the key is revoked. */
export async function callerById(deps: Dependencies, id: string | undefined): Promise<Caller | undefined> {
  if (id === undefined) return undefined;
  return deps.vault.digests(deps.apiKey).includes(id) ? rootCaller(deps) : useApiKey(deps.db, { id });
}
