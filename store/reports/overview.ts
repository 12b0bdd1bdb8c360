import { newModelState, type Integration, type ModelState } from '../../core/integrations/integration.js';
import { queryRows, type Queryable } from '../database.js';
import { listIntegrations } from '../integrations.js';

export interface IntegrationWithModels {
  integration: Integration;
  models: ModelState[];
  /** What the run under way has fetched; null between runs. */
  fetched: number | null;
}

/** Every integration, with all that its state follows from, in three queries. */
export async function readAllIntegrations(
  db: Queryable,
  among: string[] | null = null,
): Promise<IntegrationWithModels[]> {
  const [integrations, states, openRuns] = await Promise.all([
    listIntegrations(db, '', Number.MAX_SAFE_INTEGER, among),
    queryRows<{ id: string; states: ModelState[] }>(
      db,
      'select integration_id as id, json_agg(state) as states from syncline.model_states group by 1',
    ),
    queryRows<{ id: string; fetched: number }>(
      db,
      "select integration_id as id, fetched from syncline.runs where status = 'RUNNING'",
    ),
  ]);
  const statesById = new Map(states.map((row) => [row.id, row.states]));
  const fetchedById = new Map(openRuns.map((row) => [row.id, row.fetched]));
  return integrations.map((integration) => ({
    integration,
    models: integration.config.models.map(
      (model) =>
        statesById.get(integration.id)?.find((state) => state.model === model) ?? newModelState(model),
    ),
    fetched: fetchedById.get(integration.id) ?? null,
  }));
}

/** For each integration, how many records changed in each of the last `hours`, oldest first. */
export async function countChangesByHour(
  db: Queryable,
  integrationIds: string[],
  hours: number,
): Promise<Map<string, number[]>> {
  const rows = await queryRows<{ id: string; age: number; count: number }>(
    db,
    `select integration_id as id, greatest(0, floor(extract(epoch from now() - created_at) / 3600))::int as age,
       sum((select count(*) from syncline.changes where event_id = event.id))::int as count
     from syncline.events as event
     where type = 'workflow_data_change' and integration_id = any($1) and created_at > now() - $2 * interval '1 hour'
     group by 1, 2`,
    [integrationIds, hours],
  );
  const counts = new Map(integrationIds.map((id) => [id, Array<number>(hours).fill(0)]));
  for (const { id, age, count } of rows) counts.get(id)?.splice(hours - 1 - age, 1, count);
  return counts;
}

export function countUnknownWrites(db: Queryable): Promise<{ integration_id: string; count: number }[]> {
  return queryRows(
    db,
    `select integration_id, count(*)::int as count from syncline.writes where status = 'UNKNOWN'
     group by integration_id order by min(seq)`,
  );
}
