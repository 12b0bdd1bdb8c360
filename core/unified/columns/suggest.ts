import { leafPathsOf } from '../../changes/field-paths.js';
import type { JsonObject } from '../../json.js';
import { unanimous } from '../../monitors/column.js';
import { dateOrderOf } from '../../monitors/dates.js';
import { decimalMarkOf } from '../../monitors/numbers.js';
import { cellOf } from './convert.js';
import type { ColumnMapping } from './mapping.js';
import { essenceOf, MAPPED_LISTS, TARGETS, type MappedList, type Target } from './targets.js';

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
  return essenceOf(label.replace(/^(address|location)\./i, '').replace(/\s*#$/, ' no'));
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
  const columns = given.fields ?? suggestColumns(list, headers);
  const cellsOf = (kind: Target['kind']) =>
    TARGETS[list].flatMap((target) => {
      const column = columns[target.field];
      return target.kind === kind && column ? rows.map((row) => cellOf(row, column)) : [];
    });
  return {
    ...given,
    list,
    fields: columns,
    date_order: given.date_order ?? unanimous(cellsOf('date').map(dateOrderOf)),
    decimal_mark: given.decimal_mark ?? unanimous(cellsOf('number').map(decimalMarkOf)),
  };
}
