import { normalizeSpace } from '../../core/changes/equality.js';
import type { JsonObject } from '../../core/json.js';
import { splitRows } from './csv-rows.js';
import { MAX_COLUMNS, type Reading } from './options.js';

interface CsvRow {
  number: number;
  cells: string[];
  /** The position of the last filled cell, from 1. */
  extent: number;
}

const ROWS_SAMPLED = 100;

/** Every value stays text, so that `007` and 19-digit ids stay as written. */
export function readCsv(text: string, reading: Reading): JsonObject[] {
  const rows = splitRows(text, reading)
    .map(toRow)
    .filter(({ extent }) => extent > 0);
  const start = findHeader(rows, reading);
  const header = rows[start]!;
  if (header.extent > MAX_COLUMNS)
    throw reading.error(`has more columns than the limit of ${MAX_COLUMNS}. Export fewer.`);

  // Joined exports and printed reports repeat their header.
  const isHeader = ({ cells }: CsvRow) =>
    header.extent > 1 && header.cells.every((name, at) => name === cells[at]);
  const body = rows.slice(start + 1).filter((row) => !isHeader(row));
  checkWidths(header, body, /[\r\n]\s*$/.test(text.slice(-100)), reading);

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

/** The first row that is no title. A title is much narrower than the table, or narrower and set apart. */
function findHeader(rows: CsvRow[], reading: Reading): number {
  const setting = reading.spell('header_row');
  if (rows.length === 0) throw reading.error('has only blank rows. Get a complete copy.');
  if (reading.headerRow !== undefined) {
    const chosen = rows.findIndex(({ number }) => number === reading.headerRow);
    if (chosen < 0) throw reading.error(`has nothing in row ${reading.headerRow}. Correct ${setting}.`);
    return chosen;
  }
  const extents = rows
    .slice(0, ROWS_SAMPLED)
    .map(({ extent }) => extent)
    .sort((a, b) => a - b);
  // A short file's widest row may be its only malformed one, so it counts only if another is as wide.
  const width = extents[Math.max(0, Math.min(Math.floor(extents.length * 0.75), extents.length - 2))]!;
  const isTitle = ({ extent, number, cells }: CsvRow, index: number) =>
    extent < width &&
    (extent * 2 <= width || cells[0]!.startsWith('#') || rows[index + 1]?.number !== number + 1);
  const start = rows.findIndex((row, index) => !isTitle(row, index));
  if (start > 0)
    reading.warn(
      `has a title, so row ${rows[start]!.number} was taken as its header. If that is wrong, set ${setting}.`,
    );
  return start;
}

function checkWidths(header: CsvRow, body: CsvRow[], endsWithNewline: boolean, reading: Reading): void {
  const wide = body.find(({ extent }) => extent > header.cells.length);
  if (wide)
    throw reading.error(
      `has ${wide.extent} cells in row ${wide.number}, but ${header.cells.length} in its header, row ${header.number}. ` +
        `Quote cells that hold the delimiter, or set ${reading.spell('delimiter')} or ${reading.spell('header_row')}.`,
    );

  // Some programs leave off every row's trailing empty cells. A last row that alone is short is another matter.
  const short = body.filter(({ cells }) => cells.length < header.extent);
  const [first] = short;
  if (!first) return;
  const facts = `has ${first.cells.length} of ${header.extent} cells in row ${first.number}`;
  if (first === body.at(-1) && !endsWithNewline)
    throw reading.error(
      `${facts}, its last, so it was probably cut off. Get a complete copy, or end the row with a line break.`,
    );
  reading.warn(
    `${facts}${short.length > 1 ? `, and too few in ${short.length - 1} more` : ''}. The missing cells were read as empty.`,
  );
}

function nameColumns(header: CsvRow, body: CsvRow[], reading: Reading): { name: string; at: number }[] {
  const used = new Set<string>();
  return header.cells.flatMap((cell, at) => {
    if (cell === '' && body.every(({ cells }) => !cells[at])) return [];
    const written = normalizeSpace(cell).normalize() || `column ${at + 1}`;
    let name = written;
    for (let copy = 2; used.has(name); copy++) name = `${written} (${copy})`;
    if (name !== written)
      reading.warn(`has more than one column "${written}". Column ${at + 1} was read as "${name}".`);
    used.add(name);
    return { name, at };
  });
}
