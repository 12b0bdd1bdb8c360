/**
 * A new integration's unified records are built once, after the models that they join have loaded. Until then the
 * model's state has `firstBuild`, and its `mapped.resumeAfter` says how far the build has come.
 */
import { listsMadeOf, modelsBehind } from '../../../connectors/engine/unified.js';
import type { ModelState } from '../../../core/integrations/integration.js';
import type { Run } from '../../../core/integrations/runs.js';
import { modelsLeft } from '../../../core/integrations/summary.js';
import { saveModelStates } from '../../../store/sync/model-states.js';
import type { SyncAttempt } from '../model-sync.js';
import type { Mirror } from './build.js';

/** The synced models that the lists of this one are made of, itself included. */
function modelsFor({ unified, integration }: Mirror, model: string): string[] {
  const behind = listsMadeOf(unified, model).flatMap(([list]) => modelsBehind(unified, list));
  return integration.config.models.filter((synced) => behind.includes(synced));
}

/** With `emit_initial`, each page's unified records are reported with it, and so cannot wait. */
export async function postponeFirstBuilds(
  { integration, isFirstRun, commit }: SyncAttempt,
  mirror: Mirror,
  states: ModelState[],
  inputs: string,
): Promise<ModelState[]> {
  if (!isFirstRun || integration.config.emit_initial) return states;
  const postponed = states
    .filter(
      ({ model, mapped, syncedAt }) => !mapped && syncedAt === null && modelsFor(mirror, model).length > 1,
    )
    .map((state) => ({ ...state, firstBuild: {}, mapped: { inputs, resumeAfter: '' } }));
  if (postponed.length > 0) await commit((tx) => saveModelStates(tx, integration.id, postponed));
  return states.map((state) => postponed.find(({ model }) => model === state.model) ?? state);
}

/** The models whose first build waits for nothing that the run has yet to load. */
export function firstBuildsDue(mirror: Mirror, states: ModelState[], run: Run): string[] {
  const loading = modelsLeft(run, states).filter(({ syncedAt }) => syncedAt === null);
  const mustWait = (model: string) => loading.some((other) => modelsFor(mirror, model).includes(other.model));
  return states.filter(({ model, firstBuild }) => firstBuild && !mustWait(model)).map(({ model }) => model);
}
