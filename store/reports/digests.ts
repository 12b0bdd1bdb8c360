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
  version: string | null;
}

const INTEGRATIONS = `syncline.integrations as integration
  left join syncline.runs as run on run.integration_id = integration.id and status = 'RUNNING'`;

/** Between runs, whatever changes an integration claims its row, which gives it a new `xmin`. Null during a run. */
const VERSION = 'case when run.id is null then integration.xmin::text end';

// A state may quote a NUL or a lone surrogate, on which Postgres's JSON operators fail.
const STATE = String.raw`regexp_replace(state::text, '\\u(0000|d[89a-f]..)', '\\ufffd', 'g')::jsonb`;
const SYNCED_AT = "(state->>'syncedAt')::float8";

function readDigests(db: Queryable, ids: string[]): Promise<IntegrationDigest[]> {
  return queryRows(
    db,
    `select integration.id, provider, label, paused, progress, models.*, run.fetched, ${VERSION} as version
     from ${INTEGRATIONS} cross join lateral (
       select
         coalesce(json_agg(state order by place) filter (where state->'problem' <> 'null' or state->'held' <> 'null'), '[]') as troubled,
         count(${SYNCED_AT}) > 0 as "hasSynced",
         case when count(${SYNCED_AT}) = count(*) then min(${SYNCED_AT}) end as "syncedAt",
         min(coalesce(${SYNCED_AT}, 1000 * date_part('epoch', created_at))) as "staleSince"
       from jsonb_array_elements_text(config->'models') with ordinality as wanted (name, place) left join lateral (
         select ${STATE} as state from syncline.model_states where integration_id = integration.id and model = name limit 1
       ) as stored on true
     ) as models
     where integration.id = any($1) and not deleting`,
    [ids],
  );
}

const collator = new Intl.Collator('en', { numeric: true });
const byName = (a: IntegrationDigest, b: IntegrationDigest) =>
  collator.compare(a.label ?? a.id, b.label ?? b.id) || (a.id < b.id ? -1 : 1);

export type DigestReader = () => Promise<readonly IntegrationDigest[]>;

/** Gives every integration's digest, in order of name. For one that has not changed, it gives the same object again. */
export function digestReader(db: Queryable): DigestReader {
  let known: readonly IntegrationDigest[] = [];
  return async () => {
    const rows = await queryRows<{ id: string; version: string | null }>(
      db,
      `select integration.id, ${VERSION} as version from ${INTEGRATIONS} where not deleting`,
    );
    const toRead = new Map(rows.map(({ id, version }) => [id, version]));
    const unchanged = known.filter(({ id, version }) => version !== null && version === toRead.get(id));
    for (const { id } of unchanged) toRead.delete(id);
    known =
      toRead.size > 0 ? unchanged.concat(await readDigests(db, [...toRead.keys()])).sort(byName) : unchanged;
    return known;
  };
}
