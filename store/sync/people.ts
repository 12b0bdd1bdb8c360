/** Finds employees, candidates and learners by how their names and addresses begin. */
import { PEOPLE } from '../../core/privacy/people.js';
import type { UnifiedList } from '../../core/unified/lists.js';
import { queryRows, type Queryable } from '../database.js';
import { tableOf } from './unified.js';

const textOf = (path: string) =>
  path.includes('.')
    ? `replace(jsonb_path_query_array(data, '$.${path}')::text, 'null', '')`
    : `coalesce(data->>'${path}', '')`;
const joined = (paths: string[]) => paths.map(textOf).join(" || ' ' || ");

const NAMES = `translate(${joined(['first_name', 'last_name', 'display_full_name'])}, '-', ' ')`;
const ADDRESSES = `case model ${Object.entries(PEOPLE)
  .map(([list, paths]) => `when '${list}' then ${joined(paths)}`)
  .join(' ')} end`;

/** Each word follows its list and its kind, so that a search reads no other customer's entries, and a name no addresses. */
function entriesOf(kind: string, text: string): string {
  const before = `integration_id || '/' || model || '/${kind}'`;
  return `${before} || replace(syncline.search_words(${text}), ' ', ' ' || ${before})`;
}
const WORDS = `array_to_tsvector(string_to_array(${entriesOf('n', NAMES)} || ' ' || ${entriesOf('a', ADDRESSES)}, ' '))`;
const IS_PERSON = `model in (${Object.keys(PEOPLE)
  .map((list) => `'${list}'`)
  .join(', ')})`;

const INDEX = `using gin ((${WORDS})) with (gin_pending_list_limit = 512) where ${IS_PERSON}`;
export const PEOPLE_INDEXES = {
  records_by_name: `records ${INDEX}`,
  unified_records_by_name: `unified_records ${INDEX}`,
};

/**
 * The ids of some people who have, for each word of the search, a name that begins with it. A lone word, or one with
 * an @, may begin an address instead.
 */
export async function findPeople(
  db: Queryable,
  list: UnifiedList,
  search: string,
  limit: number,
): Promise<string[]> {
  // As in lookups.ts, the query names no integration, so the planner must take the index.
  async function find(mayBeCut: 'last' | 'all'): Promise<string[]> {
    const rows = await queryRows<{ id: string }>(
      db,
      `with found as materialized (
         select id from ${tableOf(list)} where ${IS_PERSON} and ${WORDS} @@ (
           select string_agg(concat('(', as_name, case when may_be_address then format(' | ''%sa%s'':*', $1::text, word) end, ')'), ' & ')::tsquery
           from syncline.search_words($2) as words, string_to_array(words, ' ') as listed,
             unnest(listed) with ordinality as typed (word, place), lateral (
             select string_agg(format('''%sn%s''%s', $1::text, part, case when $4 or place = cardinality(listed) then ':*' end), ' & ') as as_name,
               word = words or word like '%@%' as may_be_address
             from unnest(string_to_array(word, '-')) as part where part <> '') as terms
           where as_name is not null))
       select id from found limit $3`,
      [`${list.integrationId}/${list.model}/`, search, limit, mayBeCut === 'all'],
    );
    return rows.map(({ id }) => id);
  }
  // For a whole word the index skips ahead. For the start of one it collects everyone who has it.
  const found = await find('last');
  return found.length > 0 || !/[\s,;]/.test(search) ? found : find('all');
}
