import { secretsMatch } from '../../connectors/engine/signatures.js';
import { hasScope, SCOPES, type Rights } from '../../core/api-keys.js';
import { useApiKey } from '../../store/access/api-keys.js';
import type { ConnectLink } from '../../store/access/connect-links.js';
import { findSession } from '../../store/access/sessions.js';
import { findPerson } from '../../store/access/sso-sessions.js';
import type { ServerDependencies } from '../dependencies.js';
import { PERSON_PREFIX } from './sso/claims.js';
import { ssoSettingsOf } from './sso/settings.js';

type Dependencies = Pick<ServerDependencies, 'db' | 'vault' | 'apiKey' | 'catalog'>;

/** The API key or the person behind a request, whether it came itself or as a session or a token. */
export interface Caller extends Rights {
  /** The same for every request of one key or person. */
  id: string;
  name: string;
  /** Signed in by single sign-on, and has no key. */
  isPerson?: boolean;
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

/** Their scopes follow today's SYNCLINE_OIDC_GROUPS, not those at sign-in. */
async function personCaller(
  { db, catalog }: Dependencies,
  by: Parameters<typeof findPerson>[1],
): Promise<Caller | undefined> {
  const settings = ssoSettingsOf(catalog);
  const person = settings && (await findPerson(db, by, settings.session));
  if (!person) return undefined;
  const granted = person.groups.flatMap((group) => settings.scopesByGroup.get(group) ?? []);
  const scopes = SCOPES.filter((scope) => granted.includes(scope));
  if (scopes.length === 0) return undefined;
  return { id: person.id, name: person.name, read_only: false, scopes, integrations: null, isPerson: true };
}

export async function callerBySession(deps: Dependencies, secret: string): Promise<Caller | undefined> {
  const person = await personCaller(deps, { secret });
  if (person || ssoSettingsOf(deps.catalog)?.isOnlyWayIn) return person;
  return callerById(deps, await findSession(deps.db, secret));
}

/** Undefined once the key is revoked, or the person has no session left. */
export async function callerById(deps: Dependencies, id: string | undefined): Promise<Caller | undefined> {
  if (id === undefined) return undefined;
  if (id.startsWith(PERSON_PREFIX)) {
    // Only tokens and sockets name a person by id. Both need the scope read, which a person, unlike a key, can lose.
    const person = await personCaller(deps, { id });
    return person && hasScope(person, 'read') ? person : undefined;
  }
  return deps.vault.digests(deps.apiKey).includes(id) ? rootCaller(deps) : useApiKey(deps.db, { id });
}
