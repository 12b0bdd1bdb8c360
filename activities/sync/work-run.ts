import { ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import type { OpenProvider } from '../../connectors/engine/open.js';
import { abandonListing, type ModelState } from '../../core/integrations/integration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import type { Run } from '../../core/integrations/runs.js';
import { isDatabaseOutage } from '../../store/database.js';
import { FencedError, withFence } from '../../store/integrations.js';
import { saveModelStates } from '../../store/sync/model-states.js';
import { finishModels, markWaiting } from '../../store/sync/runs.js';
import type { Dependencies } from '../dependencies.js';
import { openProvider } from '../open-provider.js';
import { ModelSync, type Attempt } from './model-sync.js';
import { syncModel } from './sync-model.js';

export type RunOutcome =
  /** `retryAfterMs` is the longest wait that the provider asked for. */
  { ended: true; retryAfterMs: number } | { ended: false; model: string; waitMs: number };

/** Syncs the run's remaining models in turn. One model's failure does not stop the others, unless it would be theirs too. */
export async function workRun(
  deps: Dependencies,
  attempt: Attempt,
  run: Run,
  states: readonly ModelState[],
  signal: AbortSignal,
): Promise<RunOutcome> {
  const { db, integration } = attempt;
  let retryAfterMs = 0;
  let opened: OpenProvider | undefined;
  for (const state of states.filter(({ model }) => run.remaining_models.includes(model))) {
    let sync: ModelSync | undefined;
    try {
      opened ??= openProvider(deps, integration, { signal });
      sync = startModel(opened, attempt, state);
      attempt.report(state.model, 0);
      if (!(await syncModel(sync))) return { ended: false, model: state.model, waitMs: 0 };
      await sync.commit((tx) => finishModels(tx, run.id, [state.model], null));
    } catch (error) {
      if (error instanceof RateLimitWait) {
        await withFence(db, integration, (tx) => markWaiting(tx, run.id, error.waitMs));
        return { ended: false, model: state.model, waitMs: error.waitMs };
      }
      if (signal.aborted || error instanceof FencedError || isDatabaseOutage(error)) throw error;

      const problem = { ...problemOf(deps, attempt, error), model: state.model };
      const { passing, endsRun } = handlingOf(problem);
      const current = sync?.state ?? state;
      await withFence(db, integration, async (tx) => {
        await saveModelStates(tx, integration.id, [
          { ...(passing ? current : abandonListing(current)), problem },
        ]);
        await finishModels(tx, run.id, endsRun ? run.models : [state.model], problem);
      });
      if (error instanceof ProviderError) retryAfterMs = Math.max(retryAfterMs, error.retryAfterMs ?? 0);
      if (endsRun) break;
    }
  }
  return { ended: true, retryAfterMs };
}

function startModel(opened: OpenProvider, attempt: Attempt, state: ModelState): ModelSync {
  const { provider } = opened;
  const model = provider.models[state.model];
  if (model) return new ModelSync(attempt, { ...opened, model }, state);
  throw new ProviderError({
    kind: 'rejected',
    reason: `${provider.title} has no model ${state.model}.`,
    action: 'Remove it from models.',
  });
}

function problemOf({ log }: Dependencies, { integration, runId }: Attempt, error: unknown): Problem {
  if (error instanceof ProviderError) return error.problem;
  log.error({ err: error, integration: integration.id, run: runId }, 'A sync failed unexpectedly');
  return {
    kind: 'internal',
    reason: `Syncline failed unexpectedly (${error instanceof Error ? error.name : 'unknown error'}).`,
    action: `It retries by itself. The worker's log has the cause, under run ${runId}.`,
  };
}
