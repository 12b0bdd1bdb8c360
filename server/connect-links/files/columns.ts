/** Which column fills which field, and what is not understood in them. It looks at the new file alone. */
import { keyOf, keyText } from '../../../core/changes/keys.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import { isJsonObject, type JsonObject } from '../../../core/json.js';
import type { Notice, NoticeCode } from '../../../core/link-states.js';
import { partsOf, type Rows } from '../../../core/parts.js';
import { cellOf } from '../../../core/unified/columns/convert.js';
import { convertRow } from '../../../core/unified/columns/map-row.js';
import type { ColumnMapping } from '../../../core/unified/columns/mapping.js';
import { completeMapping } from '../../../core/unified/columns/suggest.js';
import { TARGETS, type Target } from '../../../core/unified/columns/targets.js';
import { essenceOf } from '../../../core/values/words.js';
import { countsRows, ID_FIELDS } from './key.js';

export type FullMapping = ReturnType<typeof completeMapping>;

export interface ShownField extends Pick<Target, 'field' | 'kind' | 'words'> {
  isStored: boolean;
  /** What it makes of the first rows. */
  samples: string[];
  /** Cells that mean none of `words`. */
  unknown: string[];
}

const SAMPLES = 3;
const MOST_UNKNOWN = 10;
const short = (text: string) => text.slice(0, 80);

export async function suggestMapping(given: ColumnMapping, file: Rows): Promise<FullMapping> {
  const mapping = completeMapping(given, file.rows.filter(isJsonObject));
  const fields = { ...mapping.fields };
  for (const field of given.fields ? [] : ID_FIELDS) {
    const column = fields[field] ?? '';
    if (essenceOf(column) === 'id' && (await countsRows(file, column))) delete fields[field];
  }
  return { ...mapping, fields };
}

export function missingColumns(fields: Record<string, string>, columns: string[]): Notice[] {
  return Object.entries(fields).flatMap(([field, column]) =>
    findSpelling(column, columns) || columns.some((other) => other.startsWith(`${column}.`))
      ? []
      : { code: 'column_missing', values: { field, column } },
  );
}

function codeOfFault(fault: string, target: Target | undefined): NoticeCode {
  if (fault.includes('date_order')) return 'dates_ambiguous';
  if (fault.includes('decimal_mark')) return 'numbers_ambiguous';
  return target?.words ? 'words_unknown' : 'cells_unreadable';
}

export async function examineColumns(
  file: Rows,
  mapping: FullMapping,
  { key, isStored }: { key: string[]; isStored: (field: string) => boolean },
): Promise<{ fields: ShownField[]; warnings: Notice[] }> {
  const targets = new Map(TARGETS[mapping.list].map((target) => [target.field, target]));
  const fields = new Map(
    [...new Set([...targets.keys(), ...Object.keys(mapping.fields)])].map((field): [string, ShownField] => {
      const { kind = 'text', words } = targets.get(field) ?? {};
      return [field, { field, kind, words, isStored: isStored(field), samples: [], unknown: [] }];
    }),
  );
  const faults = new Map<string, { code: NoticeCode; column: string; example: string; count: number }>();
  const [keys, managers] = [new Set<string>(), [] as string[]];

  function look(row: JsonObject): void {
    keys.add(keyOf(row, key) ?? '');
    for (const [field, { column, value, fault }] of Object.entries(convertRow(mapping, row))) {
      const shown = fields.get(field);
      if (!shown?.isStored) continue;
      if (value !== null && shown.samples.length < SAMPLES) shown.samples.push(short(String(value)));
      if (field === 'manager_id' && value) managers.push(String(value));
      if (!fault) continue;
      const [code, cell] = [codeOfFault(fault, targets.get(field)), short(keyText(cellOf(row, column)))];
      const found = faults.get(`${code} ${column}`) ?? { code, column, example: cell, count: 0 };
      faults.set(`${code} ${column}`, { ...found, count: found.count + 1 });
      if (shown.words && !shown.unknown.includes(cell) && shown.unknown.length < MOST_UNKNOWN)
        shown.unknown.push(cell);
    }
  }
  for await (const rows of partsOf(file)) rows.filter(isJsonObject).forEach(look);

  const warnings: Notice[] = [...faults.values()].map(({ code, ...values }) => ({ code, values }));
  const count = managers.filter((manager) => !keys.has(manager)).length;
  if (count > 0)
    warnings.push({ code: 'managers_unknown', values: { count, column: mapping.fields.manager_id ?? '' } });
  if (Object.keys(mapping.fields).length === 0) warnings.push({ code: 'nothing_mapped' });
  return { fields: [...fields.values()], warnings };
}

/** A cell by which to judge an encoding. */
export async function accentedCell(file: Rows): Promise<string> {
  for await (const rows of partsOf(file)) {
    const cells = rows.filter(isJsonObject).flatMap((row) => Object.values(row));
    const cell = cells.find((value) => typeof value === 'string' && /[^\0-\x7f]/.test(value));
    if (cell) return short(keyText(cell));
  }
  return short(Object.keys(file.rows[0] ?? {}).find((column) => /[^\0-\x7f]/.test(column)) ?? '');
}
