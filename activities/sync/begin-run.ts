import { aboutIntegration } from '../../core/events.js';
import { erasureOwed, type Integration } from '../../core/integrations/integration.js';
import { planRun } from '../../core/integrations/plan-run.js';
import type { SyncRequest } from '../../core/integrations/requests.js';
import type { Run, Trigger } from '../../core/integrations/runs.js';
import { modelsLeft } from '../../core/integrations/summary.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { saveProgress } from '../../store/integrations.js';
import { saveModelStates } from '../../store/sync/model-states.js';
import { readBacklog } from '../../store/sync/projections.js';
import { insertRequest, markTaken, readPending } from '../../store/sync/requests.js';
import { extendRun, insertRun } from '../../store/sync/runs.js';
import type { Attempt } from '../attempt.js';
import { noteNamedRecords } from './named-records.js';
import type { SyncState } from './sync-state.js';

/** Takes the stored requests and the timers that are due, and opens a run if they call for one. */
export async function beginRun(attempt: Attempt, tx: Transaction, current: SyncState): Promise<SyncState> {
  const { integration } = current;
  if (!takesRequests(integration)) return current;
  const stored = await readPending(tx, integration.id);
  const { plan, planned } = await planFor(
    attempt,
    tx,
    current,
    stored.map(({ request }) => request),
  );
  const run = plan.run && (await openRun(tx, integration, plan.run.trigger, plan.run.models));
  await markTaken(tx, stored, run?.id);
  return save(tx, { ...planned, run });
}

export async function openRun(
  tx: Transaction,
  integration: Integration,
  trigger: Trigger,
  models: string[],
): Promise<Run> {
  const run = await insertRun(tx, integration.id, trigger, models);
  await appendEvent(tx, 'workflow_started', { ...aboutIntegration(integration), runId: run.id, trigger });
  return run;
}

/**
 * Takes the stored webhooks into an open run, ahead of what it has left. Commands wait for the next run. So does what
 * a webhook says of a model in mid-listing, whose pages so far were read before it; and a run always comes to an end.
 */
export async function joinRun(
  attempt: Attempt,
  tx: Transaction,
  current: SyncState,
  run: Run,
): Promise<SyncState> {
  const { integration } = current;
  const left = modelsLeft(run, current.models);
  if (!takesRequests(integration)) return current;
  if (left.length === 0 && (await readBacklog(tx, integration)).tasks === 0) return current;
  const stored = (await readPending(tx, integration.id)).filter(({ request }) => request.kind === 'webhook');
  const hints = stored.flatMap(({ request }) => (request.kind === 'webhook' ? request.hint : []));
  if (hints.length === 0) return current;

  const inMidListing = new Map(left.flatMap((state) => (state.listing ? [[state.model, state]] : [])));
  const mustWait = ({ model }: { model: string }) => inMidListing.has(model);
  const { plan, planned } = await planFor(
    attempt,
    tx,
    current,
    hints.map((hint) => ({
      kind: 'webhook',
      hint: { ...hint, removed: hint.removed?.filter((some) => !mustWait(some)) },
    })),
  );
  await markTaken(tx, stored, undefined);
  const postponed = {
    again: plan.asked.filter((model) => mustWait({ model })),
    removed: hints.flatMap(({ removed = [] }) => removed.filter(mustWait)),
  };
  if (postponed.again.length + postponed.removed.length > 0)
    await insertRequest(tx, integration.id, { kind: 'webhook', hint: postponed });

  const models = planned.models.map((state) => {
    const before = inMidListing.get(state.model);
    return before ? { ...state, wanted: before.wanted } : state;
  });
  // A model that has yet to be loaded reports no changes, so it has no claim to go first.
  const asked = models.filter((state) => plan.asked.includes(state.model) && !mustWait(state));
  const names = (isLoaded: boolean) =>
    asked.filter(({ syncedAt }) => (syncedAt !== null) === isLoaded).map(({ model }) => model);
  return save(tx, { ...planned, models, run: await extendRun(tx, run, names(true), names(false)) });
}

/** Until an erasure is done, a fetch would report the omitted values as changes. */
export function takesRequests(integration: Integration): boolean {
  return !integration.paused && erasureOwed(integration).length === 0;
}

async function planFor({ deps, now }: Attempt, tx: Transaction, current: SyncState, requests: SyncRequest[]) {
  const { integration } = current;
  const plan = planRun({
    integration,
    models: current.models,
    requests,
    watchlists: deps.catalog.find(integration.provider)?.models ?? {},
    now: now(),
    isMidRun: current.run !== undefined,
  });
  const hints = requests.flatMap((request) => (request.kind === 'webhook' ? request.hint : []));
  const planned: SyncState = {
    integration: { ...integration, progress: plan.progress },
    models: await noteNamedRecords(tx, integration, plan.models, hints),
    webhooksTaken: hints.length,
  };
  return { plan, planned };
}

async function save(tx: Transaction, current: SyncState): Promise<SyncState> {
  await saveModelStates(tx, current.integration.id, current.models);
  await saveProgress(tx, current.integration.id, current.integration.progress);
  return current;
}
