import { z } from 'zod';
import { unifiedOf } from '../../../connectors/engine/provider.js';
import { modelsBehind, unifiedListOf } from '../../../connectors/engine/unified.js';
import type { Integration } from '../../../core/integrations/integration.js';
import { isServed } from '../../../core/projection/state.js';
import type { UnifiedList } from '../../../core/unified/lists.js';
import { readModelStates } from '../../../store/sync/model-states.js';
import { findProjectionState } from '../../../store/sync/projections.js';
import { findLastRun } from '../../../store/sync/runs.js';
import type { ServerDependencies } from '../../dependencies.js';
import { ApiError } from '../../errors.js';

export const integrationHeader = z.looseObject({
  'x-integration-id': z.string("Send the integration's id in this header"),
});

/** Refuses in Kombo's words, and with its codes, unless the list can be served whole. */
export async function openList(
  { db, catalog }: ServerDependencies,
  integration: Integration,
  name: string,
): Promise<UnifiedList> {
  const { id, provider, config } = integration;
  const definition = catalog.get(provider);
  const unified = unifiedOf(definition, config.settings);
  const [own, ...joined] = modelsBehind(unified, name);
  if (!own) {
    const lists = Object.keys(unified?.lists ?? {}).join(', ') || 'none';
    throw new ApiError(
      400,
      'INTEGRATION.MODEL_NOT_AVAILABLE',
      `${definition.title} has no unified list ${name}. It has ${lists}.${definition.unifiedFor ? ' Choose one in settings.mapping.' : ''}`,
    );
  }
  if (!config.models.includes(own))
    throw new ApiError(
      400,
      'INTEGRATION.MODEL_DISABLED',
      `${id} does not sync ${own}. Add it to the integration's models.`,
    );

  const states = await readModelStates(db, integration);
  const awaited = states.filter(({ syncedAt }) => syncedAt === null);
  const state = awaited.find(({ model }) => model === own);
  const { kind, reason, action, code } = state?.problem ?? {};
  if (kind === 'credentials')
    throw new ApiError(409, 'INTEGRATION.AUTHENTICATION_INVALID', `${reason} ${action}`);
  // A feed has no permissions to grant. What is refused there is how it is set up.
  if (kind === 'rejected' && !definition.uploads)
    throw new ApiError(403, code ?? 'INTEGRATION.PERMISSION_MISSING', `${reason} ${action}`);
  if (kind === 'setup' || kind === 'rejected')
    throw new ApiError(409, code ?? 'INTEGRATION.SETUP_INCOMPLETE', `${reason} ${action}`);

  // Later on, a joined model that is new or refused leaves only its own fields empty.
  const lastRun = awaited.some(({ model }) => joined.includes(model)) ? await findLastRun(db, id) : undefined;
  const projection = unified?.lists[name] === 'verbatim' ? null : await findProjectionState(db, id);
  const isUnbuilt = states.some((other) => other.model === own && !isServed(projection, other));
  if (state || isUnbuilt || (lastRun?.trigger === 'initial' && lastRun.status === 'RUNNING'))
    throw new ApiError(
      409,
      'INTEGRATION.SETUP_SYNC_PENDING',
      `The first sync of ${id} has not finished. Try again after its workflow_finished event.`,
    );
  return unifiedListOf(unified, id, name);
}
