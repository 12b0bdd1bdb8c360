import { aboutIntegration } from '../../core/events.js';
import type { Integration, ModelState, Progress } from '../../core/integrations/integration.js';
import { planRun } from '../../core/integrations/plan-run.js';
import type { Run } from '../../core/integrations/runs.js';
import type { Transaction } from '../../store/database.js';
import { appendEvent } from '../../store/events/events.js';
import { saveProgress } from '../../store/integrations.js';
import { saveModelStates } from '../../store/sync/model-states.js';
import { markTaken, readPending } from '../../store/sync/requests.js';
import { insertRun } from '../../store/sync/runs.js';
import type { Dependencies } from '../dependencies.js';
import { noteNamedRecords } from './named-records.js';

export interface Beginning {
  progress: Progress;
  models: ModelState[];
  run?: Run;
  webhooksServed: number;
}

/** Takes the stored requests and the timers that are due, and opens a run if they call for one. */
export async function beginRun(
  { catalog }: Dependencies,
  tx: Transaction,
  integration: Integration,
  models: ModelState[],
  now: number,
): Promise<Beginning> {
  const stored = await readPending(tx, integration.id);
  const requests = stored.map(({ request }) => request);
  const plan = planRun({
    integration,
    models,
    requests,
    watchlists: catalog.find(integration.provider)?.models ?? {},
    now,
  });

  const hints = requests.flatMap((request) => (request.kind === 'webhook' ? request.hint : []));
  const planned = await noteNamedRecords(tx, integration, plan.models, hints);
  const run = plan.run && (await insertRun(tx, integration.id, plan.run.trigger, plan.run.models));
  if (run)
    await appendEvent(tx, 'workflow_started', {
      ...aboutIntegration(integration),
      runId: run.id,
      trigger: run.trigger,
    });
  await markTaken(tx, stored, run?.id);
  await saveModelStates(tx, integration.id, planned);
  await saveProgress(tx, integration.id, plan.progress);
  return { ...plan, models: planned, run, webhooksServed: hints.length };
}
