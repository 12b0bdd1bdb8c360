import { continueAsNew, proxyActivities, setCurrentDetails, setHandler } from '@temporalio/workflow';
import type { Activities } from '../activities/index.js';
import type { IntegrationState } from '../core/integrations/status.js';
import {
  initialState,
  KEEP_ALIVE,
  nextWake,
  raise,
  recordStep,
  type WorkflowState,
} from './integration-state.js';
import { historyIsFull, waitFor } from './long-running.js';
import { dataChangedSignal, SIGNAL_FOR, statusQuery } from './messages/integration.js';
import { showInSearch } from './visibility.js';

const { syncIntegration, keepAlive } = proxyActivities<Activities>({
  startToCloseTimeout: '1 hour',
  heartbeatTimeout: '15 seconds',
  // A provider's faults are results, not failures. What fails here is Postgres or the worker, so keep trying.
  retry: { initialInterval: '250 ms', maximumInterval: '30 seconds' },
});

/** Lives as long as its integration: waits for a signal or a timer, syncs, and waits again. */
export async function integrationWorkflow(
  integrationId: string,
  state: WorkflowState = initialState(),
): Promise<void> {
  let syncing: string | undefined;
  const shownState = (): IntegrationState =>
    syncing ? 'SYNCING' : (state.last?.state ?? 'WAITING_FOR_FIRST_SYNC');
  const mustRollOver = () => historyIsFull(state.last?.historyLimit);

  for (const signal of new Set(Object.values(SIGNAL_FOR)))
    setHandler(signal, () => raise(state, signal.name));
  setHandler(statusQuery, () => {
    const { at, why } = nextWake(state);
    const wakesAt = syncing || !at ? null : new Date(at).toISOString();
    return {
      state: shownState(),
      activity: syncing ?? `Waiting for ${why}`,
      pending: state.pending,
      wakesAt,
    };
  });

  do {
    const wake = nextWake(state);
    if (wake.at === null || wake.at > Date.now()) {
      await waitFor(wake, () => nextWake(state).at !== wake.at || mustRollOver());
      continue;
    }

    if (wake.why === KEEP_ALIVE) {
      const { nextAt, wasRefused } = await keepAlive({ integrationId, now: Date.now() });
      state.keepAliveAt = nextAt;
      if (wasRefused) raise(state, dataChangedSignal.name);
      continue;
    }

    // Cleared before the activity reads Postgres, so a signal that comes during it is never lost.
    state.pending = [];
    syncing = `Syncing ${state.last?.label ?? integrationId} for ${wake.why}`;
    setCurrentDetails(syncing);
    const summary = `${wake.why}: ${state.last?.models.join(', ') ?? 'all models'}`.slice(0, 200);
    const step = await syncIntegration.executeWithOptions({ summary }, [{ integrationId, now: Date.now() }]);
    syncing = undefined;

    if (step === 'erased') {
      // A signal now is from a new integration with the same id.
      if (state.pending.length === 0) return;
      state.last = null;
    } else {
      recordStep(state, step, Date.now());
      showInSearch({ customer: step.label ?? integrationId, provider: step.provider, state: step.state });
    }
  } while (!mustRollOver());

  await continueAsNew<typeof integrationWorkflow>(integrationId, state);
}
