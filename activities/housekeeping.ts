import type { Problem } from '../core/integrations/problems.js';
import { transaction } from '../store/database.js';
import { eraseDeletedRecords, eraseHistory } from '../store/housekeeping/erasure.js';
import { claimIntegration, saveProgress } from '../store/integrations.js';
import { readModelStates } from '../store/sync/model-states.js';
import { findDisconnected, findStalled } from '../store/housekeeping/oversight.js';
import { eraseOldAnswers } from './apply/index.js';
import type { Dependencies } from './dependencies.js';
import { withHeartbeat } from './heartbeat.js';
import { reportOutage } from './sync/outage.js';

/** The part of the client that housekeeping needs. */
export interface Supervisor {
  restartLostWorkflows(): Promise<number>;
  forwardStoredRequests(): Promise<number>;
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
    restartLostWorkflows: () => withHeartbeat(() => supervisor.restartLostWorkflows()),

    forwardStoredRequests: () => withHeartbeat(() => supervisor.forwardStoredRequests()),

    reportStalledIntegrations: () =>
      withHeartbeat(async () => {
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
              await reportOutage(tx, stalled, await readModelStates(tx, integration)),
            );
          });
        }
        return ids.length;
      }),

    applyRetention: () =>
      withHeartbeat(async () => {
        const disconnected = await findDisconnected(db, ago(settings.deletedRetentionMs));
        for (const id of disconnected) await supervisor.removeIntegration(id);
        return {
          integrations: disconnected.length,
          records: await eraseDeletedRecords(db, ago(settings.deletedRetentionMs)),
          answers: await eraseOldAnswers(deps),
          events: await eraseHistory(db, ago(settings.historyRetentionMs)),
        };
      }),
  };
}
