import { MINUTE } from '../../core/duration.js';
import { queryRows, type Queryable } from '../database.js';
import type { IntegrationDigest } from './digests.js';

/** The hours are counted back from the present, so a chart moves on even if nothing changes. */
const CHART_KEPT_MS = MINUTE;

/** For each integration, how many records changed in each of the last `hours`, oldest first. */
async function countChangesByHour(
  db: Queryable,
  integrationIds: string[],
  hours: number,
): Promise<Map<string, number[]>> {
  const rows = await queryRows<{ id: string; age: number; count: number }>(
    db,
    `select integration_id as id, greatest(0, floor(date_part('epoch', now() - created_at) / 3600))::int as age,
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

/** `countChangesByHour`, in the order of the digests. The console asks every few seconds, mostly for the same. */
export function chartReader(
  db: Queryable,
  hours: number,
): (digests: readonly IntegrationDigest[]) => Promise<number[][]> {
  const charts = new WeakMap<IntegrationDigest, { counts?: number[]; at: number }>();
  return async (digests) => {
    const at = Date.now();
    const outdated = digests.filter((digest) => at - (charts.get(digest)?.at ?? 0) > CHART_KEPT_MS);
    if (outdated.length > 0) {
      const counts = await countChangesByHour(
        db,
        outdated.map(({ id }) => id),
        hours,
      );
      for (const digest of outdated) charts.set(digest, { counts: counts.get(digest.id), at });
    }
    return digests.map((digest) => charts.get(digest)?.counts ?? []);
  };
}

export function countUnknownWrites(db: Queryable): Promise<{ integration_id: string; count: number }[]> {
  return queryRows(
    db,
    `select integration_id, count(*)::int as count from syncline.writes where status = 'UNKNOWN'
     group by integration_id order by min(seq)`,
  );
}
