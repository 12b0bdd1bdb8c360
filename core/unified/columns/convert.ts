import { valuesAt } from '../../changes/field-paths.js';
import { keyText } from '../../changes/keys.js';
import { findSpelling, fold } from '../../changes/spelling.js';
import { isJsonObject, type Json, type JsonObject } from '../../json.js';
import { DAY_MS, readDateField } from '../../values/dates.js';
import { currencyOf, readPay } from '../../values/money.js';
import { readQuantity } from '../../values/numbers.js';
import { essenceOf, readFlag, wordFor } from '../../values/words.js';
import type { ColumnMapping } from './mapping.js';
import type { Target } from './targets.js';

/** `fault` completes a sentence about the cell. It never quotes it, since warnings outlive an erasure. */
export interface Converted {
  value: string | number | boolean | null;
  fault?: string;
  /** What the cell says of other fields, as `€19 an hour` does. A column of their own goes first. */
  implies?: Record<string, string | number | undefined>;
}

/** What exports write in a date or number that is not there. */
const NOTHING = /^(-+|n\/?a|null|none)$/i;
const LEFT_EMPTY = 'so it was left empty';
const DOUBTFUL_MARK =
  'could have a decimal point or a decimal comma, and was read as thousands. Set mapping.decimal_mark to "." or ","';
/** The fields that are days of the calendar, each with how many years ahead it can be. */
const DAYS: Record<string, number | undefined> = {
  date_of_birth: 0,
  start_date: 10,
  termination_date: Infinity,
};

export const isLeaverFlag = (column: string) => /^(is)?terminated$/.test(essenceOf(column));

function notUnderstood(what: string, { field }: Target): Converted {
  return {
    value: null,
    fault: `${what}, ${LEFT_EMPTY}. Correct it at the source, or translate it in mapping.values.${field}`,
  };
}

/** The first value, where the column is a list. */
export function cellOf(row: JsonObject, column: string): Json {
  const [value] = valuesAt(row, column).flat();
  return value ?? row[findSpelling(column, Object.keys(row)) ?? ''] ?? null;
}

export function convert(cell: Json, target: Target, mapping: ColumnMapping, column: string): Converted {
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
  if (target.kind === 'text')
    return { value: /^(pay|salary)_currency$/.test(target.field) ? (currencyOf(text) ?? text) : text };
  if (target.kind === 'word') return toWord(text, target, own !== undefined);
  if (NOTHING.test(text)) return { value: null };
  if (target.kind === 'date') return toDate(text, target, mapping, column);
  // A number of JSON has a decimal point, whatever the mapping says of text.
  if (target.kind === 'number')
    return toNumber(text, target, typeof cell === 'number' && !own ? '.' : mapping.decimal_mark);
  const value = readFlag(text);
  return value === undefined ? notUnderstood('is neither yes nor no', target) : { value };
}

function toWord(text: string, { field, words = [], takesOtherWords }: Target, isChosen: boolean): Converted {
  const word = wordFor(text, words);
  // Not remote may be on site or hybrid.
  if (field === 'remote_work_status' && readFlag(text) === false) return { value: null };
  if (word ?? (isChosen && takesOtherWords)) return { value: word ?? text };
  return {
    value: takesOtherWords ? text : null,
    fault: `is none of ${words.join(', ')}, ${takesOtherWords ? 'so it was kept as written' : LEFT_EMPTY}. Translate it in mapping.values.${field}`,
  };
}

function toDate(
  text: string,
  target: Target,
  { date_order: order }: ColumnMapping,
  column: string,
): Converted {
  const hasLeft = target.field === 'termination_date' && isLeaverFlag(column) ? readFlag(text) : undefined;
  if (hasLeft !== undefined)
    return { value: null, implies: { employment_status: hasLeft ? 'INACTIVE' : 'ACTIVE' } };

  const years = DAYS[target.field];
  const latest = years === undefined || years === Infinity ? undefined : Date.now() + years * 365 * DAY_MS;
  const time = readDateField(text, order, { isDay: years !== undefined, latest });
  if (time === 'none') return { value: null };
  if (time === 'unreadable') return notUnderstood('is no date', target);
  if (time === 'ambiguous')
    return {
      value: null,
      fault: `could be month first or day first, ${LEFT_EMPTY}. Set mapping.date_order to MDY or DMY`,
    };
  if (time > (latest ?? Infinity)) return notUnderstood('is too far in the future', target);
  return { value: new Date(time).toISOString() };
}

function toNumber(text: string, target: Target, mark: ColumnMapping['decimal_mark']): Converted {
  const [, kind] = /^(pay|salary)_/.exec(target.field) ?? [];
  if (!kind) {
    const quantity = readQuantity(text, mark);
    if (!quantity) return notUnderstood('is no number', target);
    return { value: quantity.value, fault: quantity.isDoubtful ? DOUBTFUL_MARK : undefined };
  }
  const pay = readPay(text, mark);
  if (!pay) return notUnderstood('is no number', target);
  const { from, to, currency, period, isDoubtful } = pay;
  const takesRange = target.field === 'salary_amount';
  if (from !== to && !takesRange) return notUnderstood('is a range, and not one amount', target);
  return {
    value: from === to ? (from ?? null) : null,
    fault: isDoubtful ? DOUBTFUL_MARK : undefined,
    implies: {
      [`${kind}_currency`]: currency,
      [`${kind}_period`]: period,
      ...(takesRange && { salary_amount_from: from, salary_amount_to: to }),
    },
  };
}
