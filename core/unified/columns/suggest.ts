import { keyText } from '../../changes/keys.js';
import { leafPathsOf } from '../../changes/field-paths.js';
import type { JsonObject } from '../../json.js';
import { unanimous } from '../../monitors/column.js';
import { dateOrderOf } from '../../values/dates.js';
import { decimalMarkOf } from '../../values/numbers.js';
import { essenceOf, readFlag } from '../../values/words.js';
import { cellOf, isLeaverFlag } from './convert.js';
import type { ColumnMapping } from './mapping.js';
import { MAPPED_LISTS, TARGETS, type MappedList, type Target } from './targets.js';

/** For each list, the fields that a header may mean, each with how far down its own list that header is. */
const MEANINGS = new Map(
  MAPPED_LISTS.map((list) => {
    const meanings = new Map<string, { field: string; rank: number }[]>();
    for (const { field, headers } of TARGETS[list])
      for (const [rank, header] of headers.map(essenceOf).entries())
        meanings.set(header, [...(meanings.get(header) ?? []), { field, rank }]);
    return [list, meanings];
  }),
);

/** As `Hire date (YYYY-MM-DD)`, Workday's `Location.@Descriptor` and `address.city` are meant. */
function headerOf(column: string): string {
  const label = column.replace(/\s*[([].*[)\]]$/, '').replace(/\.@?(descriptor|name|label)$/i, '');
  return essenceOf(
    label
      .replace(/^(?:(?:(?:postal)?address|locations?|categories)\.|contact )+/i, '')
      .replace(/\s*#$/, ' no'),
  );
}

/** The fields that a column's header may mean. */
export function meaningsOf(list: MappedList, column: string): { field: string; rank: number }[] {
  const meanings = MEANINGS.get(list);
  return meanings?.get(essenceOf(column)) ?? meanings?.get(headerOf(column)) ?? [];
}

/** The column for each field whose header is a known one. No column fills two fields. */
export function suggestColumns(list: MappedList, columns: readonly string[]): Record<string, string> {
  const matches = columns.flatMap((column) =>
    meaningsOf(list, column).map((meaning) => ({ ...meaning, column })),
  );
  const chosen = new Map<string, string>();
  for (const { field, column } of matches.sort((a, b) => a.rank - b.rank))
    if (!chosen.has(field) && ![...chosen.values()].includes(column)) chosen.set(field, column);
  return Object.fromEntries(
    TARGETS[list].flatMap(({ field }) => (chosen.has(field) ? [[field, chosen.get(field) ?? '']] : [])),
  );
}

/** Fills in what a mapping leaves open, from the rows' headers and from how they write dates and numbers. */
export function completeMapping(
  given: Partial<ColumnMapping>,
  rows: readonly JsonObject[],
): Required<Pick<ColumnMapping, 'fields'>> & ColumnMapping {
  const headers = leafPathsOf(rows);
  const fit = (list: MappedList) => Object.keys(suggestColumns(list, headers)).length;
  const list = given.list ?? MAPPED_LISTS.reduce((best, other) => (fit(other) > fit(best) ? other : best));
  const suggested = given.fields
    ? given
    : withStatusFlag({ ...given, fields: suggestColumns(list, headers) }, rows);
  const columns = suggested.fields ?? {};
  const cellsOf = (kind: Target['kind']) =>
    TARGETS[list].flatMap((target) => {
      const column = columns[target.field];
      return target.kind === kind && column ? rows.map((row) => cellOf(row, column)) : [];
    });
  return {
    ...suggested,
    list,
    fields: columns,
    date_order: given.date_order ?? unanimous(cellsOf('date').map(dateOrderOf)),
    decimal_mark: given.decimal_mark ?? unanimous(cellsOf('number').map(decimalMarkOf)),
  };
}

/** A column "Terminated" may hold a date, or yes and no. Only its cells tell. */
function withStatusFlag(
  mapping: Partial<ColumnMapping>,
  rows: readonly JsonObject[],
): Partial<ColumnMapping> {
  const { termination_date: column = '', ...fields } = mapping.fields ?? {};
  const cells = [...new Set(rows.map((row) => keyText(cellOf(row, column))))].filter(Boolean);
  if (!isLeaverFlag(column) || cells.length === 0 || cells.some((cell) => readFlag(cell) === undefined))
    return mapping;
  if (fields.employment_status) return { ...mapping, fields };
  const statuses = [...cells, 'yes', 'no', 'y', 'n', 'true', 'false', '1', '0', 'x'].map(
    (cell) => [cell.toLowerCase(), readFlag(cell) ? 'INACTIVE' : 'ACTIVE'] as const,
  );
  return {
    ...mapping,
    fields: { ...fields, employment_status: column },
    values: { employment_status: Object.fromEntries(statuses), ...mapping.values },
  };
}
