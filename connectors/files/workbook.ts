import { zipSync } from 'fflate';
import readSheets from 'read-excel-file/node';
import { findSpelling } from '../../core/changes/spelling.js';
import type { JsonObject } from '../../core/json.js';
import type { Archive } from './archive.js';
import { readTable } from './csv-records.js';
import { tidy } from './decode.js';
import { checkCount, MAX_VALUES, tooLarge } from './limits.js';
import { choices, type Reading } from './options.js';

const WORKBOOK = 'xl/workbook.xml';
const NEEDED = /^xl\/(_rels\/)?[^/]+\.(xml|rels)$|^xl\/worksheets\/[^/]+\.xml$/;
/** Formatting alone, which often runs to the sheet's last row. */
const EMPTY = /<(\w+:)?(c|row|dimension)\b[^>]*\/>/g;
const CELL = /<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)/g;
/** What Excel shows and keeps of a number. Its files hold the float's noise too. */
const DIGITS = 15;

export const isWorkbook = ({ names }: Archive) => names.includes(WORKBOOK);

/** One sheet's records. Every value is text, as in a CSV file. */
export async function readWorkbook(archive: Archive, reading: Reading): Promise<JsonObject[]> {
  const repacked = await repack(archive, reading);
  const sheets = await readSheets(repacked, { parseNumber: numberText, trim: false }).catch(() => {
    throw reading.error('is a workbook that cannot be read. Open it and save it again, as .xlsx or as CSV.');
  });
  const { data } = chooseSheet(sheets, reading);
  let size = 0;
  const rows = data.map((row) =>
    row.map((cell) => {
      const text = textOf(cell);
      // One long text may be shared by any number of cells.
      size += text.length;
      if (size > reading.maxBytes) throw reading.error(tooLarge(reading.maxBytes));
      return text;
    }),
  );
  return readTable(rows, reading);
}

/** The library unpacks without a limit, and fills in every cell up to the farthest. So it gets parts that were measured. */
async function repack(archive: Archive, reading: Reading): Promise<Buffer> {
  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const name of archive.names.filter((part) => NEEDED.test(part))) {
    parts[name] = await archive.read(name);
    if (!name.startsWith('xl/worksheets/')) continue;
    const xml = Buffer.from(parts[name]).toString().replace(EMPTY, '');
    cells += areaOf(xml);
    checkCount(cells, MAX_VALUES, 'cells', reading);
    parts[name] = Buffer.from(xml);
  }
  return Buffer.from(zipSync(parts, { level: 0 }));
}

function areaOf(sheet: string): number {
  let [columns, rows] = [0, 0];
  for (const [, letters = '', row] of sheet.matchAll(CELL)) {
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0),
    );
    rows = Math.max(rows, Number(row));
  }
  return columns * rows;
}

function chooseSheet<Sheet extends { sheet: string; data: unknown[][] }>(
  sheets: Sheet[],
  reading: Reading,
): Sheet {
  const filled = sheets.filter(({ data }) => data.some((row) => row.some((cell) => cell !== null)));
  const remedy = `Set ${reading.spell('sheet')} to ${choices(filled.map(({ sheet }) => sheet))}.`;
  const [first, second] = filled;
  if (!first) throw reading.error('has only empty sheets. Get a complete copy.');
  if (reading.sheet === undefined) {
    if (second) throw reading.error(`has several sheets. ${remedy}`);
    return first;
  }
  const name = findSpelling(
    reading.sheet,
    sheets.map(({ sheet }) => sheet),
  );
  const chosen = sheets.find(({ sheet }) => sheet === name) ?? sheets[Number(reading.sheet) - 1];
  if (!chosen) throw reading.error(`has no sheet "${reading.sheet}". ${remedy}`);
  return chosen;
}

function numberText(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(DIGITS)));
}

/** A sheet's dates and times have no zone, so none is written. */
function textOf(cell: unknown): string {
  if (typeof cell === 'string') return tidy(cell);
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if (!(cell instanceof Date) || Number.isNaN(cell.getTime())) return '';
  const [day = '', time = ''] = new Date(Math.round(cell.getTime() / 1000) * 1000)
    .toISOString()
    .split(/[T.]/);
  if (day < '1900') return time;
  return time === '00:00:00' ? day : `${day}T${time}`;
}
