/** A spreadsheet rewrites dates, numbers and booleans on saving. That is reported, but seldom meant. */
import { canonicalNumber, type Json } from '../json.js';
import { readDate, readSerialDate } from '../values/dates.js';
import { readNumber } from '../values/numbers.js';
import type { Difference } from './difference.js';
import { keyText } from './keys.js';

/** For each field: how many of its changes were to the format alone, and how many were not. */
export type Respellings = [field: string, respelled: number, edited: number][];

const FIELDS_COUNTED = 500;
const FIELDS_NAMED = 10;

export function countRespellings(differences: readonly Difference[], earlier: Respellings = []): Respellings {
  const counts = new Map(earlier.map(([field, ...count]) => [field, count]));
  for (const { paths = [] } of differences) {
    for (const { path, previousValue, value } of paths) {
      if (!counts.has(path) && counts.size === FIELDS_COUNTED) continue;
      const [respelled, edited] = counts.get(path) ?? [0, 0];
      counts.set(path, meanTheSame(previousValue, value) ? [respelled + 1, edited] : [respelled, edited + 1]);
    }
  }
  return [...counts].map(([field, count]) => [field, ...count]);
}

/** `setting` is how the user ignores a field. A few real edits may come with the new format. */
export function respellingWarnings(counts: Respellings, setting: string): string[] {
  const fields = counts
    .filter(([, respelled, edited]) => respelled > 4 * edited)
    .map(([field]) => `"${field}"`);
  if (fields.length === 0) return [];
  return [
    `The changes to ${fields.slice(0, FIELDS_NAMED).join(', ')} look like the same values in another format, ` +
      `as after saving in a spreadsheet. Use ${setting} to hide them.`,
  ];
}

function meanTheSame(a: Json, b: Json): boolean {
  const meanings = meaningsOf(a);
  return meaningsOf(b).some((meaning) => meanings.includes(meaning));
}

function meaningsOf(value: Json): string[] {
  const text = keyText(value).toLowerCase();
  if (text === 'true' || text === 'false') return [text];
  const number = readNumber(value);
  const times =
    number === undefined ? readDate(value).map(({ start }) => start) : [readSerialDate(text) ?? []].flat();
  return [...(number === undefined ? [] : [canonicalNumber(number)]), ...times.map((time) => `date ${time}`)];
}
