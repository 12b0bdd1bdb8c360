import type { WaitingSend } from '../../core/sends/decisions.js';
import { QA_ITEMS } from '../apply/qa.js';
import { queryRows, type Queryable } from '../database.js';

/**
 * Every send that waits for an operator, once: applications by their deadline, then the writes that deliver none.
 * Without `withApplications`, a write stands for its application. `among` limits the writes' integrations.
 */
export async function listWaiting(
  db: Queryable,
  { among, withApplications }: { among: string[] | null; withApplications: boolean },
  { offset, limit }: { offset: number; limit: number },
): Promise<WaitingSend[]> {
  return queryRows(
    db,
    `select 'application' as kind, id, career_site_label as recipient, posting_url as subject, cause, reason,
       outcome_unknown, entered_at as since, deadline from (${QA_ITEMS}) as qa where $2
     union all
     select 'write', id::text, integration_id, action, 'unknown', error->>'reason', true, created_at, null
     from syncline.writes where status = 'UNKNOWN' and ($1::text[] is null or integration_id = any($1))
       and not ($2 and exists (select from syncline.applications where write_id = writes.id and progress->>'stage' = 'QA'))
     order by deadline, since, id offset $3 limit $4`,
    [among, withApplications, offset, limit],
  );
}
