import { queryRows, type Queryable } from '../database.js';

// What housekeeping asks about all integrations at once.

async function queryIds(db: Queryable, where: string, values: unknown[] = []): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    `select id from syncline.integrations as integration where ${where}`,
    values,
  );
  return rows.map(({ id }) => id);
}

/** Those with work that has been due, and has not moved, since before a time. An erasure under way counts as moving. */
export function findStalled(db: Queryable, since: Date, only?: string): Promise<string[]> {
  return queryIds(
    db,
    `not paused and not deleting and progress->'stalled' = 'null' and ($2::text is null or id = $2)
     and coalesce(progress->'erasure', 'null') = 'null' and coalesce(
       (select greatest(progressed_at, waiting_until) from syncline.runs where integration_id = integration.id and status = 'RUNNING'),
       greatest(
         (select finished_at from syncline.runs where integration_id = integration.id order by seq desc limit 1),
         coalesce(least(
           to_timestamp((progress->'nextRun'->>'at')::float8 / 1000),
           (select min(created_at) from syncline.requests where integration_id = integration.id and run_id is null)), 'infinity'))
     ) < $1`,
    [since, only],
  );
}

/** Those whose run has got nothing past the rate limit since before a time. One that is failing already is left out. */
export function findRateLimited(db: Queryable, since: Date, only?: string): Promise<string[]> {
  return queryIds(
    db,
    `not paused and not deleting and progress->'inOutage' = 'false' and ($2::text is null or id = $2) and exists (
       select from syncline.runs
       where integration_id = integration.id and status = 'RUNNING' and waiting_until >= $1 and progressed_at < $1)`,
    [since, only],
  );
}

/** Those that the provider reported deleted before a time. Pausing one keeps it. */
export function findDisconnected(db: Queryable, before: Date): Promise<string[]> {
  return queryIds(
    db,
    "not paused and not deleting and progress->'notice'->>'kind' = 'disconnected' and (progress->'notice'->>'at')::float8 < $1",
    [before.getTime()],
  );
}
