/** Finds employees, candidates and learners by how their names and addresses begin. */
import { PEOPLE } from '../../core/privacy/people.js';
import type { UnifiedList } from '../../core/unified/lists.js';
import { queryRows, type Queryable } from '../database.js';
import { tableOf } from './unified.js';

const textOf = (path: string) =>
  path.includes('.')
    ? `replace(jsonb_path_query_array(data, '$.${path}')::text, 'null', '')`
    : `coalesce(data->>'${path}', '')`;
const wordsOf = (paths: string[]) => ['first_name', 'last_name', ...paths].map(textOf).join(" || ' ' || ");

const NAMES = `syncline.search_words(case model ${Object.entries(PEOPLE)
  .map(([list, addresses]) => {
    const names = list === 'ats_candidates' ? [] : ['display_full_name'];
    return `when '${list}' then ${wordsOf([...names, ...addresses])}`;
  })
  .join(' ')} end)`;

// Each word follows its list's name, so that customers share no entries.
const LIST = "integration_id || '/' || model || '/'";
const WORDS = `array_to_tsvector(string_to_array(${LIST} || replace(${NAMES}, ' ', ' ' || ${LIST}), ' '))`;
const IS_PERSON = `model in (${Object.keys(PEOPLE)
  .map((list) => `'${list}'`)
  .join(', ')})`;

const INDEX = `using gin ((${WORDS})) with (gin_pending_list_limit = 512) where ${IS_PERSON}`;
export const PEOPLE_INDEXES = {
  records_by_name: `records ${INDEX}`,
  unified_records_by_name: `unified_records ${INDEX}`,
};

/**
 * The ids of some people who have, for each word of the search, a name or an address that begins with it. As in
 * lookups.ts, the query names no integration, so this index is the planner's only choice.
 */
export async function findPeople(
  db: Queryable,
  list: UnifiedList,
  search: string,
  limit: number,
): Promise<string[]> {
  const rows = await queryRows<{ id: string }>(
    db,
    `with found as materialized (
       select id from ${tableOf(list)} where ${IS_PERSON} and ${WORDS} @@ (
         select string_agg('''' || $1 || word || ''':*', ' & ')::tsquery
         from unnest(string_to_array(syncline.search_words($2), ' ')) as word))
     select id from found limit $3`,
    [`${list.integrationId}/${list.model}/`, search, limit],
  );
  return rows.map(({ id }) => id);
}
