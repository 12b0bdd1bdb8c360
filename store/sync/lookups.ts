/** One index for the unified API's filters that pick few records of a long list, such as a candidate by email. */
import type { Condition, UnifiedList } from '../../core/unified/lists.js';
import type { ListName } from '../../core/unified/model/index.js';
import { queryRows, type Queryable } from '../database.js';

const OF_APPLICATION = ['candidate_id', 'application_id'];

/** Each value costs every load some time. A change here needs new names in `LOOKUP_INDEXES`. */
const INDEXED_PATHS: Partial<Record<ListName, string[]>> = {
  ats_jobs: ['job_code', 'post_url'],
  ats_applications: ['job_id', 'job.remote_id'],
  ats_candidates: ['email_addresses.email_address', 'last_name', 'applications.job.id'],
  ats_interviews: ['application.job.id'],
  ats_users: ['email'],
  ats_notes: OF_APPLICATION,
  ats_scorecards: OF_APPLICATION,
  ats_attachments: OF_APPLICATION,
  hris_employees: ['work_email', 'personal_email'],
  hris_absences: ['employee_id'],
  hris_time_off_balances: ['employee_id'],
  hris_timesheets: ['employee_id'],
  hris_performance_reviews: ['reviewee.id'],
  hris_skill_proficiency_ratings: ['employee_id'],
  hris_payslips: ['employee.id'],
  lms_users: ['work_email'],
  lms_course_progressions: ['user_id'],
};
const LISTS = Object.entries(INDEXED_PATHS).map(([list, paths]) => [list, ['remote_id', ...paths]] as const);

/** A JSON array in lower case, under a key of its own list, so that customers share no entries. */
const keyed = (list: string, values: string) =>
  `jsonb_set('{}', array[${list}], lower((${values})::text)::jsonb)`;

const valuesAt = (paths: readonly string[]) =>
  paths.map((path) => `jsonb_path_query_array(data, '$.${path}')`).join(' || ');
const KEYS = keyed(
  "integration_id || ' ' || model",
  `case model ${LISTS.map(([list, paths]) => `when '${list}' then ${valuesAt(paths)}`).join(' ')} end`,
);
const IS_INDEXED = `model in (${LISTS.map(([list]) => `'${list}'`).join(', ')})`;

// Each search reads all of the pending list, which is 4 MB by default.
const INDEX = `using gin ((${KEYS}) jsonb_path_ops) with (gin_pending_list_limit = 512) where ${IS_INDEXED}`;
export const LOOKUP_INDEXES = {
  records_lookup: `records ${INDEX}`,
  unified_records_lookup: `unified_records ${INDEX}`,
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
         select id from ${table} where ${IS_INDEXED} and ${KEYS} @> any(array(
           select ${keyed('$1::text', 'jsonb_build_array(value)')} from unnest($2::text[]) as value)))
       select id from found limit ${FEW + 1}`,
      [`${integrationId} ${model}`, [condition.value].flat()],
    );
    if (rows.length <= FEW) return rows.map(({ id }) => id);
  }
  return undefined;
}
