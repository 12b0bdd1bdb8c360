import type { JsonObject } from '../../core/json.js';
import { checkCount, MAX_COLUMNS, MAX_RECORDS, MAX_VALUES } from './limits.js';
import type { Reading } from './options.js';
import { checkClosingRows, checkFirstRow, CLOSING_ROWS } from './stray-rows.js';
import {
  findHeader,
  nameColumns,
  ROWS_SAMPLED,
  type Column,
  type Header,
  type TableRow,
} from './table-header.js';

export type RawRow = Omit<TableRow, 'extent'>;
/** Each call reads them from the start, some at a time. */
type Rows = () => AsyncIterable<RawRow[]>;

/** Reads the records in the rows of a CSV file or a sheet. Every value stays text, so that `007` stays as written. */
export async function readTable(
  rows: Rows,
  reading: Reading,
  { mayBeCutOff = false, isSheet = false } = {},
): Promise<Column[]> {
  const sample = await firstRows(rows, (reading.headerRow ?? 0) + ROWS_SAMPLED);
  const header = findHeader(sample, reading);
  checkCount(header.extent, MAX_COLUMNS, 'columns', reading);
  if (!header.mayGoOn) checkFirstRow(header, sample, reading);
  // A column without a heading counts if any row has a value there, which takes a pass of its own to find out.
  const filled = new Set<number>();
  if (isSheet || header.cells.includes(''))
    for await (const some of bodyOf(rows, header, reading))
      for (const { cells } of some) cells.forEach((cell, at) => cell && filled.add(at));
  // A sheet has no delimiter that could be wrong, so none of its rows is too wide or too short.
  while (isSheet && header.cells.length <= Math.max(...filled)) header.cells.push('');

  const columns = nameColumns(header, filled, reading);
  const blank: JsonObject = Object.fromEntries(columns.map(({ name }) => [name, '']));
  const short: { first?: TableRow; count: number } = { count: 0 };
  let closing: TableRow[] = [];
  for await (const some of bodyOf(rows, header, reading)) {
    const records = some.map((row) => {
      if (row.extent > header.cells.length) throw tooWide(header, row, reading);
      if (!isSheet && row.cells.length < header.extent && short.count++ === 0) short.first = row;
      // Copying a template gives all records one layout, and makes a column called __proto__ an ordinary field.
      const record = { ...blank };
      for (const { name, at } of columns) record[name] = row.cells[at] ?? '';
      return record;
    });
    closing = [...closing, ...some].slice(-CLOSING_ROWS);
    await reading.emit(records);
  }
  if (short.first)
    judgeShortRows(header, short.first, short.count, mayBeCutOff && short.first === closing.at(-1), reading);
  checkClosingRows(closing, reading);
  return columns;
}

function toRow({ number, cells: raw }: RawRow): TableRow {
  // ="007" is how exports keep Excel from dropping the zeros.
  const cells = raw.map((cell) => (cell.startsWith('="') ? cell.replace(/^="([^"]*)"$/, '$1') : cell).trim());
  return { number, cells, extent: cells.findLastIndex((cell) => cell !== '') + 1 };
}

async function firstRows(rows: Rows, count: number): Promise<TableRow[]> {
  const first: TableRow[] = [];
  for await (const some of rows()) {
    for (const row of some.map(toRow)) if (row.extent > 0) first.push(row);
    if (first.length > count) break;
  }
  return first;
}

async function* bodyOf(rows: Rows, header: Header, reading: Reading): AsyncGenerator<TableRow[]> {
  let [count, width] = [0, header.extent];
  for await (const some of rows()) {
    const body = some
      .map(toRow)
      .filter((row) => row.extent > 0 && row.number > header.number && !repeats(header, row));
    count += body.length;
    for (const { extent } of body) width = Math.max(width, Math.min(extent, MAX_COLUMNS));
    checkCount(count, MAX_RECORDS, 'records', reading);
    checkCount(width * count, MAX_VALUES, 'values', reading);
    yield body;
  }
}

/** Joined exports and printed reports repeat their header. */
function repeats(header: Header, { cells }: TableRow): boolean {
  return (
    header.extent > 1 && header.rows.some((row) => row.cells.every((name, at) => name === (cells[at] ?? '')))
  );
}

function tooWide(header: Header, { extent, number }: TableRow, reading: Reading): Error {
  return reading.error(
    `has ${extent} cells in row ${number}, but ${header.cells.length} in its header, row ${header.number}. ` +
      `Quote cells that hold the delimiter, or set ${reading.spell('delimiter')} or ${reading.spell('header_row')}.`,
  );
}

/** Some programs leave off every row's trailing empty cells. A last row that alone is short is another matter. */
function judgeShortRows(
  header: Header,
  first: TableRow,
  count: number,
  isCutOff: boolean,
  reading: Reading,
): void {
  const facts = `has ${first.cells.length} of ${header.extent} cells in row ${first.number}`;
  if (isCutOff)
    throw reading.error(
      `${facts}, its last, so it was probably cut off. Get a complete copy, or end the row with a line break.`,
    );
  const others = count > 1 ? `, and too few in ${count - 1} more` : '';
  reading.warn(`${facts}${others}. The missing cells were read as empty.`);
}
