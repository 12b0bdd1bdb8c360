import { valuesAt } from '../../changes/field-paths.js';
import { keyText } from '../../changes/keys.js';
import { findSpelling, fold } from '../../changes/spelling.js';
import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import { readDate, readSerialDate } from '../../monitors/dates.js';
import { readNumber } from '../../monitors/numbers.js';
import type { ColumnMapping } from './mapping.js';
import type { Target } from './targets.js';
import { wordFor } from './vocabulary.js';

/** `fault` completes a sentence about the cell. It never quotes it, since warnings outlive an erasure. */
export interface Converted {
  value: string | number | boolean | null;
  fault?: string;
}

/** What exports write in a date or number that is not there. */
const NOTHING = /^(-+|n\/?a|null|none|0000-00-00|00\.00\.0000|9999-12-31)$/i;
const LEFT_EMPTY = 'so it was left empty';

/** The first value, where the column is a list. */
export function cellOf(row: JsonObject, column: string): Json {
  const [value] = valuesAt(row, column).flat();
  return value ?? row[findSpelling(column, Object.keys(row)) ?? ''] ?? null;
}

export function convert(cell: Json, target: Target, mapping: ColumnMapping): Converted {
  if (isJsonObject(cell))
    return {
      value: null,
      fault: `has fields of its own, ${LEFT_EMPTY}. Map one of them, as in parent.child`,
    };
  const written = typeof cell === 'string' ? cell.trim() : Array.isArray(cell) ? '' : keyText(cell);
  const own = Object.entries(mapping.values?.[target.field] ?? {}).find(
    ([from]) => fold(from) === fold(written),
  );
  const text = own ? (own[1] ?? '') : written;
  if (text === '') return { value: null };
  if (target.kind === 'text') return { value: text };
  if (target.kind === 'word') return toWord(text, target, own !== undefined);
  if (NOTHING.test(text)) return { value: null };
  if (target.kind === 'date') return toDate(text, mapping);
  if (target.kind === 'number') return toNumber(typeof cell === 'number' && !own ? cell : text, mapping);
  const answer = wordFor(text, ['YES', 'NO']);
  return answer
    ? { value: answer === 'YES' }
    : { value: null, fault: `is neither yes nor no, ${LEFT_EMPTY}` };
}

function toWord(text: string, { field, words = [], takesOtherWords }: Target, isChosen: boolean): Converted {
  const word = wordFor(text, words);
  if (word ?? (isChosen && takesOtherWords)) return { value: word ?? text };
  return {
    value: takesOtherWords ? text : null,
    fault: `is none of ${words.join(', ')}, ${takesOtherWords ? 'so it was kept as written' : LEFT_EMPTY}. Translate it in mapping.values.${field}`,
  };
}

function toDate(text: string, { date_order: order }: ColumnMapping): Converted {
  const [reading, other] = readDate(
    text.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$|^(\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d\d)$/, compactDay),
    order,
  );
  if (other)
    return {
      value: null,
      fault: `could be month first or day first, ${LEFT_EMPTY}. Set mapping.date_order to MDY or DMY`,
    };
  const time = reading?.start ?? readSerialDate(text) ?? epochOf(text);
  return time === undefined
    ? { value: null, fault: `is no date, ${LEFT_EMPTY}` }
    : { value: new Date(time).toISOString() };
}

/** `20240315`, and Workday's `2024-03-15-07:00`, are days. */
function compactDay(_all: string, year?: string, month?: string, day?: string, zoned?: string): string {
  return zoned ?? `${year}-${month}-${day}`;
}

function epochOf(text: string): number | undefined {
  return /^1\d{9}$/.test(text) ? Number(text) * 1000 : /^1\d{12}$/.test(text) ? Number(text) : undefined;
}

function toNumber(cell: string | number, { decimal_mark: mark }: ColumnMapping): Converted {
  const number = readNumber(cell, mark);
  if (number === undefined) return { value: null, fault: `is no number, ${LEFT_EMPTY}` };
  if (mark ?? number === readNumber(cell, ',')) return { value: Number(number) };
  // Amounts and hours seldom have three decimals.
  return {
    value: Number(readNumber(cell, String(cell).includes('.') ? ',' : '.')),
    fault:
      'could have a decimal point or a decimal comma, and was read as thousands. Set mapping.decimal_mark to "." or ","',
  };
}
