import type { ChangeType, Difference } from '../../core/changes/difference.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { queryRows, type Queryable } from '../database.js';
import { withinPageBytes, type PageRow } from '../pages.js';
import { isChangeIn } from './changes.js';

export interface HistoryEntry {
  /** The event's `seq` and the place in it, such as `812.4`. */
  position: string;
  integration_id: string;
  run_id: string;
  event_id: string;
  created_at: string;
  muted: boolean;
  difference: Difference;
}

export interface HistoryFilter {
  view: ChangeView;
  integration_id?: string;
  among?: string[] | null;
  model?: string;
  record_id?: string;
  /** The changes to any of several records. */
  of?: { models: string[]; ids: string[] };
  type?: ChangeType;
  run_id?: string;
  since?: string;
  until?: string;
}

/** One entry for each change to a record, newest first. `after` is the last `position` of the previous page. */
export function listHistory(
  db: Queryable,
  { view, integration_id, among, model, record_id, of, type, run_id, since, until }: HistoryFilter,
  limit: number,
  after?: string,
): Promise<(HistoryEntry & PageRow)[]> {
  const [seq, position] = after?.split('.') ?? [];
  // The integration is named for both tables, so that the planner can start from an index of either.
  const entries = `select seq || '.' || position as position, event.integration_id, payload->>'runId' as run_id, event_id,
       created_at, muted, difference
     from syncline.events as event join syncline.changes as change on event_id = event.id
     where ${isChangeIn(view)}
       and ($1::text is null or (event.integration_id = $1 and change.integration_id = $1))
       and ($11::text[] is null or event.integration_id = any($11))
       and ($2::text is null or model = $2) and ($3::text is null or record_id = $3)
       and ($12::text[] is null or (model = any($12) and record_id = any($13)))
       and ($4::text is null or change.type = $4) and ($5::text is null or payload->>'runId' = $5)
       and ($6::timestamptz is null or created_at >= $6) and ($7::timestamptz is null or created_at <= $7)
       and ($8::bigint is null or (seq <= $8 and (seq < $8 or position > $9)))
     order by seq desc, change.position limit $10`;
  return queryRows(
    db,
    `select position, integration_id, run_id, event_id, created_at, muted, difference, "fillsPage"
     from ${withinPageBytes(entries, 'octet_length(difference::text)')}`,
    [
      integration_id,
      model,
      record_id,
      type,
      run_id,
      since,
      until,
      seq,
      position,
      limit,
      among,
      of?.models,
      of?.ids,
    ],
  );
}
