/** The three activities of a run. A short run begins and ends in one of them. */
import { ApplicationFailure } from '@temporalio/activity';
import { SECOND } from '../../core/duration.js';
import { erasureOwed, isQuick, type ModelState } from '../../core/integrations/integration.js';
import type { Problem } from '../../core/integrations/problems.js';
import type { Run } from '../../core/integrations/runs.js';
import { RUN_FAILED } from '../../core/integrations/run-failed.js';
import { modelsLeft, nextModel, briefOf, type SummaryOrDeleted } from '../../core/integrations/summary.js';
import { transaction, type Transaction } from '../../store/database.js';
import { withFence } from '../../store/fence.js';
import { readModelStates } from '../../store/sync/model-states.js';
import { findOpenRun } from '../../store/sync/runs.js';
import { clearWakeup } from '../../store/wakeups.js';
import { runAttempt, type ActivityInput, type Attempt } from '../attempt.js';
import type { Dependencies } from '../dependencies.js';
import { beginRun, joinRun } from './begin-run.js';
import { endRun, interruptRun } from './end-run.js';
import { fetchModels } from './fetch-models.js';
import type { SyncAttempt } from './model-sync.js';
import { claimSyncState, saveAndSummarize, type SyncState } from './sync-state.js';
import { remapIfOutdated } from './unified/remap.js';

/** What is not done by then goes on among the bulk loads. */
const QUICK_SLICE_MS = 5 * SECOND;
/** A bulk load gives up its worker slot this often, and goes to the back of the queue. */
const BULK_SLICE_MS = 15 * SECOND;

/** Takes the stored webhooks and commands, also in the middle of a run, and fetches what is quick among them. */
export function takeRequests(deps: Dependencies, input: ActivityInput): Promise<SummaryOrDeleted> {
  return runAttempt(deps, { ...input, sliceMs: QUICK_SLICE_MS }, (attempt) =>
    advance(attempt, input.id, {
      async plan(tx, syncState) {
        await clearWakeup(tx, { kind: 'integration', id: input.id });
        return (
          syncState &&
          (syncState.run ? joinRun(attempt, tx, syncState, syncState.run) : beginRun(attempt, tx, syncState))
        );
      },
    }),
  );
}

/** Fetches for a while. Without an open run, it begins one for the timers that are due. */
export function fetchSlice(deps: Dependencies, input: ActivityInput): Promise<SummaryOrDeleted> {
  return runAttempt(deps, { ...input, sliceMs: BULK_SLICE_MS }, (attempt) =>
    advance(attempt, input.id, {
      plan: async (tx, syncState) =>
        syncState && !syncState.run ? beginRun(attempt, tx, syncState) : syncState,
      isBulk: true,
    }),
  );
}

/** Closes a run that took several slices. */
export function finishRun(deps: Dependencies, input: ActivityInput): Promise<SummaryOrDeleted> {
  return runAttempt(deps, input, async (attempt) =>
    failIfRunFailed(
      await transaction(deps.db, async (tx) => {
        const syncState = await claimSyncState(tx, input.id);
        return syncState ? conclude(attempt, tx, syncState, { mayEndRun: true }) : { summary: 'deleted' };
      }),
    ),
  );
}

interface Lane {
  plan(tx: Transaction, syncState: SyncState | undefined): Promise<SyncState | undefined>;
  isBulk?: boolean;
}

interface Conclusion {
  summary: SummaryOrDeleted;
  /** Of the run that has just ended. */
  error?: Problem | null;
}

/** An attempt that a command fences out fails. The next one starts at the last page, and sees the command. */
async function advance(attempt: Attempt, id: string, lane: Lane): Promise<SummaryOrDeleted> {
  const { db } = attempt.deps;
  const limit = <T>(work: () => Promise<T>) => (lane.isBulk ? attempt.deps.limitBulk(work) : work());
  const toFetch = (run: Run, models: ModelState[]) =>
    modelsLeft(run, models).filter((state) => lane.isBulk || isQuick(state));
  const begun = await limit(() =>
    transaction(db, async (tx) => {
      const syncState = await lane.plan(tx, await claimSyncState(tx, id));
      if (!syncState) return { summary: 'deleted' as const };
      const { integration, run } = syncState;
      const mayFetch = run && !integration.paused && erasureOwed(integration).length === 0;
      const hasWork =
        mayFetch && (lane.isBulk ? nextModel(run, syncState.models) : toFetch(run, syncState.models)[0]);
      return hasWork ? { syncState, run } : conclude(attempt, tx, syncState, { mayEndRun: false });
    }),
  );
  if ('summary' in begun) return begun.summary;

  const { syncState, run } = begun;
  const { integration } = syncState;
  const commit: SyncAttempt['commit'] = (work) => limit(() => withFence(db, integration, work));
  const loaded = new Set(
    syncState.models.filter(({ syncedAt }) => syncedAt !== null).map(({ model }) => model),
  );
  const sync: SyncAttempt = {
    ...attempt,
    db,
    integration,
    commit,
    read: (work) => limit(() => work(db)),
    loaded,
    unbuilt: [],
    runId: run.id,
    isFirstRun: run.trigger === 'initial',
  };
  // First builds are bulk work, so that no webhook waits for one.
  const current = await remapIfOutdated(sync, syncState.models, lane.isBulk ? run : undefined);
  const unbuilt = current?.filter(({ firstBuild }) => firstBuild) ?? [];
  if (current) await fetchModels({ ...sync, unbuilt }, run, toFetch(run, current));
  if (lane.isBulk && unbuilt.length > 0) await buildWhatIsLoaded(sync);
  return failIfRunFailed(
    await commit(async (tx) => {
      const after = {
        ...syncState,
        models: await readModelStates(tx, integration),
        run: await findOpenRun(tx, id),
      };
      return conclude(attempt, tx, after, { mayEndRun: run.fetched === 0 });
    }),
  );
}

/** Spares a small customer's first sync a second slice. Building would end a wait for the rate limit too soon. */
async function buildWhatIsLoaded(sync: SyncAttempt): Promise<void> {
  const { db, integration } = sync;
  const run = await findOpenRun(db, integration.id);
  if (run && !run.waiting_until) await remapIfOutdated(sync, await readModelStates(db, integration), run);
}

async function conclude(
  attempt: Attempt,
  tx: Transaction,
  syncState: SyncState,
  { mayEndRun }: { mayEndRun: boolean },
): Promise<Conclusion> {
  const { integration, models, run } = syncState;
  if (run && integration.paused) {
    await interruptRun(tx, run);
    return { summary: await saveAndSummarize(attempt, tx, { ...syncState, run: undefined }) };
  }
  if (!run || !mayEndRun || nextModel(run, models))
    return { summary: await saveAndSummarize(attempt, tx, syncState) };

  const progress = await endRun(attempt, tx, integration, models, run.id);
  const ended = { ...syncState, integration: { ...integration, progress }, run: undefined };
  return { summary: await saveAndSummarize(attempt, tx, ended), error: run.error };
}

/** So that a failed run looks failed in Temporal's UI. The workflow reads on from the failure's details. */
function failIfRunFailed({ summary, error }: Conclusion): SummaryOrDeleted {
  if (!error) return summary;
  const { model, cause } = briefOf(error);
  throw ApplicationFailure.nonRetryable(`The run failed at ${model}. ${cause}.`, RUN_FAILED, summary);
}
