/** Which column tells a file's rows apart. A wrong one makes people swap identities, so a doubtful one is not guessed. */
import { keyOf } from '../../../core/changes/keys.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import { isJsonObject } from '../../../core/json.js';
import { countOf, partsOf, type Rows } from '../../../core/parts.js';
import type { Policy } from '../../../core/privacy/policy.js';
import { isWithin } from '../../../core/privacy/rules.js';
import type { Terms } from '../../../core/privacy/settings.js';
import { keptOf } from '../../../core/privacy/unified-rules.js';
import type { ColumnMapping } from '../../../core/unified/columns/mapping.js';
import { meaningsOf } from '../../../core/unified/columns/suggest.js';

export const ID_FIELDS = ['employee_number', 'job_code'];

async function valuesIn(file: Rows, column: string): Promise<Set<string>> {
  const values = new Set<string>();
  for await (const rows of partsOf(file))
    for (const key of rows.filter(isJsonObject).map((row) => keyOf(row, [column]))) if (key) values.add(key);
  return values;
}

/** 1, 2, 3 without a gap, in any order. Some exports count from 0, and a spreadsheet's own numbers begin at 2. */
export async function countsRows(file: Rows, column: string): Promise<boolean> {
  const numbers = [...(await valuesIn(file, column))].map(Number);
  const first = numbers.reduce((least, number) => Math.min(least, number), Infinity);
  return first <= 2 && numbers.every((number) => Number.isInteger(number) && number - first < numbers.length);
}

/** Undefined where the visitor has to say. A few repeats do not rule a column out: the preview warns of them. */
export async function guessKey(
  file: Rows,
  fields: Record<string, string>,
  allowed: string[],
): Promise<string[] | undefined> {
  for (const column of [...ID_FIELDS, 'work_email'].flatMap((field) => fields[field] ?? [])) {
    if (!allowed.includes(column) || (await countsRows(file, column))) continue;
    if ((await valuesIn(file, column)).size > countOf(file) / 2) return [column];
  }
  return undefined;
}

/** A key's values become ids, so it must not be a field that may not be stored. `earlier` are the columns once mapped. */
export function mayBeKey(
  column: string,
  mapping: ColumnMapping | undefined,
  terms: Terms,
  earlier: Policy['columns'] = {},
): boolean {
  if (findSpelling(column, terms.omit)) return false;
  if (!mapping) return terms.keep.rows === undefined || findSpelling(column, terms.keep.rows) !== undefined;
  const fields = [
    ...meaningsOf(mapping.list, column).map(({ field }) => field),
    ...[...Object.entries(mapping.fields ?? {}), ...Object.entries(earlier)].flatMap(([field, columns]) =>
      findSpelling(column, [columns].flat()) ? field : [],
    ),
  ];
  const kept = keptOf(terms, mapping.list);
  return fields.every(
    (field) => !isWithin(field, terms.omit) && (!kept || isWithin(field, [...ID_FIELDS, ...kept])),
  );
}
