import type { Integration, ModelState } from '../../core/integrations/integration.js';
import { queryRows, type Queryable } from '../database.js';
import { STATES_OF_INTEGRATION } from '../sync/model-states.js';

export interface IntegrationDigest extends Pick<
  Integration,
  'id' | 'provider' | 'label' | 'paused' | 'progress'
> {
  /** Its models that have a problem or held removals, in the order of its configuration. */
  troubled: ModelState[];
  hasSynced: boolean;
  /** Of its least fresh model. Null until all have synced. */
  syncedAt: number | null;
  /** What the run under way has fetched; null between runs. */
  fetched: number | null;
}

/** Every integration, with what its state follows from. Models are summed up here, since there may be 30 for each. */
export function readDigests(db: Queryable, among: string[] | null = null): Promise<IntegrationDigest[]> {
  return queryRows(
    db,
    `select integration.id, provider, label, paused, progress, models.*, run.fetched
     from syncline.integrations as integration
     left join syncline.runs as run on run.integration_id = integration.id and status = 'RUNNING'
     cross join lateral (
       select
         coalesce(json_agg(state order by place) filter (where state->'problem' <> 'null' or state->'held' <> 'null'), '[]') as troubled,
         count(state->>'syncedAt') > 0 as "hasSynced",
         case when count(state->>'syncedAt') = count(*) then min((state->>'syncedAt')::float8) end as "syncedAt"
       from ${STATES_OF_INTEGRATION}
     ) as models
     where not deleting and ($1::text[] is null or integration.id = any($1)) order by integration.id`,
    [among],
  );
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
