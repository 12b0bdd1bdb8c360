import { codeOf, InputError } from '../../core/errors.js';
import { queryRow, queryRows, transaction, type Database } from '../database.js';
import type { ModelKey } from './model-states.js';
import { readRecords, type StoredRecord } from './records.js';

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
  /** The last id to look at. */
  through?: string;
  limit: number;
}

const SEARCH_SECONDS = 15;
const QUERY_CANCELED = '57014';

/** In order of id. No index serves it, as one would slow every sync for the sake of a rare search. */
export async function searchRecords(
  db: Database,
  key: ModelKey,
  { words, among, after = '', through, limit }: RecordSearch,
): Promise<StoredRecord[]> {
  const found = await transaction(db, async (tx) => {
    await tx.query(`set local statement_timeout = '${SEARCH_SECONDS}s'`);
    return queryRows<{ id: string }>(
      tx,
      `select id from syncline.records
       where integration_id = $1 and model = $2 and id > $3 and ($7::text is null or id <= $7) and ${SCOPES[among]} and not exists (
         select from unnest($4::text[], $5::jsonpath[]) as word (pattern, path) where id !~ pattern and not data @? path)
       order by id limit $6`,
      [key.integrationId, key.model, after, words.map(inAnyCase), words.map(inAnyValue), limit, through],
    );
  }).catch((error: unknown) => {
    if (codeOf(error) !== QUERY_CANCELED) throw error;
    throw new InputError(
      `${key.model} is too large to search in ${SEARCH_SECONDS} s. Send max_scanned, and follow \`next\`.`,
    );
  });
  const ids = found.map(({ id }) => id);
  const records = await readRecords(db, key, ids);
  return ids.flatMap((id) => records.get(id) ?? []);
}

/** The id that is so many records further on. Undefined if the model ends before that. */
export async function findIdAhead(
  db: Database,
  key: ModelKey,
  after = '',
  count: number,
): Promise<string | undefined> {
  const sql = `select id from syncline.records where integration_id = $1 and model = $2 and id > $3
    order by id offset $4 limit 1`;
  return (await queryRow<{ id: string }>(db, sql, [key.integrationId, key.model, after, count - 1]))?.id;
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
