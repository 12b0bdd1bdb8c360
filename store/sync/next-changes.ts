/** The days on which unified records change by themselves. Days are `YYYY-MM-DD`. */
import { queryOne, queryRows, type Queryable, type Transaction } from '../database.js';

const SCHEDULED = 'syncline.unified_records where integration_id = $1 and next_change_on is not null';

export async function findNextChangeDay(db: Queryable, integrationId: string): Promise<string | null> {
  const sql = `select to_char(min(next_change_on), 'YYYY-MM-DD') as day from ${SCHEDULED}`;
  return (await queryOne<{ day: string | null }>(db, sql, [integrationId])).day;
}

/** Takes some of the records whose day has come. The caller must have them built. */
export function takeDueRecords(
  tx: Transaction,
  integrationId: string,
  today: string,
  limit: number,
): Promise<{ list: string; sourceId: string }[]> {
  return queryRows(
    tx,
    `update syncline.unified_records set next_change_on = null
     where ctid = any(array(select ctid from ${SCHEDULED} and next_change_on <= $2 order by next_change_on limit $3))
     returning model as list, source_id as "sourceId"`,
    [integrationId, today, limit],
  );
}

/** For those of these records whose day has come, but has not been reported: the day before it, by unified id. */
export async function readEves(
  db: Queryable,
  { integrationId, model }: { integrationId: string; model: string },
  ids: string[],
  today: string,
): Promise<Map<string, string>> {
  const rows = await queryRows<{ id: string; eve: string }>(
    db,
    `select id, to_char(next_change_on - 1, 'YYYY-MM-DD') as eve from unnest($3::text[]) as wanted (record_id)
     cross join lateral (
       select * from syncline.unified_records where integration_id = $1 and model = $2 and id = record_id limit 1) as record
     where next_change_on <= $4`,
    [integrationId, model, ids, today],
  );
  return new Map(rows.map(({ id, eve }) => [id, eve]));
}
