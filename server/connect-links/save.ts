import { ConflictError, NotFoundError } from '../../core/errors.js';
import type { IntegrationPatch } from '../../core/integrations/config.js';
import { aboutIntegration } from '../../core/events.js';
import type { ScopeConfig } from '../../core/privacy/settings.js';
import { markConnected, type ConnectLink } from '../../store/access/connect-links.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { getScopeConfig } from '../../store/privacy/scope-configs.js';
import type { ServerDependencies } from '../dependencies.js';
import { changedSetup, newSetup } from '../integration-setup.js';
import { choicesIn } from './setup.js';

/** Whether the link's integration is there already. One of that id which the link did not make is someone else's. */
export const isBound = ({ isRelink, isConnected }: ConnectLink) => isRelink || isConnected;

/** Makes the link's integration, or gives it new credentials. `alongside` stores data with a new one, unless the visitor has yet to choose what to share. */
export async function saveThroughLink(
  deps: ServerDependencies,
  link: ConnectLink,
  { provider, ...given }: IntegrationPatch & { provider: string },
  alongside?: (tx: Transaction) => Promise<void>,
): Promise<void> {
  const { integrationId: id, endUser, category } = link.plan;
  const { integrations } = deps.client;
  if (isBound(link)) {
    await integrations.reconfigure(id, (current) =>
      changedSetup(deps, current, {
        credentials: given.credentials,
        ...(link.plan.scopeConfigId && { scope_config_id: link.plan.scopeConfigId }),
      }),
    );
    return markConnected(deps.db, link);
  }
  const setup = newSetup(deps, { ...given, id, provider, label: endUser.organization_name });
  const awaitsSetup =
    choicesIn(deps, link, { ...setup, scope: await scopeOfOffer(deps, setup.config) }) !== null;
  await integrations.create(setup, {
    awaitsSetup,
    async alongside(tx) {
      await markConnected(tx, link);
      if (!awaitsSetup) await alongside?.(tx);
      await appendEvent(tx, 'integration-created', {
        ...aboutIntegration(setup),
        id,
        tool: provider,
        category,
        end_user: endUser,
      });
    },
  });
}

export async function scopeOfOffer(
  { db }: ServerDependencies,
  offer?: { scope_config_id?: string | null },
): Promise<ScopeConfig | null> {
  if (!offer?.scope_config_id) return null;
  return getScopeConfig(db, offer.scope_config_id).catch((error: unknown) => {
    throw error instanceof NotFoundError
      ? new ConflictError('The terms of this link have been withdrawn. Ask whoever sent it for a new one.')
      : error;
  });
}
