/** One index for the unified API's filters that pick few records of a long list, such as a candidate by email. */
import type { Condition, UnifiedList } from '../../core/unified/lists.js';
import type { ListName } from '../../core/unified/model/index.js';
import { queryRows, type Queryable } from '../database.js';

const OF_APPLICATION = ['candidate_id', 'application_id'];

/** Each value costs every load some time. A change here needs new names in `LOOKUP_INDEXES`. */
const INDEXED_PATHS: Partial<Record<ListName, string[]>> = {
  ats_jobs: ['job_code', 'post_url'],
  ats_applications: ['job_id', 'job.remote_id', 'candidate_id'],
  ats_candidates: ['email_addresses.email_address', 'last_name', 'applications.job.id'],
  ats_interviews: ['application_id', 'application.job.id'],
  ats_offers: ['application_id'],
  ats_users: ['email'],
  ats_notes: OF_APPLICATION,
  ats_scorecards: OF_APPLICATION,
  ats_attachments: OF_APPLICATION,
  hris_employees: ['work_email', 'personal_email', 'manager.id'],
  hris_employments: ['employee_id'],
  hris_absences: ['employee_id'],
  hris_time_off_balances: ['employee_id'],
  hris_timesheets: ['employee_id'],
  hris_performance_reviews: ['reviewee.id', 'reviewer.id'],
  hris_skill_proficiency_ratings: ['employee_id'],
  hris_payslips: ['employee.id'],
  lms_users: ['work_email'],
  lms_course_progressions: ['user_id'],
};
const LISTS = Object.entries(INDEXED_PATHS).map(([list, paths]) => [list, ['remote_id', ...paths]] as const);

// The index holds text in lower case, after its list's name, so that customers share no entries. Building a JSON value
// for each record instead takes twice as long, and has to be repeated for each match.

const LIST = "integration_id || ' ' || model || ' '";
const isNested = (path: string) => path.includes('.');

/** Nested values are cut out of their JSON array at each comma, so one that holds a comma is found by its first part. */
function keysOf(paths: readonly string[]): string {
  const plain = paths.filter((path) => !isNested(path)).map((path) => `${LIST} || lower(data->>'${path}')`);
  const nested = paths
    .filter(isNested)
    .map((path) => `btrim(jsonb_path_query_array(data, '$.${path}')::text, '[]')`);
  const lines = `${LIST} || replace(lower(${nested.join(" || ', ' || ")}), ', ', chr(10) || ${LIST})`;
  return `array[${plain.join()}]${nested.length > 0 ? ` || string_to_array(${lines}, chr(10))` : ''}`;
}
const keyOf = (path: string) =>
  `lower(${isNested(path) ? "split_part(to_jsonb(value)::text, ', ', 1)" : 'value'})`;

/** The cast shortens a key to what an index entry can hold. */
const FITTED = '::varchar(500)[]';
const KEYS = `(case model ${LISTS.map(([list, paths]) => `when '${list}' then ${keysOf(paths)}`).join(' ')} end)${FITTED}`;
const IS_INDEXED = `model in (${LISTS.map(([list]) => `'${list}'`).join(', ')})`;

// Each search reads all of the pending list, which is 4 MB by default.
const INDEX = `using gin ((${KEYS})) with (gin_pending_list_limit = 512) where ${IS_INDEXED}`;
export const LOOKUP_INDEXES = {
  records_by_value: `records ${INDEX}`,
  unified_records_by_value: `unified_records ${INDEX}`,
};

const EQUALITIES = ['anyOf', 'anyOfCaseless', 'equals', 'equalsCaseless'];
/** Beyond this, matches are common enough that reading the list in order soon fills a page. */
const FEW = 1000;

/**
 * The ids of the records that may meet the conditions, or undefined if the index cannot narrow them to a few. The query
 * names no integration, so this index is the planner's only choice, whatever its statistics say.
 */
export async function narrowDown(
  db: Queryable,
  table: string,
  { integrationId, model }: UnifiedList,
  conditions: readonly Condition[],
): Promise<string[] | undefined> {
  const [, paths = []] = LISTS.find(([list]) => list === model) ?? [];
  for (const path of paths) {
    const condition = conditions.find((given) => given.path === path && EQUALITIES.includes(given.test));
    if (!condition) continue;
    const rows = await queryRows<{ id: string }>(
      db,
      `with found as materialized (
         select id from ${table} where ${IS_INDEXED} and ${KEYS} && array(
           select $1 || ${keyOf(path)} from unnest($2::text[]) as value)${FITTED})
       select id from found limit ${FEW + 1}`,
      [`${integrationId} ${model} `, [condition.value].flat()],
    );
    if (rows.length <= FEW) return rows.map(({ id }) => id);
  }
  return undefined;
}
