import { queryRows, type Queryable } from '../database.js';

/** For each integration, how many records changed in each of the last `hours`, oldest first. */
export async function countChangesByHour(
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

export function countUnknownWrites(db: Queryable): Promise<{ integration_id: string; count: number }[]> {
  return queryRows(
    db,
    `select integration_id, count(*)::int as count from syncline.writes where status = 'UNKNOWN'
     group by integration_id order by min(seq)`,
  );
}
