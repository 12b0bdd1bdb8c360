/** A record that refers to something unknown is not built until that thing's model has been fetched. */
import type { Run } from '../../core/integrations/runs.js';
import type { RecordsTask } from '../../core/projection/tasks.js';
import type { Transaction } from '../../store/database.js';
import { readModelStates, saveModelStates } from '../../store/sync/model-states.js';
import { insertTasks } from '../../store/sync/projections.js';
import { extendRun, findOpenRun } from '../../store/sync/runs.js';
import type { Built } from './build.js';
import type { Projection } from './projection.js';
import { isReported } from './save.js';

/** Each model is asked for once, and one that is failing is left to its retries. */
export function waitsFor(
  projection: Projection,
  run: Run,
  { model, cause, asked = [] }: Pick<RecordsTask, 'model' | 'cause' | 'asked'>,
): (wanted: string) => boolean {
  return (wanted) => {
    const state = projection.models.find((other) => other.model === wanted);
    const canBeFetched = state !== undefined && (!state.problem || run.remaining_models.includes(wanted));
    return canBeFetched && !asked.includes(wanted) && isReported(projection, model, cause);
  };
}

/** Puts the models at the front of the run. What arrives builds the records; the task builds those still left. */
export async function fetchFirst(
  tx: Transaction,
  { integration }: Projection,
  { list: [list, { view }], cause, waiting: { ids, models } }: Built,
  askedBefore: readonly string[] = [],
): Promise<void> {
  const run = ids.length > 0 ? await findOpenRun(tx, integration.id) : undefined;
  if (!run) return;
  // The state of a model that the run has yet to finish belongs to its sync.
  const idle = (await readModelStates(tx, integration)).filter(
    ({ model }) => models.includes(model) && !run.remaining_models.includes(model),
  );
  await saveModelStates(
    tx,
    integration.id,
    idle.map((state) => ({ ...state, wanted: state.wanted ?? 'changes' })),
  );
  await extendRun(tx, run, models, []);
  const asked = [...askedBefore, ...models];
  await insertTasks(
    tx,
    integration.id,
    [{ kind: 'records', cause, model: view.model, list, path: [], ids, asked }],
    models,
  );
}
