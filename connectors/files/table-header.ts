import { normalizeSpace } from '../../core/changes/equality.js';
import type { Reading } from './options.js';

/** A row that is not blank. */
export interface TableRow {
  number: number;
  cells: string[];
  /** The position of the last filled cell, from 1. */
  extent: number;
}

/** `number` is that of its last row. */
export interface Header extends TableRow {
  rows: TableRow[];
  /** A warning has said that the next row may belong to it. */
  mayGoOn?: boolean;
}

export interface Column {
  name: string;
  at: number;
}

export const ROWS_SAMPLED = 100;

/** The row that the user chose, or else the first that is no title. */
export function findHeader(rows: TableRow[], reading: Reading): Header {
  const setting = reading.spell('header_row');
  if (reading.headerRow !== undefined) {
    const chosen = rows.find(({ number }) => number === reading.headerRow);
    if (!chosen) throw reading.error(`has nothing in row ${reading.headerRow}. Correct ${setting}.`);
    const { firstHeaderRow: first = chosen.number } = reading;
    return joined(
      rows.filter(({ number }) => number >= Math.min(first, chosen.number) && number <= chosen.number),
    );
  }
  const width = tableWidth(rows);
  const header = rows.find((row, index) => !isTitle(row, rows[index + 1], width));
  if (!header) throw reading.error('has only blank rows. Get a complete copy.');
  const at = rows.indexOf(header);
  const upper = [at - 1, at].find((index) => areOneHeader(rows[index], rows[index + 1]));
  if (upper !== undefined) {
    const range = `${rows[upper]?.number}-${rows[upper + 1]?.number}`;
    reading.warn(
      `seems to have a header of two rows, but only row ${header.number} was taken. If so, set ${setting} to ${range}.`,
    );
  } else if (at > 0)
    reading.warn(
      `has a title, so row ${header.number} was taken as its header. If that is wrong, set ${setting}.`,
    );
  return { ...joined([header]), mayGoOn: upper === at };
}

/** A heading that is merged across leaves a gap beside it, and one that is merged downwards a gap below it. */
function areOneHeader(upper?: TableRow, lower?: TableRow): boolean {
  if (!upper || lower?.number !== upper.number + 1 || upper.cells.filter(Boolean).length < 2) return false;
  const spans = upper.cells.some(
    (cell, at) => cell && !upper.cells[at + 1] && lower.cells[at] && lower.cells[at + 1],
  );
  return spans && !lower.cells.some((cell) => /@|^[\d\W]+$/.test(cell));
}

/** `Contact` over `Phone` and `Email` gives `Contact Phone` and `Contact Email`. */
function joined(rows: TableRow[]): Header {
  const width = Math.max(...rows.map(({ cells }) => cells.length));
  const lowest = rows.at(-1);
  const cells = Array.from({ length: width }, (_, at) => {
    const above = (row: TableRow) =>
      row !== lowest && lowest?.cells[at] ? row.cells.slice(0, at + 1).findLast(Boolean) : row.cells[at];
    return rows.map(above).filter(Boolean).join(' ');
  });
  return { number: lowest?.number ?? 0, cells, extent: cells.findLastIndex(Boolean) + 1, rows };
}

/** The upper quartile of the rows' widths, but never the widest alone: that may be the one malformed row. */
function tableWidth(rows: TableRow[]): number {
  const extents = rows.slice(0, ROWS_SAMPLED).map(({ extent }) => extent);
  const rank = Math.min(Math.floor(extents.length * 0.75), extents.length - 2);
  return extents.sort((a, b) => a - b)[rank] ?? 0;
}

/** A title is much narrower than the table, or is narrower and either a comment or set apart by a blank row. */
function isTitle({ extent, number, cells }: TableRow, next: TableRow | undefined, width: number): boolean {
  if (extent >= width) return false;
  return extent * 2 <= width || cells[0]?.startsWith('#') || next?.number !== number + 1;
}

/** A distinct name for each column that has a heading or a value. */
export function nameColumns(header: TableRow, filled: ReadonlySet<number>, reading: Reading): Column[] {
  const used = new Set<string>();
  return header.cells.flatMap((cell, at) => {
    if (cell === '' && !filled.has(at)) return [];
    const written = normalizeSpace(cell) || `column ${at + 1}`;
    let name = written;
    for (let copy = 2; used.has(name); copy++) name = `${written} (${copy})`;
    if (name !== written)
      reading.warn(`has more than one column "${written}". Column ${at + 1} was read as "${name}".`);
    used.add(name);
    return { name, at };
  });
}
