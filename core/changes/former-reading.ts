/**
 * Up to 0.2.0, some cells of workbooks were misread. A mirror from then is corrected by the first workbook that is read
 * right, and that is no change. To tell a correction from an edit, a cell is compared as it was read then.
 */
import { DAY, SECOND } from '../duration.js';
import type { JsonObject } from '../json.js';
import { keyOf } from './keys.js';
import { findSpelling } from './spelling.js';

export interface Misreading {
  /** Number formats such as `000000` and `E-0000`, which were not applied. */
  codes?: string[];
  /** Dates came out four years early. */
  isFrom1904?: true;
  /** They came out as a time of day, or a date in 1900. */
  hasDurations?: true;
  /** Text came out empty. */
  hasCdata?: true;
}
export type Misreadings = (Misreading & { column: string })[];

/** Ids were made of keys without their zeros. They stay so, since consumers hold them. */
export interface FormerKeys {
  columns: Misreadings;
  /** The ids that were text all along. */
  except: string[];
}

const FROM_1900_TO_1904 = 1462 * DAY;

/** A number may have more digits than its format. */
const fits = (cell: string, code: string) =>
  new RegExp(`^${code.replace('0', '\\d+').replaceAll('0', '\\d').replaceAll('#', '\\d?')}$`).test(cell);

function formerDuration([, sign, hours, minutes, seconds]: string[]): string {
  const length = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * SECOND;
  const time = new Date(Date.UTC(1899, 11, 30) + (sign ? -length : length)).toISOString();
  return time < '1900' ? time.slice(11, 19) : time.slice(0, 19).replace('T00:00:00', '');
}

function formerCell(cell: string, { codes = [], isFrom1904, hasDurations, hasCdata }: Misreading): string {
  const duration = hasDurations && /^(-?)(\d{2,7}):(\d\d):(\d\d)$/.exec(cell);
  if (duration) return formerDuration(duration);
  if (codes.some((code) => fits(cell, code))) return cell.replace(/\D/g, '').replace(/^0+(?=\d)/, '');
  const day = isFrom1904 && /^\d{4}-\d\d-\d\d/.test(cell) ? Date.parse(cell.slice(0, 10)) : NaN;
  if (!Number.isNaN(day))
    return new Date(day - FROM_1900_TO_1904).toISOString().slice(0, 10) + cell.slice(10);
  return hasCdata ? '' : cell;
}

export function asFormerlyRead(row: JsonObject, misread: Misreadings): JsonObject {
  const former = { ...row };
  for (const misreading of misread) {
    const column = findSpelling(misreading.column, Object.keys(row)) ?? '';
    const cell = row[column];
    if (typeof cell === 'string') former[column] = formerCell(cell, misreading);
  }
  return former;
}

/** The stored row with the cells put right that differ from the new one only by how they were read. */
export function corrected(stored: JsonObject, row: JsonObject, misread: Misreadings): JsonObject {
  const former = asFormerlyRead(row, misread);
  return Object.fromEntries(
    Object.entries(stored).map(([column, cell]) => [
      column,
      cell === former[column] ? (row[column] ?? cell) : cell,
    ]),
  );
}

/** The key that a row's id is made of. */
export function idKeyOf(
  row: JsonObject,
  keyFields: readonly string[],
  formerKeys?: FormerKeys,
): string | undefined {
  const key = keyOf(row, keyFields);
  if (!formerKeys || key === undefined || formerKeys.except.includes(key)) return key;
  return keyOf(asFormerlyRead(row, formerKeys.columns), keyFields);
}

/** The same for a key that another row names, as its manager's. */
export function idOfKey(key: string, formerKeys?: FormerKeys): string {
  const [{ column = '' } = {}] = formerKeys?.columns ?? [];
  return idKeyOf({ [column]: key }, [column], formerKeys) ?? key;
}
