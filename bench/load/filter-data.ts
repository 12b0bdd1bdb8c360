/** Made-up lists in which each filter of the unified API has a value that is rare, one that is not, and one that is absent. */
import type { JsonObject } from '../../core/json.js';
import { filtersOf, type Condition, type Test } from '../../core/unified/lists.js';
import type { Queryable } from '../../store/database.js';

/** However long the list is, this many records are rare. One in fifty of the others is `some`. */
export const RARE_COUNT = 20;
export const KINDS = ['none', 'rare', 'some', 'most'] as const;
export type Kind = (typeof KINDS)[number];

const ARRAYS = ['email_addresses', 'applications', 'groups', 'members'];
const isTime = (test: Test) => /^(from|until)/.test(test);

/** So that a bound on either side can pick few, half of the rare and of `some` lie early, and half late. */
const YEARS = { none: [1900, 2100], rare: [1950, 2050], some: [2000, 2030], most: [2020, 2020] };

function storedValue(test: Test, path: string, kind: Kind, side: number) {
  if (isTime(test)) return `${YEARS[kind][side]}-06-15T12:00:00.000Z`;
  if (test === 'holds') return { team: kind, floor: 2 };
  return test === 'contains' ? `Senior Größe-${kind} engineer` : `${kind}-${path}`;
}

function recordOf(list: string, kind: Kind, side: number): JsonObject {
  const record: JsonObject = { filler: 'x'.repeat(1000) };
  for (const [test, path] of Object.values(filtersOf(list))) {
    const steps = path.split('.');
    const field = steps.pop() ?? '';
    const parent = steps.reduce((outer, step) => {
      outer[step] ??= ARRAYS.includes(step) ? [{}] : {};
      return [outer[step]].flat()[0] as JsonObject;
    }, record);
    parent[field] = storedValue(test, path, kind, side);
  }
  return record;
}

/** The value that picks the records of a kind. For a time, it also picks the rarer ones on its side. */
export function conditionFor(list: string, filter: string, kind: Kind): Condition {
  const [test = 'equals', path = ''] = filtersOf(list)[filter] ?? [];
  if (isTime(test))
    return { test, path, value: storedValue(test, path, kind, test.startsWith('from') ? 1 : 0) as string };
  if (test === 'holds') return { test, path, value: JSON.stringify({ team: kind }) };
  const value = test === 'contains' ? `öße-${kind.toUpperCase()}` : `${kind}-${path}`;
  return { test, path, value: test.startsWith('anyOf') ? [value] : value };
}

export const changedAtOf = (kind: Kind) => `${YEARS[kind][1]}-06-15T12:00:00.000Z`;

export async function fillList(
  db: Queryable,
  table: string,
  integrationId: string,
  list: string,
  size: number,
): Promise<void> {
  const templates = (['rare', 'some', 'most'] as const).flatMap((kind) =>
    [0, 1].map((side) => recordOf(list, kind, side)),
  );
  const [hashColumn, hash] = table === 'records' ? [', hash', ", md5('')::uuid"] : ['', ''];
  await db.query(
    `insert into syncline.${table} (integration_id, model, id, data, changed_at${hashColumn})
     select $1, $2, md5(n::text), $4::jsonb->(2 * kind + n % 2) || jsonb_build_object('id', md5(n::text), 'remote_id', n::text),
       ($5::timestamptz[])[kind + 1]${hash}
     from generate_series(1, $3) as n,
       lateral (select case when n <= ${RARE_COUNT} then 0 when n % 100 < 2 then 1 else 2 end as kind) as kinds`,
    [
      integrationId,
      list,
      size,
      JSON.stringify(templates),
      (['rare', 'some', 'most'] as const).map(changedAtOf),
    ],
  );
}
