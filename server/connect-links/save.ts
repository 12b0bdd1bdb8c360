import { unifiedOf } from '../../connectors/engine/provider.js';
import { modelsBehind } from '../../connectors/engine/unified.js';
import { ConflictError, NotFoundError } from '../../core/errors.js';
import { aboutIntegration } from '../../core/events.js';
import type { IntegrationPatch } from '../../core/integrations/config.js';
import type { Integration } from '../../core/integrations/integration.js';
import type { ScopeConfig } from '../../core/privacy/settings.js';
import {
  closeLinks,
  findOpenLinks,
  markConnected,
  type ConnectLink,
  type LinkProgress,
} from '../../store/access/connect-links.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { saveExposure } from '../../store/jobs/jobs.js';
import { getScopeConfig } from '../../store/privacy/scope-configs.js';
import type { ServerDependencies } from '../dependencies.js';
import { changedSetup, newSetup } from '../integration-setup.js';
import { isBound } from './ending.js';
import { linkClosed } from './notices.js';
import { choicesIn } from './setup.js';

/** Undefined if the integration syncs no jobs. */
export function modelOfJobs(
  { catalog }: ServerDependencies,
  { provider, config }: Pick<Integration, 'provider' | 'config'>,
): string | undefined {
  const [model = ''] = modelsBehind(unifiedOf(catalog.find(provider), config.settings), 'ats_jobs');
  return config.models.includes(model) ? model : undefined;
}

/** Makes the link's integration, or gives it new credentials. `alongside` stores data with a new one, unless the visitor has yet to choose what to share. */
export async function saveThroughLink(
  deps: ServerDependencies,
  link: ConnectLink,
  { provider, ...given }: IntegrationPatch & { provider: string },
  {
    alongside,
    untried = [],
  }: Pick<LinkProgress, 'untried'> & { alongside?: (tx: Transaction) => Promise<void> } = {},
): Promise<void> {
  const { integrationId: id, endUser, category, scopeConfigId } = link.plan;
  const { integrations } = deps.client;
  if (isBound(link)) {
    const patch = {
      credentials: given.credentials,
      ...(scopeConfigId && { scope_config_id: scopeConfigId }),
    };
    return integrations.reconfigure(id, (current) => changedSetup(deps, current, patch), {
      async alongside(tx) {
        if (!(await markConnected(tx, link, { untried }))) throw linkClosed();
        const others = (await findOpenLinks(tx, deps.vault, id)).filter(
          (other) => other.id !== link.id && !other.plan.isSetupOnly,
        );
        await closeLinks(
          tx,
          others.map((other) => other.id),
          'superseded',
        );
      },
    });
  }
  const setup = newSetup(deps, { ...given, id, provider, label: endUser.organization_name });
  const awaitsSetup =
    choicesIn(deps, link, { ...setup, scope: await scopeOfOffer(deps, setup.config) }) !== null;
  const awaitsJobs = modelOfJobs(deps, setup) !== undefined;
  await integrations.create(setup, {
    awaitsSetup,
    async alongside(tx) {
      if (!(await markConnected(tx, link, { untried, awaitsJobs }))) throw linkClosed();
      if (awaitsJobs) await saveExposure(tx, id, { default: false, jobs: {} });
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

export class TermsWithdrawn extends ConflictError {}

export async function scopeOfOffer(
  { db }: ServerDependencies,
  offer?: { scope_config_id?: string | null },
): Promise<ScopeConfig | null> {
  if (!offer?.scope_config_id) return null;
  return getScopeConfig(db, offer.scope_config_id).catch((error: unknown) => {
    throw error instanceof NotFoundError
      ? new TermsWithdrawn('The terms of this link have been withdrawn. Ask whoever sent it for a new one.')
      : error;
  });
}
