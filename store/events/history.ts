import type { ChangeType, Difference } from '../../core/changes/difference.js';
import { codeOf, InputError } from '../../core/errors.js';
import type { ChangeView } from '../../core/unified/lists.js';
import { queryRows, transaction, type Database, type Queryable } from '../database.js';
import { withinPageBytes, type PageRow } from '../pages.js';
import type { ModelKey } from '../sync/model-states.js';
import { readRecords, type StoredRecord } from '../sync/records.js';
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

const SCOPES = {
  live: 'deleted_at is null',
  deleted: 'deleted_at is not null',
  held: `id in (select record_id from syncline.removals
    where integration_id = $1 and model = $2 and held and not approved)`,
};

export interface RecordSearch {
  /** Each must be part of the id or of some text, in any case, or equal some number. Field names do not count. */
  words: string[];
  among: keyof typeof SCOPES;
  after?: string;
  limit: number;
}

const SEARCH_SECONDS = 15;
const QUERY_CANCELED = '57014';

/** In order of id. No index serves it, as one would slow every sync for the sake of a rare search. */
export async function searchRecords(
  db: Database,
  key: ModelKey,
  { words, among, after = '', limit }: RecordSearch,
): Promise<StoredRecord[]> {
  const found = await transaction(db, async (tx) => {
    await tx.query(`set local statement_timeout = '${SEARCH_SECONDS}s'`);
    return queryRows<{ id: string }>(
      tx,
      `select id from syncline.records
       where integration_id = $1 and model = $2 and id > $3 and ${SCOPES[among]} and not exists (
         select from unnest($4::text[], $5::jsonpath[]) as word (pattern, path) where id !~ pattern and not data @? path)
       order by id limit $6`,
      [key.integrationId, key.model, after, words.map(inAnyCase), words.map(inAnyValue), limit],
    );
  }).catch((error: unknown) => {
    if (codeOf(error) !== QUERY_CANCELED) throw error;
    throw new InputError(
      `${key.model} is too large to search in ${SEARCH_SECONDS} s. Query syncline.records in Postgres instead.`,
    );
  });
  const ids = found.map(({ id }) => id);
  const records = await readRecords(db, key, ids);
  return ids.flatMap((id) => records.get(id) ?? []);
}

function inAnyValue(word: string): string {
  const asNumber = /^-?(0|[1-9]\d*)(\.\d+)?$/.test(word) ? ` || @ == ${word}` : '';
  return `strict $.** ? (@ like_regex ${JSON.stringify(inAnyCase(word))}${asNumber})`;
}

/** A pattern that spells out both cases, because in the C locale Postgres folds only ASCII. */
function inAnyCase(word: string): string {
  return word.replace(/./gsu, (character) => {
    const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
    return cases.size > 1 ? `(?:${[...cases].join('|')})` : character.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
  });
}
