import { HOUR } from '../core/duration.js';
import type { Integration } from '../core/integrations/integration.js';
import type { Problem } from '../core/integrations/problems.js';
import { modelsLeft } from '../core/integrations/summary.js';
import { eraseCandidateData } from '../store/apply/candidate-data.js';
import { transaction, type Transaction } from '../store/database.js';
import { eraseDeletedRecords, eraseHistory } from '../store/housekeeping/erasure.js';
import { findDisconnected, findRateLimited, findStalled } from '../store/housekeeping/oversight.js';
import { claimIntegration, saveProgress } from '../store/integrations.js';
import { readModelStates, saveModelStates } from '../store/sync/model-states.js';
import { findOpenRun } from '../store/sync/runs.js';
import { runAttempt } from './attempt.js';
import type { Dependencies } from './dependencies.js';
import { eraseWritesShowing } from './erase/writes.js';
import { announceProblems } from './sync/announce-problems.js';

/** The part of the client that housekeeping needs. */
export interface Supervisor {
  restartLostWorkflows(): Promise<number>;
  repeatWakeups(): Promise<number>;
  removeIntegration(id: string): Promise<void>;
}

const STALLED: Problem = {
  kind: 'stalled',
  reason: 'A sync is overdue and makes no progress.',
  action:
    "Check that the workers are running and have free slots, and look at the integration's workflow in Temporal's UI.",
};

const RATE_LIMITED: Problem = {
  kind: 'rate_limited',
  reason: "The provider's rate limit (HTTP 429) has let nothing through for a long time.",
  action:
    'Syncline keeps trying. Look for another program that uses the same quota, or ask the provider for a larger one.',
};

type Mark = (tx: Transaction, integration: Integration) => Promise<Integration>;

const markStalled: Mark = (_tx, integration) =>
  Promise.resolve({ ...integration, progress: { ...integration.progress, stalled: STALLED } });

/** The problem is the waiting model's, so that it lasts until a page comes. */
const markRateLimited: Mark = async (tx, integration) => {
  const run = await findOpenRun(tx, integration.id);
  const waiting = run ? modelsLeft(run, await readModelStates(tx, integration)).slice(0, 1) : [];
  await saveModelStates(
    tx,
    integration.id,
    waiting.map((state) => ({ ...state, problem: { ...RATE_LIMITED, model: state.model } })),
  );
  return integration;
};

/**
 * What is older than this is erased. It moves in steps of up to an hour, since each erasure of events makes
 * `/v4/changes` count the whole log again.
 */
function cutoffFor(retentionMs: number): Date {
  const stepMs = Math.min(HOUR, Math.ceil(retentionMs / 100));
  return new Date(Math.floor((Date.now() - retentionMs) / stepMs) * stepMs);
}

export function housekeepingActivities(deps: Dependencies, supervisor: Supervisor) {
  const { db, settings } = deps;
  const ago = (ms: number) => new Date(Date.now() - ms);

  async function report(find: typeof findStalled, since: Date, mark: Mark): Promise<number> {
    const ids = await find(db, since);
    for (const id of ids) {
      await transaction(db, async (tx) => {
        const claimed = await claimIntegration(tx, id);
        // It may have moved since the search.
        if (!claimed || (await find(tx, since, id)).length === 0) return;
        const integration = await mark(tx, claimed);
        await saveProgress(
          tx,
          id,
          await announceProblems(deps, tx, integration, await readModelStates(tx, integration)),
        );
      });
    }
    return ids.length;
  }

  return {
    restartLostWorkflows: () => runAttempt(deps, {}, () => supervisor.restartLostWorkflows()),

    repeatWakeups: () => runAttempt(deps, {}, () => supervisor.repeatWakeups()),

    reportStalledIntegrations: () =>
      runAttempt(deps, {}, async () => {
        const since = ago(settings.stalledAfterMs);
        return (
          (await report(findStalled, since, markStalled)) +
          (await report(findRateLimited, since, markRateLimited))
        );
      }),

    applyRetention: () =>
      runAttempt(deps, {}, async () => {
        const disconnected = await findDisconnected(db, ago(settings.deletedRetentionMs));
        for (const id of disconnected) await supervisor.removeIntegration(id);
        return {
          integrations: disconnected.length,
          records: await eraseDeletedRecords(db, cutoffFor(settings.deletedRetentionMs), (tx, suspects) =>
            eraseWritesShowing(deps, tx, suspects),
          ),
          answers: await eraseCandidateData(db, ago(deps.apply.answerRetentionMs)),
          events: await eraseHistory(db, cutoffFor(settings.historyRetentionMs)),
        };
      }),
  };
}
