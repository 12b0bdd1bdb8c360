import { fold } from '../../core/changes/spelling.js';
import type { JsonObject } from '../../core/json.js';
import { isTable } from './options.js';
import type { RecordFile } from './open-file.js';

/** Every top-level field of these records, in order of first appearance. */
export function fieldNamesOf(records: readonly JsonObject[]): string[] {
  const names = new Set<string>();
  for (const record of records) for (const name in record) names.add(name);
  return [...names];
}

/**
 * A table's records, with the columns spelled and ordered as in `known`: the fields that the user typed,
 * then those of the other file or the previous run. Other formats' names are exact, and are left alone.
 */
export function alignFields(
  { format, records }: Pick<RecordFile, 'format' | 'records'>,
  known: readonly string[],
): JsonObject[] {
  if (!isTable(format) || !records[0]) return records;
  const header = Object.keys(records[0]);
  const byFold = new Map<string, string[]>();
  for (const column of header) byFold.set(fold(column), [...(byFold.get(fold(column)) ?? []), column]);

  const names = new Map<string, string>();
  for (const name of known) {
    // Columns that differ only in case cannot be told apart by it, so they keep their own spelling.
    const alike = byFold.get(fold(name)) ?? [];
    const column = alike.length === 1 ? alike[0] : alike.find((other) => other === name);
    if (column !== undefined && !names.has(column)) names.set(column, name);
  }
  for (const column of header) if (!names.has(column)) names.set(column, column);

  const columns = [...names];
  if (columns.every(([column, name], at) => column === name && column === header[at])) return records;
  return records.map((record) =>
    Object.fromEntries(columns.map(([column, name]) => [name, record[column] ?? ''])),
  );
}
