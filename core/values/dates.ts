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

/** What the field that a date is for says of it. */
export interface DateHints {
  /** It is a day of the calendar, such as a birthday: the day as written, whatever time and zone follow. */
  isDay?: boolean;
  /** A year of two digits is in the century that keeps the date before this time. */
  latest?: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const MAX_LENGTH = 80;
/** A year of two digits is from 1969 to 2068, as in POSIX, unless the caller knows better. */
const LATEST_SHORT_DATE = Date.UTC(2068, 11, 31);
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /;
const TIME =
  /(?:t|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(?<year>\d{4})[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)$/;
const MONTH_NAME_FIRST = /^(?<month>[a-z]{3,})\.? (?<day>\d\d?)(?:st|nd|rd|th)?,? (?<year>\d{4}|\d\d)$/;
const MONTH_NAME_SECOND =
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,})[.,]?[ /-]?(?<year>\d{4}|\d\d)$/;
const DOTTED = /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})$/;
const DOTTED_SHORT = /^(?<day>\d\d)\.(?<month>\d\d)\.(?<year>\d\d)$/;
const YEAR_LAST = {
  MDY: /^(?<month>\d\d?)[-/](?<day>\d\d?)[-/](?<year>\d{4}|\d\d)$/,
  DMY: /^(?<day>\d\d?)[-/](?<month>\d\d?)[-/](?<year>\d{4}|\d\d)$/,
};

function startOfDay(text: string, order: DateOrder, latest: number): number | undefined {
  const formats = [YEAR_FIRST, YEAR_LAST[order], MONTH_NAME_FIRST, MONTH_NAME_SECOND, DOTTED, DOTTED_SHORT];
  const { year, month, day } = formats.find((format) => format.test(text))?.exec(text)?.groups ?? {};
  if (!year || !month || !day) return undefined;
  const monthIndex = /\d/.test(month)
    ? Number(month) - 1
    : MONTHS.findIndex((name) => name.startsWith(month));
  const inYear = (number: number) => new Date(0).setUTCFullYear(number, monthIndex, Number(day));
  const century = year.length > 2 ? 0 : inYear(2000 + Number(year)) > latest ? 1900 : 2000;
  const time = inYear(century + Number(year));
  // 30 February rolls over into March.
  return new Date(time).getUTCMonth() === monthIndex ? time : undefined;
}

/** Milliseconds since midnight in UTC, from a match of `TIME`. */
function timeOfDay(match: string[]): number | undefined {
  const [, hours, minutes, seconds = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) >= 61) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const offset = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return (hour * 60 + Number(minutes) - offset) * 60_000 + Math.round(Number(seconds) * 1000);
}

function readWith(
  value: Json,
  order: DateOrder,
  { isDay, latest = LATEST_SHORT_DATE }: DateHints = {},
): Span | undefined {
  const text = typeof value === 'string' ? normalizeSpace(value).toLowerCase().replace(WEEKDAY, '') : '';
  if (text.length > MAX_LENGTH) return undefined;
  const time = TIME.exec(text);
  const day = startOfDay(text.slice(0, time?.index), order, latest);
  const sinceMidnight = time ? timeOfDay(time) : 0;
  if (day === undefined || sinceMidnight === undefined) return undefined;
  return time && !isDay
    ? { start: day + sinceMidnight, end: day + sinceMidnight + 1 }
    : { start: day, end: day + DAY_MS };
}

/** What a value may mean: nothing if it is no date, and two spans for `03/04/2025` without an order. */
export function readDate(value: Json, order?: DateOrder, hints?: DateHints): Span[] {
  const [monthFirst, dayFirst] = [readWith(value, 'MDY', hints), readWith(value, 'DMY', hints)];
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

/** What exports write where they have no date, and that no calendar has. 2958465 is a spreadsheet's 9999-12-31. */
const NO_DATE = /^(0[0./: T-]*Z?|2958465|99991231|00010101)$/;
const FIRST_DAYS = [Date.UTC(1899, 11, 30), Date.UTC(1900, 0, 1)];

/** Systems write their first or last possible day for "none": 0001-01-01, 1900-01-01, 4712-12-31, 9999-12-31. */
export function isPlaceholder(time: number): boolean {
  return time < Date.UTC(1800, 0) || time >= Date.UTC(2999, 0) || FIRST_DAYS.includes(time);
}

/** The time in a field that is known to hold a date, so that a bare number is one too. */
export function readDateField(
  text: string,
  order?: DateOrder,
  hints: DateHints = {},
): number | 'none' | 'ambiguous' | 'unreadable' {
  if (NO_DATE.test(text)) return 'none';
  // `20240315`, and Workday's `2024-03-15-07:00`, are days.
  const plain = text
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3')
    .replace(/^(\d{4}-\d\d-\d\d)(?:Z|[+-]\d\d:\d\d)$/, '$1');
  const [reading, other] = readDate(plain, order, hints);
  const time = reading?.start ?? readSerialDate(text) ?? readEpoch(text, hints);
  if (time === undefined) return 'unreadable';
  if (isPlaceholder(time)) return 'none';
  if (other) return 'ambiguous';
  return hints.isDay ? Math.floor(time / DAY_MS) * DAY_MS : time;
}

/** Unix seconds or milliseconds, or OData's `/Date(631152000000+0100)/`, whose offset only says which day it is. */
function readEpoch(text: string, { isDay }: DateHints): number | undefined {
  const [, time, sign, hours = '0', minutes = '0'] =
    /^\\?\/Date\((-?\d{1,15})(?:([+-])(\d\d)(\d\d))?\)\\?\/$/.exec(text) ?? [];
  const offset = (sign === '-' ? -60_000 : 60_000) * (Number(hours) * 60 + Number(minutes));
  if (time) return Number(time) + (isDay ? offset : 0);
  return /^1\d{9}$/.test(text) ? Number(text) * 1000 : /^1\d{12}$/.test(text) ? Number(text) : undefined;
}
