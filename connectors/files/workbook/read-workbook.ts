import type { Misreadings } from '../../../core/changes/former-reading.js';
import { findSpelling } from '../../../core/changes/spelling.js';
import type { Archive } from '../archive.js';
import { choices, type FileContent, type Reading } from '../options.js';
import { readTable } from '../table.js';
import { openWorkbook, unreadable, type Sheet, type Workbook } from './parts.js';
import { readSheet, type ColumnNotes } from './sheet.js';

/** Reads one sheet's records. Every value is text, as in a CSV file. */
export async function readWorkbook(archive: Archive, reading: Reading): Promise<FileContent> {
  const workbook = await openWorkbook(archive, reading);
  const sheet = await chooseSheet(workbook, reading);
  let notes: ColumnNotes[] = [];
  const columns = await readTable(() => readSheet(workbook, sheet, reading, (notes = [])), reading, {
    isSheet: true,
  });

  const misread: Misreadings = [];
  for (const { name, at } of columns) {
    const {
      formulasWithoutResult: formulas = 0,
      errors = 0,
      hasOnlyZeroResults,
      misreading,
    } = notes[at] ?? {};
    if (formulas > 0)
      reading.warn(
        `has formulas without a result in ${cellsOf(formulas, name)}. Open the file in a spreadsheet program, and save it.`,
      );
    // XlsxWriter stores 0 for a formula.
    if (hasOnlyZeroResults && workbook.isUncalculated)
      reading.warn(
        `has formulas in the column "${name}" that were probably never calculated, and were read as 0. Recalculate the file in a spreadsheet program, and save it.`,
      );
    if (errors > 0)
      reading.warn(`has errors such as #N/A in ${cellsOf(errors, name)}. Correct their formulas.`);
    if (misreading) misread.push({ column: name, ...misreading });
  }
  return { misread };
}

const cellsOf = (count: number, column: string) =>
  `${count} cell${count === 1 ? '' : 's'} of the column "${column}", read as empty`;

async function hasValues(workbook: Workbook, sheet: Sheet, reading: Reading): Promise<boolean> {
  for await (const rows of readSheet(workbook, sheet, reading)) return rows.length > 0;
  return false;
}

async function chooseSheet(workbook: Workbook, reading: Reading): Promise<Sheet> {
  const { sheets } = workbook;
  if (sheets.length === 0) throw unreadable(reading);
  const name = findSpelling(
    reading.sheet ?? '',
    sheets.map((sheet) => sheet.name),
  );
  const chosen = sheets.find((sheet) => sheet.name === name) ?? sheets[Number(reading.sheet) - 1];
  if (chosen) return chosen;

  const filled: Sheet[] = [];
  for (const sheet of sheets) if (await hasValues(workbook, sheet, reading)) filled.push(sheet);
  // Hidden sheets hold the values for lookups and drop-down lists.
  const visible = filled.filter(({ isHidden }) => !isHidden);
  const [first, second] = visible.length > 0 ? visible : filled;
  if (!first) throw reading.error('has only empty sheets. Get a complete copy.');
  if (reading.sheet === undefined && !second) return first;
  const cause = reading.sheet === undefined ? 'has several sheets' : `has no sheet "${reading.sheet}"`;
  throw reading.error(
    `${cause}. Set ${reading.spell('sheet')} to ${choices(filled.map((sheet) => sheet.name))}.`,
  );
}
