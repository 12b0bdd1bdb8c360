import type { Integration, ModelState } from '../../core/integrations/integration.js';
import type { Run } from '../../core/integrations/runs.js';
import { stateOf } from '../../core/integrations/status.js';
import type { SyncStep } from '../../core/integrations/step.js';
import { timersOf } from '../../core/integrations/timers.js';
import { transaction, type Transaction } from '../../store/database.js';
import { eraseIntegration } from '../../store/housekeeping/erasure.js';
import {
  claimIntegration,
  saveProgress,
  withFence,
  type FencedIntegration,
} from '../../store/integrations.js';
import { readModelStates } from '../../store/sync/model-states.js';
import { readPendingKinds } from '../../store/sync/requests.js';
import { findOpenRun } from '../../store/sync/runs.js';
import { activityClock, type Clock } from '../clock.js';
import type { Dependencies } from '../dependencies.js';
import { withHeartbeat, type Heartbeat } from '../heartbeat.js';
import { needsKeepAlive } from '../keep-alive.js';
import { beginRun } from './begin-run.js';
import { endRun, interruptRun } from './end-run.js';
import type { Attempt } from './model-sync.js';
import { reportOutage } from './outage.js';
import { workRun } from './work-run.js';

export interface SyncInput {
  integrationId: string;
  /** The workflow's time. */
  now: number;
}

/**
 * Does whatever an integration is owed: continues its open run, or starts one for its requests and timers.
 * Everything is read from Postgres, so any attempt can take over from any other. One that is fenced out
 * fails: Temporal retries it after a command such as pause, and ignores it if it had been replaced.
 */
export function syncIntegration(deps: Dependencies, input: SyncInput): Promise<SyncStep | 'erased'> {
  const clock = activityClock(input.now);
  return withHeartbeat((heartbeat) => advance(deps, input.integrationId, clock, heartbeat));
}

type Claim =
  | { step: SyncStep }
  | { integration: FencedIntegration; models: ModelState[]; run: Run; webhooksServed: number };

async function advance(
  deps: Dependencies,
  id: string,
  clock: Clock,
  heartbeat: Heartbeat,
): Promise<SyncStep | 'erased'> {
  const { db } = deps;
  const claim = await transaction(db, (tx) => claimRun(deps, tx, id, clock.now()));
  if (!claim) {
    await eraseIntegration(db, id);
    return 'erased';
  }
  if ('step' in claim) return claim.step;

  const { integration, run, webhooksServed } = claim;
  const attempt: Attempt = {
    ...clock,
    db,
    integration,
    runId: run.id,
    report: (model, pages) => heartbeat.report({ model, pages }),
  };
  const outcome = await workRun(deps, attempt, run, claim.models, heartbeat.signal);

  return withFence(db, integration, async (tx) => {
    const models = await readModelStates(tx, integration);
    if (!outcome.ended)
      return conclude(deps, tx, integration, models, {
        webhooksServed,
        unfinished: { model: outcome.model, waitMs: outcome.waitMs },
      });
    const progress = await endRun(tx, integration, models, {
      log: deps.log,
      runId: run.id,
      now: clock.now(),
      retryAfterMs: outcome.retryAfterMs,
    });
    return conclude(deps, tx, { ...integration, progress }, models, { webhooksServed, unfinished: null });
  });
}

/** Undefined if the integration is gone or going. */
async function claimRun(
  deps: Dependencies,
  tx: Transaction,
  id: string,
  now: number,
): Promise<Claim | undefined> {
  const claimed = await claimIntegration(tx, id);
  if (!claimed || claimed.deleting) return undefined;
  const integration = { ...claimed, progress: { ...claimed.progress, stalled: null } };
  const models = await readModelStates(tx, integration);
  const openRun = await findOpenRun(tx, id);

  if (integration.paused) {
    if (openRun) await interruptRun(tx, openRun);
    return { step: await conclude(deps, tx, integration, models, { webhooksServed: 0, unfinished: null }) };
  }
  if (openRun) return { integration, models, run: openRun, webhooksServed: 0 };

  const {
    run,
    progress,
    webhooksServed,
    models: planned,
  } = await beginRun(deps, tx, integration, models, now);
  if (run) return { integration: { ...integration, progress }, models: planned, run, webhooksServed };
  return {
    step: await conclude(deps, tx, { ...integration, progress }, planned, {
      webhooksServed,
      unfinished: null,
    }),
  };
}

/** Saves the integration's progress and sums it up for the workflow. */
async function conclude(
  deps: Dependencies,
  tx: Transaction,
  integration: Integration,
  models: readonly ModelState[],
  outcome: Pick<SyncStep, 'unfinished' | 'webhooksServed'>,
): Promise<SyncStep> {
  const { id, provider, label, config, paused } = integration;
  const nextRun = timersOf(integration, models)[0] ?? null;
  await saveProgress(tx, id, { ...(await reportOutage(tx, integration, models)), nextRun });
  return {
    ...outcome,
    provider,
    label,
    models: config.models,
    state: stateOf(integration, models, outcome.unfinished !== null),
    nextRun,
    needsKeepAlive: needsKeepAlive(deps, integration),
    backlog: paused || outcome.unfinished ? [] : await readPendingKinds(tx, id),
    historyLimit: deps.settings.historyLimit,
  };
}
