import { ProviderError, RateLimitWait } from '../../connectors/engine/errors.js';
import type { OpenProvider } from '../../connectors/engine/open.js';
import { abandonListing, type ModelState } from '../../core/integrations/integration.js';
import { handlingOf, type Problem } from '../../core/integrations/problems.js';
import type { FailedRequest } from '../../core/integrations/runs.js';
import { policyIn } from '../../core/privacy/adopt.js';
import { withholds } from '../../core/privacy/policy.js';
import { isDatabaseOutage } from '../../store/database.js';
import { FencedError } from '../../store/fence.js';
import { readSuppressions, type Suppressions } from '../../store/privacy/person-erasures.js';
import { saveModelStates } from '../../store/sync/model-states.js';
import { finishModels, logFailedRequests, markWaiting } from '../../store/sync/runs.js';
import { openProvider } from '../open-provider.js';
import { ModelSync, type SyncAttempt } from './model-sync.js';
import { syncModel } from './sync-model.js';

/**
 * Syncs models in turn, until they are done, the slice is over or the rate limit is spent. One model's failure does
 * not stop the others, unless it would be theirs too.
 */
export async function fetchModels(attempt: SyncAttempt, states: readonly ModelState[]): Promise<void> {
  const { run } = attempt;
  const failures: FailedRequest[] = [];
  await fetchInTurn(attempt, states, (request) => failures.push(request));
  if (failures.length > 0) await attempt.commit((tx) => logFailedRequests(tx, run, failures));
}

async function fetchInTurn(
  attempt: SyncAttempt,
  states: readonly ModelState[],
  onFailure: (request: FailedRequest) => void,
): Promise<void> {
  const { deps, integration, run, signal } = attempt;
  const suppressions = integration.progress.hasErasedPeople
    ? await readSuppressions(deps.db, deps.vault, integration.id)
    : undefined;
  const withholdsMessages = withholds(policyIn(integration)) || suppressions !== undefined;
  let opened: OpenProvider | undefined;
  for (const state of states) {
    let sync: ModelSync | undefined;
    try {
      opened ??= openProvider(deps, integration, { signal, onFailure, withholdsMessages });
      sync = startModel(opened, attempt, state, suppressions);
      attempt.report({ model: state.model, pages: state.listing?.pages ?? 0 });
      if (!(await syncModel(sync))) return;
      await sync.commit((tx) => finishModels(tx, run.id, [state.model], null));
    } catch (error) {
      if (error instanceof RateLimitWait)
        return attempt.commit((tx) => markWaiting(tx, run.id, error.waitMs));
      if (signal.aborted || error instanceof FencedError || isDatabaseOutage(error)) throw error;

      const problem = { ...problemFrom(attempt, error), model: state.model };
      const { isTransient, endsRun } = handlingOf(problem);
      const current = sync?.state ?? state;
      const retryAfter = attempt.now() + ((error instanceof ProviderError && error.retryAfterMs) || 0);
      await attempt.commit(async (tx) => {
        await saveModelStates(tx, integration.id, [
          { ...(isTransient ? current : abandonListing(current)), problem, retryAfter },
        ]);
        await finishModels(tx, run.id, endsRun ? run.models : [state.model], problem);
      });
      if (endsRun) return;
    }
    if (attempt.shouldYield()) return;
  }
}

function startModel(
  opened: OpenProvider,
  attempt: SyncAttempt,
  state: ModelState,
  suppressions?: Suppressions,
): ModelSync {
  const { provider } = opened;
  const model = provider.models[state.model];
  if (model) return new ModelSync(attempt, { ...opened, model }, state, suppressions);
  throw new ProviderError({
    kind: 'rejected',
    reason: `${provider.title} has no model ${state.model}.`,
    action: 'Remove it from models.',
  });
}

function problemFrom({ deps: { log }, integration, run }: SyncAttempt, error: unknown): Problem {
  if (error instanceof ProviderError) return error.problem;
  log.error({ err: error, integration: integration.id, run: run.id }, 'A sync failed unexpectedly');
  return {
    kind: 'internal',
    reason: `Syncline failed unexpectedly (${error instanceof Error ? error.name : 'unknown error'}).`,
    action: `It retries by itself. The worker's log has the cause, under run ${run.id}.`,
  };
}
