import type { Problem } from '../core/integrations/problems.js';
import { eraseCandidateData } from '../store/apply/candidate-data.js';
import { transaction } from '../store/database.js';
import { eraseDeletedRecords, eraseHistory } from '../store/housekeeping/erasure.js';
import { findDisconnected, findStalled } from '../store/housekeeping/oversight.js';
import { claimIntegration, saveProgress } from '../store/integrations.js';
import { readModelStates } from '../store/sync/model-states.js';
import { runAttempt } from './attempt.js';
import type { Dependencies } from './dependencies.js';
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

export function housekeepingActivities(deps: Dependencies, supervisor: Supervisor) {
  const { db, settings } = deps;
  const ago = (ms: number) => new Date(Date.now() - ms);

  return {
    restartLostWorkflows: () => runAttempt(deps, {}, () => supervisor.restartLostWorkflows()),

    repeatWakeups: () => runAttempt(deps, {}, () => supervisor.repeatWakeups()),

    reportStalledIntegrations: () =>
      runAttempt(deps, {}, async () => {
        const since = ago(settings.stalledAfterMs);
        const ids = await findStalled(db, since);
        for (const id of ids) {
          await transaction(db, async (tx) => {
            const integration = await claimIntegration(tx, id);
            // It may have moved since the search.
            if (!integration || (await findStalled(tx, since, id)).length === 0) return;
            const stalled = { ...integration, progress: { ...integration.progress, stalled: STALLED } };
            await saveProgress(
              tx,
              id,
              await announceProblems(deps, tx, stalled, await readModelStates(tx, integration)),
            );
          });
        }
        return ids.length;
      }),

    applyRetention: () =>
      runAttempt(deps, {}, async () => {
        const disconnected = await findDisconnected(db, ago(settings.deletedRetentionMs));
        for (const id of disconnected) await supervisor.removeIntegration(id);
        return {
          integrations: disconnected.length,
          records: await eraseDeletedRecords(db, ago(settings.deletedRetentionMs)),
          answers: await eraseCandidateData(db, ago(deps.apply.answerRetentionMs)),
          events: await eraseHistory(db, ago(settings.historyRetentionMs)),
        };
      }),
  };
}
