import { normalizeSpace } from '../changes/equality.js';
import type { Json } from '../json.js';

export const DATE_ORDERS = ['MDY', 'DMY'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const DAY_MS = 86_400_000;

/** The time that a date covers, in Unix milliseconds: a whole UTC day, or one millisecond. `end` is excluded. */
export interface Span {
  start: number;
  end: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const MAX_LENGTH = 80;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /;
const TIME =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/;
const MONTH_NAME_FIRST = /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4})$/;
const MONTH_NAME_SECOND =
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]{3,})[.,]?[ -](?<year>\d{4}|\d\d)$/;
const DOTTED = /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/;
const YEAR_LAST = {
  MDY: /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4}|\d\d)$/,
  DMY: /^(?<day>\d\d?)[-/](?<month>\d\d?)[-/](?<year>\d{4}|\d\d)$/,
};

function startOfDay(text: string, order: DateOrder): number | undefined {
  const formats = [YEAR_FIRST, YEAR_LAST[order], MONTH_NAME_FIRST, MONTH_NAME_SECOND, DOTTED];
  const { year, month, day } = formats.find((format) => format.test(text))?.exec(text)?.groups ?? {};
  if (!year || !month || !day) return undefined;
  const monthIndex = /\d/.test(month)
    ? Number(month) - 1
    : MONTHS.findIndex((name) => name.startsWith(month));
  const date = new Date(Date.UTC(fullYear(year), monthIndex, Number(day)));
  // Date.UTC rolls 30 February over into March.
  return date.getUTCMonth() === monthIndex ? date.getTime() : undefined;
}

/** Two digits mean 1969 to 2068, as in POSIX. */
function fullYear(digits: string): number {
  const year = Number(digits);
  if (digits.length > 2) return year;
  return year < 69 ? 2000 + year : 1900 + year;
}

/** Milliseconds since midnight in UTC, from a match of `TIME`. */
function timeOfDay(match: string[]): number | undefined {
  const [, hours, minutes, seconds = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) >= 61) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return (hour * 60 + Number(minutes) - offset) * 60_000 + Math.round(Number(seconds) * 1000);
}

function readWith(value: Json, order: DateOrder): Span | undefined {
  const text = typeof value === 'string' ? normalizeSpace(value).toLowerCase().replace(WEEKDAY, '') : '';
  if (text.length > MAX_LENGTH) return undefined;
  const time = TIME.exec(text);
  const day = startOfDay(text.slice(0, time?.index), order);
  const sinceMidnight = time ? timeOfDay(time) : 0;
  if (day === undefined || sinceMidnight === undefined) return undefined;
  return { start: day + sinceMidnight, end: day + sinceMidnight + (time ? 1 : DAY_MS) };
}

/** What a value may mean: nothing if it is no date, and two spans for `03/04/2025` without an order. */
export function readDate(value: Json, order?: DateOrder): Span[] {
  const [monthFirst, dayFirst] = [readWith(value, 'MDY'), readWith(value, 'DMY')];
  if (!monthFirst || !dayFirst) return [monthFirst, dayFirst].filter((span) => span !== undefined);
  if (order === 'MDY' || monthFirst.start === dayFirst.start) return [monthFirst];
  return order === 'DMY' ? [dayFirst] : [monthFirst, dayFirst];
}

/** The order that a value proves its column to use, as `15/01/2025` does. */
export function dateOrderOf(value: Json): DateOrder | undefined {
  const possible = DATE_ORDERS.filter((order) => readWith(value, order));
  return possible.length === 1 ? possible[0] : undefined;
}

/** A spreadsheet's count of days, such as 45366. Those of five digits run from 1927 to 2173. */
export function readSerialDate(text: string): number | undefined {
  if (!/^[1-9]\d{4}(\.\d+)?$/.test(text)) return undefined;
  return Date.UTC(1899, 11, 30) + Math.round((Number(text) * DAY_MS) / 1000) * 1000;
}
