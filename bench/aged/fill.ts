/** Makes a database look as if it had served many customers for months. It needs only the tables of 0.1.0. */
import type pg from 'pg';

export interface Age {
  events: number;
  records: number;
  customers: number;
  endpoints: number;
}

const ROWS_PER_STATEMENT = 500_000;

/** The customers are `aged-0` and up. They, and their endpoints, are copies of the one integration and the one endpoint that exist. */
export async function fill(
  client: pg.ClientBase,
  { events, records, customers, endpoints }: Age,
): Promise<void> {
  async function insert(count: number, sql: (series: string) => string): Promise<void> {
    for (let from = 1; from <= count; from += ROWS_PER_STATEMENT)
      await client.query(
        sql(`generate_series(${from}, ${Math.min(count, from + ROWS_PER_STATEMENT - 1)}) as n`),
      );
  }
  const customer = `'aged-' || n % ${customers}`;
  // In order, since a million random keys take a minute to index.
  const eventId = "lpad(to_hex(n), 32, '0')::uuid";
  const when = (count: number) => `now() - interval '89 days' * (1 - n::float8 / ${count})`;
  const { rows } = await client.query<{ head: string }>("select nextval('syncline.event_seq') as head");
  const head = Number(rows[0]?.head);

  // Skips the trigger that would number each event.
  await client.query('set session_replication_role = replica');
  await insert(
    events,
    (series) => `
    insert into syncline.events (id, seq, type, integration_id, payload, created_at)
    select ${eventId}, ${head} + n, 'workflow_data_change', ${customer},
      json_build_object('workflowId', ${customer}, 'runId', gen_random_uuid(), 'model', 'ats_candidates'), ${when(events)}
    from ${series}`,
  );
  await insert(
    events,
    (series) => `
    insert into syncline.changes (event_id, position, integration_id, model, record_id, type, difference)
    select ${eventId}, 0, ${customer}, 'ats_candidates', n % ${records}, 'changed',
      json_build_object('type', 'changed', 'model', 'ats_candidates', 'recordId', (n % ${records})::text, 'fields', '[]'::json)
    from ${series}`,
  );
  await insert(
    records,
    (series) => `
    insert into syncline.records (integration_id, model, id, data, hash, changed_at)
    select ${customer}, 'ats_candidates', n, jsonb_build_object('id', n::text, 'remote_id', n::text, 'last_name', 'Name ' || n % 977,
      'email_addresses', jsonb_build_array(jsonb_build_object('email_address', n || '@example.com'))), ${eventId}, ${when(records)}
    from ${series}`,
  );
  await client.query(`select setval('syncline.event_seq', ${head + events})`);
  await client.query('reset session_replication_role');
  await insert(
    customers,
    (series) => `
    insert into syncline.integrations (id, provider, sealed_credentials, config, paused, progress)
    select ${customer}, provider, sealed_credentials, config, true, progress
    from (select * from syncline.integrations where id not like 'aged-%' limit 1) as model, ${series}`,
  );
  await insert(
    customers,
    (series) => `
    insert into syncline.model_states (integration_id, model, state)
    select ${customer}, model, state from syncline.model_states, ${series} where integration_id not like 'aged-%'`,
  );
  await insert(
    endpoints,
    (series) => `
    insert into syncline.endpoints (id, config, sealed_secrets, event_types, integration_ids, cursor)
    select gen_random_uuid(), config, sealed_secrets, event_types, array[${customer}], ${head + events}
    from (select * from syncline.endpoints limit 1) as model, ${series}`,
  );
  await client.query(`update syncline.endpoints set cursor = ${head + events}`);
  await client.query('vacuum analyze');
}
