import type { OperatorAction } from '../../core/api-keys.js';
import { execute, queryRows, type Queryable } from '../database.js';

export async function insertAction(db: Queryable, done: Omit<OperatorAction, 'seq' | 'at'>): Promise<void> {
  const { key_name, action, route, integration_id, subject, subject_name, changes } = done;
  await execute(
    db,
    `insert into syncline.operator_actions (key_name, action, route, integration_id, subject, subject_name, changes)
     values ($1, $2, $3, $4, $5, $6, $7)`,
    [key_name, action, route, integration_id, subject, subject_name, changes && JSON.stringify(changes)],
  );
}

/**
 * A filter's or a monitor's conditions may name a person. Takes the values out of an integration's edits of them,
 * and out of those of endpoints' monitors that hold one of the addresses.
 */
export async function forgetConditions(
  db: Queryable,
  integrationId: string,
  addresses: string[],
): Promise<void> {
  await execute(
    db,
    `update syncline.operator_actions set changes = (
       select json_agg(case when change->>'path' ~ '^(employee_filter|monitor)'
         then json_build_object('path', change->'path') else change end order by place)
       from json_array_elements(changes) with ordinality as listed (change, place))
     where changes::text ~ 'employee_filter|monitor' and (integration_id = $1 or integration_id is null
       and exists (select from unnest($2::text[]) as address where strpos(lower(changes::text), lower(address)) > 0))`,
    [integrationId, addresses],
  );
}

interface ActionFilter {
  integrationIds: string[] | null;
  subject?: string;
  before?: string;
  limit: number;
}

/** Newest first. */
export function listActions(
  db: Queryable,
  { integrationIds, subject, before, limit }: ActionFilter,
): Promise<OperatorAction[]> {
  return queryRows(
    db,
    `select * from syncline.operator_actions
     where ($1::text[] is null or integration_id = any($1)) and ($2::text is null or subject = $2)
       and ($3::bigint is null or seq < $3) order by seq desc limit $4`,
    [integrationIds, subject, before, limit],
  );
}
