/** A typed view of each unified list, such as `syncline.hris_employees`, made from the list's schema. */
import pg from 'pg';
import { z } from 'zod';
import { pathOf } from '../core/unified/lists.js';
import { LIST_NAMES, UNIFIED_LISTS, type ListName } from '../core/unified/model/index.js';
import { coreOf, wordsOf } from '../core/unified/model/inspect.js';
import { IS_EXPOSED } from './sync/unified.js';

interface Column {
  name: string;
  value: string;
  comment?: string;
}

const literal = (text: string) => pg.escapeLiteral(text);

/** An index entry cannot hold any length of text, and no address is longer. */
const WORK_EMAIL = "left(data->>'work_email', 500)";

export const VIEW_INDEXES = Object.fromEntries(
  ['records', 'unified_records'].map((table) => [
    `${table}_by_work_email`,
    `${table} ((${WORK_EMAIL})) where model in ('hris_employees', 'lms_users')`,
  ]),
);

function columnOf([name, field]: [string, z.ZodType]): Column {
  const core = coreOf(field);
  const [json, text] = [`data->'${name}'`, `data->>'${name}'`];
  const ifType = (type: string, cast: string) =>
    `case jsonb_typeof(${json}) when '${type}' then (${json})::${cast} end`;
  const words = wordsOf(field);
  const comment = [field.description, words && `Such as ${words.join(', ')}`].filter(Boolean).join('. ');

  let value = `nullif(${json}, 'null')`;
  if (name === 'id' || name === 'changed_at') value = name;
  else if (name === 'work_email') value = WORK_EMAIL;
  else if (core instanceof z.ZodISODateTime) value = `syncline.time_or_null(${text})`;
  else if (core instanceof z.ZodISODate)
    value = `(syncline.time_or_null(left(${text}, 10)) at time zone 'UTC')::date`;
  else if (core instanceof z.ZodNumber) value = ifType('number', 'numeric');
  else if (core instanceof z.ZodBoolean) value = ifType('boolean', 'boolean');
  else if (core instanceof z.ZodString || words) value = text;
  return { name, value, comment };
}

const OF_JOBS: Column[] = [
  {
    name: 'employer',
    value: `coalesce(data->>'employer', (select coalesce(label, id) from syncline.integrations where id = record.integration_id))`,
    comment: "As a public board names them, or else the integration's label",
  },
  { name: 'exposed', value: IS_EXPOSED, comment: 'Whether a job board may show it' },
];

function columnsOf(list: ListName): Column[] {
  const fields = Object.entries<z.ZodType>(UNIFIED_LISTS[list].shape);
  const own = list === 'ats_jobs' ? OF_JOBS : [];
  const others = ['remote_deleted_at', 'remote_data', ...own.map(({ name }) => name)];
  return [
    { name: 'integration_id', value: 'integration_id' },
    ...fields.filter(([name]) => !others.includes(name)).map(columnOf),
    ...own,
  ];
}

/**
 * A provider that speaks the unified model has no mapped copy, so its own records are the list's. The conditions stand
 * outside the union, or Postgres could not merge its two sides in the order of their indexes.
 */
function definitionOf(list: ListName, columns: Column[]): string {
  const rowsOf = (table: string) =>
    `select integration_id, model, id, data, changed_at, deleted_at, ${table === 'records'} as is_verbatim from syncline.${table}`;
  // One index probe, in a form that the planner does not take to be nearly always false.
  const hasMapped = `select true from syncline.unified_records where integration_id = record.integration_id and model = '${list}' order by id limit 1`;
  return `
    create or replace view syncline.${list} as
    select ${columns.map(({ name, value }) => `${value} as "${name}"`).join(', ')}
    from (${rowsOf('unified_records')} union all ${rowsOf('records')}) as record
    where model = '${list}' and deleted_at is null and not (is_verbatim and coalesce((${hasMapped}), false));
    comment on view syncline.${list} is ${literal(`The live records of GET /v1${pathOf(list)}, of every integration`)};
    ${columns.map(({ name, comment }) => `comment on column syncline.${list}."${name}" is ${literal(comment ?? '')};`).join('')}`;
}

/** Touches only the views that are out of date, and adds a column at the end, so that users' own views on them keep working. */
export async function createUnifiedViews(client: pg.ClientBase): Promise<void> {
  await client.query("begin; select pg_advisory_xact_lock(hashtext('syncline.views'))");
  const { rows } = await client.query<{ view: string; names: string[]; isCurrent: boolean }>(
    `select table_name as view, array_agg(column_name::text order by ordinal_position) as names,
       pg_get_viewdef(to_regclass(format('syncline.%I', table_name))) like '%is_verbatim%' as "isCurrent"
     from information_schema.columns where table_schema = 'syncline' group by table_name`,
  );
  for (const list of LIST_NAMES) {
    const { names: present = [], isCurrent } = rows.find(({ view }) => view === list) ?? {};
    const columns = columnsOf(list);
    const missing = columns.filter(({ name }) => !present.includes(name));
    const kept = present.flatMap((name) => columns.filter((column) => column.name === name));
    if (missing.length > 0 || !isCurrent) await client.query(definitionOf(list, [...kept, ...missing]));
  }
  await client.query('commit');
}
