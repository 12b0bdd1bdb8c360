import { secretsMatch } from '../../connectors/engine/signatures.js';
import { hasScope, SCOPES, type Rights } from '../../core/api-keys.js';
import { hashSecret, useApiKey } from '../../store/access/api-keys.js';
import type { ConnectLink } from '../../store/access/connect-links.js';
import { findSession } from '../../store/access/sessions.js';
import { findPerson } from '../../store/access/sso-sessions.js';
import type { ServerDependencies } from '../dependencies.js';
import { ssoSettingsOf } from './sso/settings.js';

type Dependencies = Pick<ServerDependencies, 'db' | 'vault' | 'apiKey' | 'catalog'>;

/** No key's id begins so. */
const SESSION_PREFIX = 'session:';

/** The API key or the person behind a request, whether it came itself or as a session or a token. */
export interface Caller extends Rights {
  /** The same for every request of one key or person. */
  id: string;
  name: string;
  /** Signed in by single sign-on, and has no key. */
  isPerson?: boolean;
  /** A person's session. */
  sessionId?: string;
  /** Set for the visitor of a connect page, who has no key. */
  link?: ConnectLink;
}

/** What `callerById` finds them by. For a person it is the session, lest a later sign-in revive an old token. */
export const subjectOf = ({ id, sessionId }: Caller) => sessionId ?? id;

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
async function personCaller({ db, catalog }: Dependencies, digest: string): Promise<Caller | undefined> {
  const settings = ssoSettingsOf(catalog);
  const person = settings && (await findPerson(db, digest, settings.session));
  if (!person) return undefined;
  const granted = person.groups.flatMap((group) => settings.scopesByGroup.get(group) ?? []);
  const scopes = SCOPES.filter((scope) => granted.includes(scope));
  if (scopes.length === 0) return undefined;
  const [{ id, name }, sessionId] = [person, SESSION_PREFIX + digest];
  return { id, name, read_only: false, scopes, integrations: null, isPerson: true, sessionId };
}

export async function callerBySession(deps: Dependencies, secret: string): Promise<Caller | undefined> {
  const person = await personCaller(deps, hashSecret(secret));
  if (person || ssoSettingsOf(deps.catalog)?.isOnlyWayIn) return person;
  return callerById(deps, await findSession(deps.db, secret));
}

/** Undefined once the key is revoked, or the person's session has ended. */
export async function callerById(deps: Dependencies, id: string | undefined): Promise<Caller | undefined> {
  if (id === undefined) return undefined;
  if (id.startsWith(SESSION_PREFIX)) {
    // Only tokens and sockets name a session by id. Both need the scope read, which a person, unlike a key, can lose.
    const person = await personCaller(deps, id.slice(SESSION_PREFIX.length));
    return person && hasScope(person, 'read') ? person : undefined;
  }
  return deps.vault.digests(deps.apiKey).includes(id) ? rootCaller(deps) : useApiKey(deps.db, { id });
}
