/** The indexes of tables that a released version may have filled. They are built beside writes, which a migration cannot do. */
import type pg from 'pg';
import { LOOKUP_FUNCTIONS, LOOKUP_INDEXES } from './sync/lookups.js';
import { PEOPLE_INDEXES } from './sync/people.js';
import { VIEW_INDEXES } from './unified-views.js';

/** By name. To change one, give it a new name. */
const INDEXES: Record<string, string> = {
  writes_in_line: 'writes (subject, place) where subject is not null',
  writes_not_in_line: "writes (integration_id, seq) where status = 'PENDING' and subject is null",
  writes_by_seq: 'writes (seq)',
  applications_in_line: 'applications (subject, place) where subject is not null',
  applications_by_key: 'applications (idempotency_key) where idempotency_key is not null',
  applications_by_request:
    'applications (request_digest) where idempotency_key is null and request_digest is not null',
  applications_by_write: 'applications (write_id) where write_id is not null',
  references_by_target: 'record_references (target_id, field, integration_id, model, record_id)',
  unified_records_by_next_change:
    'unified_records (integration_id, next_change_on) where next_change_on is not null',
  attempts_with_answer: 'delivery_attempts (event_id) where answer is not null',
  ...LOOKUP_INDEXES,
  ...PEOPLE_INDEXES,
  ...VIEW_INDEXES,
};

/** Dropped once those above are built. The previous release works without them. */
const REPLACED = [
  'record_references_target_id_field_integration_id_model_idx',
  'records_lookup',
  'unified_records_lookup',
  'records_by_value',
  'unified_records_by_value',
];

export async function buildIndexes(client: pg.ClientBase): Promise<void> {
  await client.query(LOOKUP_FUNCTIONS);
  const { rows } = await client.query<{ name: string }>(
    `select relname as name from pg_index join pg_class on pg_class.oid = indexrelid
     where relnamespace = 'syncline'::regnamespace and indisvalid`,
  );
  for (const [name, definition] of Object.entries(INDEXES)) {
    if (rows.some((row) => row.name === name)) continue;
    // An interrupted build leaves an invalid index behind.
    await client.query(`drop index concurrently if exists syncline.${name}`);
    await client.query(`create index concurrently ${name} on syncline.${definition}`);
  }
  for (const { name } of rows)
    if (REPLACED.includes(name)) await client.query(`drop index concurrently syncline.${name}`);
}
