/**
 * The indexes behind the unified API's filters, derived from the filters themselves. Each key begins with its list's
 * name, so that customers share no entries. A search then need name no integration, which leaves the planner no other
 * index to choose, whatever its statistics say.
 */
import { filtersOf, type Condition, type Test, type UnifiedList } from '../../core/unified/lists.js';
import { LIST_NAMES, type ListName } from '../../core/unified/model/index.js';
import { queryRows, type Queryable } from '../database.js';

/** Paths that only we search, to find what belongs to a person. */
const OWN_PATHS: Partial<Record<ListName, string[]>> = {
  ats_applications: ['candidate_id'],
  ats_interviews: ['application_id'],
  ats_offers: ['application_id'],
  hris_employees: ['manager.id'],
  hris_employments: ['employee_id'],
  hris_performance_reviews: ['reviewer.id'],
};

const EQUALITIES: Test[] = ['anyOf', 'anyOfCaseless', 'equals', 'equalsCaseless'];
const RANGES: Partial<Record<Test, string>> = { from: '>=', fromDay: '>=', until: '<=', untilDay: '<=' };

function pathsTestedBy(list: string, isWanted: (test: Test) => boolean): string[] {
  return [...new Set(Object.values(filtersOf(list)).flatMap(([test, path]) => (isWanted(test) ? path : [])))];
}

/** Each value costs every load some time. A change to these needs new names for the indexes and functions; a test says so. */
const LISTS = LIST_NAMES.map((name) => ({
  name,
  values: [
    'remote_id',
    ...pathsTestedBy(name, (test) => EQUALITIES.includes(test)),
    ...(OWN_PATHS[name] ?? []),
  ],
  /** Each is at most one path, but for `times`, which is at most two. */
  texts: pathsTestedBy(name, (test) => test === 'contains'),
  objects: pathsTestedBy(name, (test) => test === 'holds'),
  times: pathsTestedBy(name, (test) => test in RANGES),
}));
type List = (typeof LISTS)[number];

const LIST = "integration_id || ' ' || model || ' '";

/** An indexed expression, and the predicate that goes with it. */
function indexed(expressionOf: (list: List) => string | undefined) {
  const cases = LISTS.map((list) => ({ name: list.name, then: expressionOf(list) })).filter(
    ({ then }) => then,
  );
  return {
    key: `(case model ${cases.map(({ name, then }) => `when '${name}' then ${then}`).join(' ')} end)`,
    where: `model in (${cases.map(({ name }) => `'${name}'`).join(', ')})`,
  };
}

const isNested = (path: string) => path.includes('.');

// Values are held as text in lower case. Building a JSON value for each record instead takes twice as long.
// Nested ones are cut out of their JSON array at each comma, so one that holds a comma is found by its first part.
const VALUES = indexed(({ values, texts }) => {
  const plain = values.filter((path) => !isNested(path)).map((path) => `${LIST} || lower(data->>'${path}')`);
  const nested = values
    .filter(isNested)
    .map((path) => `btrim(jsonb_path_query_array(data, '$.${path}')::text, '[]')`);
  const lines = `${LIST} || replace(lower(${nested.join(" || ', ' || ")}), ', ', chr(10) || ${LIST})`;
  return [
    `array[${plain.join()}]`,
    ...(nested.length > 0 ? [`string_to_array(${lines}, chr(10))`] : []),
    ...texts.map((path) => `syncline.trigrams(${LIST} || '~', data->>'${path}')`),
  ].join(' || ');
});
const valueKey = (path: string) =>
  `lower(${isNested(path) ? "split_part(to_jsonb(value)::text, ', ', 1)" : 'value'})`;
/** The cast shortens a key to what an index entry can hold. */
const FITTED = '::varchar(500)[]';

// As an expression it would not fit into Postgres's catalog, and each query on the table would be slower to plan.
const KEYS = 'syncline.filter_keys(integration_id, model, data)';
export const LOOKUP_FUNCTIONS = `
  create or replace function syncline.trigrams(prefix text, text) returns text[] language sql immutable parallel safe as $$
    select coalesce(array_agg(prefix || first || second || third), '{}')
    from string_to_array(lower($2 collate "default"), null) as letters,
      unnest(letters, letters[2:], letters[3:]) as trigram (first, second, third)
    where third is not null $$;
  create or replace function syncline.filter_keys(integration_id text, model text, data jsonb) returns varchar[]
    language plpgsql immutable parallel safe as $$ begin return ${VALUES.key}${FITTED}; end $$`;

const OBJECTS = indexed(({ objects: [path] }) => path && `jsonb_set('{}', array[${LIST}], data->'${path}')`);

/** By the day, which is close enough. */
const dayAt = (place: number) =>
  indexed(({ times }) => times[place] && `(${LIST} || left(data->>'${times[place]}', 10)) collate "C"`);
const DAYS = [dayAt(0), dayAt(1)] as const;

// Each search reads all of the pending list, which is 4 MB by default.
const GIN = 'with (gin_pending_list_limit = 512)';
const INDEXES = {
  by_filter: `using gin (${KEYS}) ${GIN} where ${VALUES.where}`,
  by_custom_field: `using gin (${OBJECTS.key} jsonb_path_ops) ${GIN} where ${OBJECTS.where}`,
  by_first_day: `(${DAYS[0].key}, ${DAYS[1].key}) where ${DAYS[0].where}`,
  by_second_day: `(${DAYS[1].key}) where ${DAYS[1].where}`,
};
export const LOOKUP_INDEXES = Object.fromEntries(
  ['records', 'unified_records'].flatMap((table) =>
    Object.entries(INDEXES).map(([name, index]) => [`${table}_${name}`, `${table} ${index}`]),
  ),
);

/** `given` adds a value to the statement, and returns its placeholder. */
type Given = (value: unknown) => string;

/** In SQL, what the indexes can tell of a condition. It may let through more than the condition does. */
function indexTest(
  list: List,
  prefix: string,
  { test, path, value }: Condition,
  given: Given,
): string | undefined {
  const keys = `${VALUES.where} and ${KEYS}`;
  if (EQUALITIES.includes(test) && list.values.includes(path))
    return `${keys} && array(select ${given(prefix)} || ${valueKey(path)} from unnest(${given([value].flat())}::text[]) as value)${FITTED}`;
  if (test === 'contains' && list.texts.includes(path) && [...value].length >= 3)
    return `${keys} @> syncline.trigrams(${given(`${prefix}~`)}, ${given(value)})${FITTED}`;
  if (test === 'holds' && list.objects.includes(path))
    return `${OBJECTS.where} and ${OBJECTS.key} @> jsonb_set('{}', array[${given(prefix)}::text], ${given(value)}::jsonb)`;
  const days = RANGES[test] && DAYS[list.times.indexOf(path)];
  if (!days) return undefined;
  const day = prefix + String(value).slice(0, 10);
  const [from, until] = RANGES[test] === '>=' ? [day, `${prefix}\u{10ffff}`] : [prefix, day];
  return `${days.where} and ${days.key} between ${given(from)} and ${given(until)}`;
}

/** A query for the ids of the records that may meet the conditions, or undefined if no index serves any of them. */
export function candidatesSql(
  table: string,
  { integrationId, model }: UnifiedList,
  conditions: readonly Condition[],
  given: Given,
): string | undefined {
  const list = LISTS.find(({ name }) => name === model);
  const tests = conditions.flatMap(
    (condition) => (list && indexTest(list, `${integrationId} ${model} `, condition, given)) ?? [],
  );
  return tests.length > 0 ? `select id from ${table} where ${tests.join(' and ')}` : undefined;
}

const FEW = 1000;

/** The ids of the records that may meet the conditions, or undefined if the indexes cannot narrow them to a few. */
export async function narrowDown(
  db: Queryable,
  table: string,
  list: UnifiedList,
  conditions: readonly Condition[],
): Promise<string[] | undefined> {
  const values: unknown[] = [];
  const sql = candidatesSql(table, list, conditions, (value) => `$${values.push(value)}`);
  if (!sql) return undefined;
  const rows = await queryRows<{ id: string }>(
    db,
    `with found as materialized (${sql}) select id from found limit ${FEW + 1}`,
    values,
  );
  return rows.length <= FEW ? rows.map(({ id }) => id) : undefined;
}
