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
