/** The three activities of a run. A short run begins and ends in one of them. */
import { ApplicationFailure } from '@temporalio/activity';
import { SECOND } from '../../core/duration.js';
import { erasureOwed, isQuick, type ModelState } from '../../core/integrations/integration.js';
import type { Problem } from '../../core/integrations/problems.js';
import type { Run } from '../../core/integrations/runs.js';
import { RUN_FAILED } from '../../core/integrations/run-failed.js';
import {
  modelsLeft,
  nextModel,
  summaryOf,
  type StandingOrDeleted,
} from '../../core/integrations/standing.js';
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
import { claimStock, takeStock, type Stock } from './take-stock.js';
import { remapIfOutdated } from './unified/remap.js';

/** What is not done by then goes on among the bulk loads. */
const QUICK_SLICE_MS = 5 * SECOND;
/** A bulk load gives up its worker slot this often, and goes to the back of the queue. */
const BULK_SLICE_MS = 15 * SECOND;

/** Takes the stored webhooks and commands, also in the middle of a run, and fetches what is quick among them. */
export function takeRequests(deps: Dependencies, input: ActivityInput): Promise<StandingOrDeleted> {
  return runAttempt(deps, { ...input, sliceMs: QUICK_SLICE_MS }, (attempt) =>
    advance(attempt, input.id, {
      async plan(tx, stock) {
        await clearWakeup(tx, { kind: 'integration', id: input.id });
        return stock && (stock.run ? joinRun(attempt, tx, stock, stock.run) : beginRun(attempt, tx, stock));
      },
    }),
  );
}

/** Fetches for a while. Without an open run, it begins one for the timers that are due. */
export function fetchSlice(deps: Dependencies, input: ActivityInput): Promise<StandingOrDeleted> {
  return runAttempt(deps, { ...input, sliceMs: BULK_SLICE_MS }, (attempt) =>
    advance(attempt, input.id, {
      plan: async (tx, stock) => (stock && !stock.run ? beginRun(attempt, tx, stock) : stock),
      isBulk: true,
    }),
  );
}

/** Closes a run that took several slices. */
export function finishRun(deps: Dependencies, input: ActivityInput): Promise<StandingOrDeleted> {
  return runAttempt(deps, input, async (attempt) =>
    failIfRunFailed(
      await transaction(deps.db, async (tx) => {
        const stock = await claimStock(tx, input.id);
        return stock ? conclude(attempt, tx, stock, { mayEndRun: true }) : { standing: 'deleted' };
      }),
    ),
  );
}

interface Lane {
  plan(tx: Transaction, stock: Stock | undefined): Promise<Stock | undefined>;
  isBulk?: boolean;
}

interface Conclusion {
  standing: StandingOrDeleted;
  /** Of the run that has just ended. */
  error?: Problem | null;
}

/** An attempt that a command fences out fails. The next one starts at the last page, and sees the command. */
async function advance(attempt: Attempt, id: string, lane: Lane): Promise<StandingOrDeleted> {
  const { db } = attempt.deps;
  const limit = <T>(work: () => Promise<T>) => (lane.isBulk ? attempt.deps.limitBulk(work) : work());
  const toFetch = (run: Run, models: ModelState[]) =>
    modelsLeft(run, models).filter((state) => lane.isBulk || isQuick(state));
  const begun = await limit(() =>
    transaction(db, async (tx) => {
      const stock = await lane.plan(tx, await claimStock(tx, id));
      if (!stock) return { standing: 'deleted' as const };
      const { integration, run } = stock;
      const mayFetch = run && !integration.paused && erasureOwed(integration).length === 0;
      const hasWork =
        mayFetch && (lane.isBulk ? nextModel(run, stock.models) : toFetch(run, stock.models)[0]);
      return hasWork ? { stock, run } : conclude(attempt, tx, stock, { mayEndRun: false });
    }),
  );
  if ('standing' in begun) return begun.standing;

  const { stock, run } = begun;
  const { integration } = stock;
  const commit: SyncAttempt['commit'] = (work) => limit(() => withFence(db, integration, work));
  const loaded = new Set(stock.models.filter(({ syncedAt }) => syncedAt !== null).map(({ model }) => model));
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
  const current = await remapIfOutdated(sync, stock.models, lane.isBulk ? run : undefined);
  const unbuilt = current?.filter(({ firstBuild }) => firstBuild) ?? [];
  if (current) await fetchModels({ ...sync, unbuilt }, run, toFetch(run, current));
  if (lane.isBulk && unbuilt.length > 0) await buildWhatIsLoaded(sync);
  return failIfRunFailed(
    await commit(async (tx) => {
      const after = {
        ...stock,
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
  stock: Stock,
  { mayEndRun }: { mayEndRun: boolean },
): Promise<Conclusion> {
  const { integration, models, run } = stock;
  if (run && integration.paused) {
    await interruptRun(tx, run);
    return { standing: await takeStock(attempt, tx, { ...stock, run: undefined }) };
  }
  if (!run || !mayEndRun || nextModel(run, models)) return { standing: await takeStock(attempt, tx, stock) };

  const progress = await endRun(attempt, tx, integration, models, run.id);
  const ended = { ...stock, integration: { ...integration, progress }, run: undefined };
  return { standing: await takeStock(attempt, tx, ended), error: run.error };
}

/** So that a failed run looks failed in Temporal's UI. The workflow reads on from the failure's details. */
function failIfRunFailed({ standing, error }: Conclusion): StandingOrDeleted {
  if (!error) return standing;
  const { model, cause } = summaryOf(error);
  throw ApplicationFailure.nonRetryable(`The run failed at ${model}. ${cause}.`, RUN_FAILED, standing);
}
