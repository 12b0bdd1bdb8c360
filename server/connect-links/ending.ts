import { canonicalText } from '../../core/changes/equality.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { JsonObject } from '../../core/json.js';
import type { ClosedState } from '../../core/link-states.js';
import { hashSecret } from '../../store/access/api-keys.js';
import { findLinkById, type ConnectLink } from '../../store/access/connect-links.js';
import { UnreadableSecretError } from '../../store/access/vault.js';
import { findIntegration, openCredentials } from '../../store/integrations.js';
import type { ServerDependencies } from '../dependencies.js';

type Dependencies = Pick<ServerDependencies, 'db' | 'vault'>;

/** Whether the link's integration is there already. One of that id which the link did not make is someone else's. */
export const isBound = ({ isRelink, isConnected }: ConnectLink) => isRelink || isConnected;

/** Why the link opens nothing any more, if that is so. */
export async function endOf(deps: Dependencies, link: ConnectLink): Promise<ClosedState | undefined> {
  if (link.closedAs) return link.closedAs;
  if (link.isExpired) return 'expired';
  if (!isBound(link)) return undefined;
  const integration = await findIntegration(deps.db, link.plan.integrationId);
  if (!integration || integration.deleting) return 'withdrawn';
  const { replaces } = link.plan;
  const isMended = replaces && !link.isConnected && replaces !== digestOfCredentials(deps, integration);
  return isMended && (await isStillUnused(deps, link)) ? 'superseded' : undefined;
}

/** What looks like someone else's work may be that of the link's own request, which has committed since it was read. */
export async function isStillUnused({ db, vault }: Dependencies, { id }: ConnectLink): Promise<boolean> {
  return !(await findLinkById(db, vault, id))?.isConnected;
}

/** Undefined if they cannot be read. Registering webhooks mends nothing, so their secret does not count. */
export function digestOfCredentials({ vault }: Dependencies, integration: Integration): string | undefined {
  try {
    const { webhook_secret, ...credentials } = openCredentials(vault, integration);
    return hashSecret(canonicalText(credentials as JsonObject));
  } catch (error) {
    if (error instanceof UnreadableSecretError) return undefined;
    throw error;
  }
}
