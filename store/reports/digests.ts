import type { Integration, ModelState } from '../../core/integrations/integration.js';
import { queryRows, type Queryable } from '../database.js';

/** An integration, with what its state follows from. Its models are summed up, since it may have 30. */
export interface IntegrationDigest extends Pick<
  Integration,
  'id' | 'provider' | 'label' | 'paused' | 'progress'
> {
  /** Its models that have a problem or held removals, in the order of its configuration. */
  troubled: ModelState[];
  hasSynced: boolean;
  /** Of its least fresh model. Null until all have synced. */
  syncedAt: number | null;
  /** The same, where a model that has yet to sync counts from when the integration was added. */
  staleSince: number;
  /** What the run under way has fetched; null between runs. */
  fetched: number | null;
}

const collator = new Intl.Collator('en', { numeric: true });
const byName = (a: IntegrationDigest, b: IntegrationDigest) =>
  collator.compare(a.label ?? a.id, b.label ?? b.id) || (a.id < b.id ? -1 : 1);

/** Every integration, in order of name. Only the states that are troubled, or older than their summary's columns, are parsed. */
export async function readDigests(db: Queryable): Promise<IntegrationDigest[]> {
  const digests = await queryRows<IntegrationDigest>(
    db,
    `with models as (
       select integration_id, model,
         case when is_troubled is not false then syncline.readable_state(state) end as state,
         case when is_troubled is null then (syncline.readable_state(state)->>'syncedAt')::float8 else synced_at end as synced_at
       from syncline.model_states
     ), summaries as (
       select id,
         coalesce(json_agg(state order by place) filter (where state->'problem' <> 'null' or state->'held' <> 'null'), '[]') as troubled,
         count(synced_at) > 0 as "hasSynced",
         case when count(synced_at) = count(*) then min(synced_at) end as "syncedAt",
         min(coalesce(synced_at, 1000 * date_part('epoch', created_at))) as "staleSince"
       from syncline.integrations
       left join jsonb_array_elements_text(config->'models') with ordinality as wanted (name, place) on true
       left join models on integration_id = id and model = name
       where not deleting group by id
     )
     select summaries.*, provider, label, paused, progress, fetched
     from summaries join syncline.integrations using (id)
     left join syncline.runs on integration_id = summaries.id and status = 'RUNNING'`,
  );
  return digests.sort(byName);
}
