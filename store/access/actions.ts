import type { OperatorAction } from '../../core/api-keys.js';
import { execute, queryRows, type Queryable } from '../database.js';

export async function insertAction(db: Queryable, action: Omit<OperatorAction, 'seq' | 'at'>): Promise<void> {
  await execute(
    db,
    'insert into syncline.operator_actions (key_name, action, route, integration_id, subject) values ($1, $2, $3, $4, $5)',
    [action.key_name, action.action, action.route, action.integration_id, action.subject],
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
