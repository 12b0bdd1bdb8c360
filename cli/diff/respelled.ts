import type { Difference } from '../../core/changes/difference.js';
import { keyText } from '../../core/changes/keys.js';
import { canonicalNumber, type Json } from '../../core/json.js';
import { readDate } from '../../core/monitors/dates.js';
import { readNumber } from '../../core/monitors/numbers.js';

const FIELDS_NAMED = 10;

/** A spreadsheet rewrites dates, numbers and booleans on saving. That is reported, but seldom meant. */
export function respellingWarnings(differences: Difference[]): string[] {
  const isOnlyRespelled = new Map<string, boolean>();
  for (const { paths = [] } of differences) {
    for (const { path, previousValue, value } of paths) {
      if (isOnlyRespelled.get(path) !== false) isOnlyRespelled.set(path, meanTheSame(previousValue, value));
    }
  }
  const fields = [...isOnlyRespelled].filter(([, isRespelled]) => isRespelled).map(([path]) => `"${path}"`);
  if (fields.length === 0) return [];
  return [
    `The changes to ${fields.slice(0, FIELDS_NAMED).join(', ')} look like the same values in another format, ` +
      'as after saving in a spreadsheet. Use --ignore to hide them.',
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
  return number === undefined
    ? readDate(value).map(({ start }) => `date ${start}`)
    : [canonicalNumber(number)];
}
