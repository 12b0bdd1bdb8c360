import type { JsonObject } from '../../core/json.js';
import { findHeader, nameColumns, type CsvRow } from './csv-header.js';
import { splitRows } from './csv-rows.js';
import { checkCount, MAX_COLUMNS, MAX_VALUES } from './limits.js';
import type { Reading } from './options.js';

const TOTAL = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt|totaal|totale):?$/i;

/** Every value stays text, so that `007` and 19-digit ids stay as written. */
export function readCsv(text: string, reading: Reading): JsonObject[] {
  return readTable(splitRows(text, reading), reading, { mayBeCutOff: !/\n\s*$/.test(text.slice(-100)) });
}

/** The records in the rows of a CSV file or a sheet. */
export function readTable(cells: string[][], reading: Reading, { mayBeCutOff = false } = {}): JsonObject[] {
  const rows = cells.map(toRow).filter(({ extent }) => extent > 0);
  const header = findHeader(rows, reading);
  const body = rows.filter((row) => row.number > header.number && !repeats(header, row));
  checkCount(header.extent, MAX_COLUMNS, 'columns', reading);
  checkCount(header.extent * body.length, MAX_VALUES, 'values', reading);
  checkWideRows(header, body, reading);
  checkShortRows(header, body, mayBeCutOff, reading);
  checkForTotal(body, reading);

  const columns = nameColumns(header, body, reading);
  const blank: JsonObject = Object.fromEntries(columns.map(({ name }) => [name, '']));
  return body.map(({ cells }) => {
    // Copying a template gives all records one layout, and makes a column called __proto__ an ordinary field.
    const record = { ...blank };
    for (const { name, at } of columns) record[name] = cells[at] ?? '';
    return record;
  });
}

function toRow(raw: string[], index: number): CsvRow {
  // ="007" is how exports keep Excel from dropping the zeros.
  const cells = raw.map((cell) => (cell.startsWith('="') ? cell.replace(/^="([^"]*)"$/, '$1') : cell).trim());
  return { number: index + 1, cells, extent: cells.findLastIndex((cell) => cell !== '') + 1 };
}

/** Joined exports and printed reports repeat their header. */
function repeats(header: CsvRow, { cells }: CsvRow): boolean {
  return header.extent > 1 && header.cells.every((name, at) => name === cells[at]);
}

function checkWideRows(header: CsvRow, body: CsvRow[], reading: Reading): void {
  const wide = body.find(({ extent }) => extent > header.cells.length);
  if (!wide) return;
  throw reading.error(
    `has ${wide.extent} cells in row ${wide.number}, but ${header.cells.length} in its header, row ${header.number}. ` +
      `Quote cells that hold the delimiter, or set ${reading.spell('delimiter')} or ${reading.spell('header_row')}.`,
  );
}

/** Some programs leave off every row's trailing empty cells. A last row that alone is short is another matter. */
function checkShortRows(header: CsvRow, body: CsvRow[], mayBeCutOff: boolean, reading: Reading): void {
  const short = body.filter(({ cells }) => cells.length < header.extent);
  const [first] = short;
  if (!first) return;
  const facts = `has ${first.cells.length} of ${header.extent} cells in row ${first.number}`;
  if (first === body.at(-1) && mayBeCutOff)
    throw reading.error(
      `${facts}, its last, so it was probably cut off. Get a complete copy, or end the row with a line break.`,
    );
  const others = short.length > 1 ? `, and too few in ${short.length - 1} more` : '';
  reading.warn(`${facts}${others}. The missing cells were read as empty.`);
}

/** The row is kept, since Total may be a customer. */
function checkForTotal(body: CsvRow[], reading: Reading): void {
  const last = body.at(-1);
  if (last && TOTAL.test(last.cells.find((cell) => cell !== '') ?? ''))
    reading.warn(
      `seems to end with a total in row ${last.number}, which was read as a record. Delete it if it is none.`,
    );
}
