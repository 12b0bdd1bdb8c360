import { normalizeSpace } from '../../core/changes/equality.js';
import type { Reading } from './options.js';

/** A row that is not blank. */
export interface CsvRow {
  number: number;
  cells: string[];
  /** The position of the last filled cell, from 1. */
  extent: number;
}

const ROWS_SAMPLED = 100;

/** The row that the user chose, or else the first that is no title. */
export function findHeader(rows: CsvRow[], reading: Reading): CsvRow {
  const setting = reading.spell('header_row');
  if (reading.headerRow !== undefined) {
    const chosen = rows.find(({ number }) => number === reading.headerRow);
    if (!chosen) throw reading.error(`has nothing in row ${reading.headerRow}. Correct ${setting}.`);
    return chosen;
  }
  const width = tableWidth(rows);
  const header = rows.find((row, index) => !isTitle(row, rows[index + 1], width));
  if (!header) throw reading.error('has only blank rows. Get a complete copy.');
  if (header !== rows[0])
    reading.warn(
      `has a title, so row ${header.number} was taken as its header. If that is wrong, set ${setting}.`,
    );
  return header;
}

/** The upper quartile of the rows' widths, but never the widest alone: that may be the one malformed row. */
function tableWidth(rows: CsvRow[]): number {
  const extents = rows.slice(0, ROWS_SAMPLED).map(({ extent }) => extent);
  const rank = Math.min(Math.floor(extents.length * 0.75), extents.length - 2);
  return extents.sort((a, b) => a - b)[rank] ?? 0;
}

/** A title is much narrower than the table, or is narrower and either a comment or set apart by a blank row. */
function isTitle({ extent, number, cells }: CsvRow, next: CsvRow | undefined, width: number): boolean {
  if (extent >= width) return false;
  return extent * 2 <= width || cells[0]?.startsWith('#') || next?.number !== number + 1;
}

/** A distinct name for each column that has a heading or a value. */
export function nameColumns(
  header: CsvRow,
  body: CsvRow[],
  reading: Reading,
): { name: string; at: number }[] {
  const used = new Set<string>();
  return header.cells.flatMap((cell, at) => {
    if (cell === '' && body.every(({ cells }) => !cells[at])) return [];
    const written = normalizeSpace(cell) || `column ${at + 1}`;
    let name = written;
    for (let copy = 2; used.has(name); copy++) name = `${written} (${copy})`;
    if (name !== written)
      reading.warn(`has more than one column "${written}". Column ${at + 1} was read as "${name}".`);
    used.add(name);
    return { name, at };
  });
}
