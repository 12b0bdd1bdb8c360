import { newModelState, type Integration, type ModelState } from '../../core/integrations/integration.js';
import { execute, prepared, queryRows, type Queryable, type Transaction } from '../database.js';

/** One model of one integration. */
export interface ModelKey {
  integrationId: string;
  model: string;
}

/** The state of each model that the integration syncs, in the order of its configuration. */
export async function readModelStates(
  db: Queryable,
  integration: Pick<Integration, 'id' | 'config'>,
): Promise<ModelState[]> {
  const rows = await queryRows<{ state: ModelState }>(
    db,
    prepared('select state from syncline.model_states where integration_id = $1'),
    [integration.id],
  );
  return integration.config.models.map(
    (model) => rows.find(({ state }) => state.model === model)?.state ?? newModelState(model),
  );
}

export async function saveModelStates(
  tx: Transaction,
  integrationId: string,
  states: readonly ModelState[],
): Promise<void> {
  await execute(
    tx,
    prepared(`insert into syncline.model_states (integration_id, model, state)
     select $1, model, state from unnest($2::text[], $3::json[]) as given (model, state)
     on conflict (integration_id, model) do update set state = excluded.state`),
    [integrationId, states.map(({ model }) => model), states.map((state) => JSON.stringify(state))],
  );
}

/** Every model that may have records, synced today or not. */
export async function listStoredModels(db: Queryable, integrationId: string): Promise<string[]> {
  const sql = 'select model from syncline.model_states where integration_id = $1 order by model';
  return (await queryRows<{ model: string }>(db, sql, [integrationId])).map(({ model }) => model);
}
