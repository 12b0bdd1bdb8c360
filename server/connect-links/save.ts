import type { IntegrationPatch } from '../../core/integrations/config.js';
import { aboutIntegration } from '../../core/events.js';
import { markConnected, type ConnectLink } from '../../store/access/connect-links.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import type { ServerDependencies } from '../dependencies.js';
import { changedSetup, newSetup } from '../integration-setup.js';

/** Whether the link's integration is there already. One of that id which the link did not make is someone else's. */
export const isBound = ({ isRelink, isConnected }: ConnectLink) => isRelink || isConnected;

/** Makes the link's integration, or gives it new credentials. `alongside` joins the transaction that makes it. */
export async function saveThroughLink(
  deps: ServerDependencies,
  link: ConnectLink,
  { provider, ...given }: IntegrationPatch & { provider: string },
  alongside?: (tx: Transaction, setup: ReturnType<typeof newSetup>) => Promise<void>,
): Promise<void> {
  const { integrationId: id, endUser, category } = link.plan;
  const { integrations } = deps.client;
  if (isBound(link)) {
    await integrations.reconfigure(id, (current) =>
      changedSetup(deps, current, { credentials: given.credentials }),
    );
    return markConnected(deps.db, link);
  }
  const setup = newSetup(deps, { ...given, id, provider, label: endUser.organization_name });
  await integrations.create(setup, {
    async alongside(tx) {
      await markConnected(tx, link);
      await alongside?.(tx, setup);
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
