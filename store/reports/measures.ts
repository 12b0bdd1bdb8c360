import { queryRows, type Queryable } from '../database.js';
import { BACKLOG } from '../delivery/endpoints.js';
import { STATES_OF_INTEGRATION } from '../sync/model-states.js';

export interface Measure {
  name: string;
  help: string;
  /** Gives a `value` column, and one for each label. */
  sql: string;
}

const ageOf = (time: string) => `extract(epoch from now() - ${time})`;
const RECENT_RUNS = `syncline.runs join syncline.integrations on integrations.id = integration_id
  where finished_at > now() - interval '1 hour'`;
const IN_QA = "syncline.applications where status = 'PENDING' and progress->>'stage' = 'QA'";

/** Read from Postgres at each scrape, so that any one server reports for all workers. */
export const MEASURES: Measure[] = [
  {
    name: 'syncline_sync_age_seconds',
    help: "Time since the integration's least fresh model was synced, or since it was added",
    sql: `select id as integration, provider,
            max(${ageOf("coalesce(to_timestamp((state->>'syncedAt')::float8 / 1000), created_at)")}) as value
          from syncline.integrations as integration cross join ${STATES_OF_INTEGRATION}
          where not paused and not deleting group by id`,
  },
  {
    name: 'syncline_integration_failing',
    help: '1 for each integration that is in an outage',
    sql: `select id as integration, provider, 1 as value from syncline.integrations
          where (progress->'inOutage')::boolean and not paused and not deleting`,
  },
  {
    name: 'syncline_held_removals',
    help: 'Removals that wait for confirmation',
    sql: 'select integration_id as integration, count(*) as value from syncline.removals where held and not approved group by 1',
  },
  {
    name: 'syncline_runs_last_hour',
    help: 'Runs that ended in the last hour',
    sql: `select provider, status, count(*) as value from ${RECENT_RUNS} group by 1, 2`,
  },
  {
    name: 'syncline_rate_limit_wait_seconds_last_hour',
    help: 'Time that the runs which ended in the last hour spent on timers for a rate limit',
    sql: `select provider, sum(rate_limited_ms) / 1000.0 as value from ${RECENT_RUNS} group by 1`,
  },
  {
    name: 'syncline_rate_limited_runs',
    help: 'Runs that wait for a rate limit now',
    sql: "select count(*) as value from syncline.runs where status = 'RUNNING' and waiting_until > now()",
  },
  {
    name: 'syncline_delivery_lag_seconds',
    help: 'Age of the oldest event that waits for the endpoint',
    sql: `select id as endpoint, coalesce((select ${ageOf('created_at')} ${BACKLOG} order by seq limit 1), 0) as value
          from syncline.endpoints as endpoint`,
  },
  {
    name: 'syncline_set_aside_events',
    help: 'Events that the endpoint kept rejecting',
    sql: 'select endpoint_id as endpoint, count(set_aside_reason) as value from syncline.endpoint_events group by 1',
  },
  {
    name: 'syncline_qa_applications',
    help: 'Applications that wait in QA for an operator',
    sql: `select count(*) as value from ${IN_QA}`,
  },
  {
    name: 'syncline_qa_age_seconds',
    help: 'How long the oldest application in QA has waited there',
    sql: `select coalesce(max(${ageOf("to_timestamp((progress->>'since')::float8 / 1000)")}), 0) as value from ${IN_QA}`,
  },
];

export async function readMeasure(
  db: Queryable,
  { sql }: Measure,
): Promise<{ labels: Record<string, string>; value: number }[]> {
  const rows = await queryRows<Record<string, string>>(db, sql);
  return rows.map(({ value, ...labels }) => ({ labels, value: Number(value) }));
}
