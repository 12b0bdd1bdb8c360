import { format, isDateFormat } from 'numfmt';
import { DAY, SECOND } from '../../../core/duration.js';

/** Of a number's format, only what changes its meaning counts: a date, a duration, or the zeros of a code such as 000815. */
export type CellFormat = { kind: 'date' | 'duration' | 'plain' } | { kind: 'code'; code: string };

/** What Excel shows and keeps of a number. Its files hold the float's noise too. */
const DIGITS = 15;

/** The formats that a workbook names only by number, from ECMA-376, 18.8.30. */
const isBuiltInDate = (id: number) =>
  [
    [14, 22],
    [27, 36],
    [45, 47],
    [50, 58],
  ].some(([from = 0, to = 0]) => id >= from && id <= to);

const BUILT_IN_DURATION = 46;

export function cellFormat(id: number, code: string | undefined): CellFormat {
  if (code === undefined ? id === BUILT_IN_DURATION : /\[(h+|m+|s+)\]/i.test(code))
    return { kind: 'duration' };
  if (code === undefined) return { kind: isBuiltInDate(id) ? 'date' : 'plain' };
  // Zeros, and between them only dashes, spaces and letters: 00000, 000-00-0000, "E"0000, 0#########.
  const shape = code.replace(/^\[\$-[\w-]+\]|;@$/g, '');
  if (/^(?:"[A-Za-z_/-]+"|\\[A-Za-z_/-])*0[0#]+(?:(?:\\?[- ]|"[- ]")[0#]+)*$/.test(shape))
    return { kind: 'code', code: shape };
  try {
    return { kind: isDateFormat(code) ? 'date' : 'plain' };
  } catch {
    return { kind: 'plain' };
  }
}

export function numberText(stored: string): string {
  if (/^-?\d+$/.test(stored) || Number.isNaN(Number(stored))) return stored;
  return String(Number(Number(stored).toPrecision(DIGITS)));
}

export function codeText(digits: string, code: string): string {
  return format(code, Number(digits), { nbsp: false });
}

/** A sheet's dates and times have no zone, so none is written. */
export function dateText(serial: number, isFrom1904: boolean): string {
  return timeText((isFrom1904 && serial >= 1 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + serial * DAY);
}

/** Its hours go past 24, as in 37:30:00. */
export function durationText(serial: number): string {
  const seconds = Math.round((Math.abs(serial) * DAY) / SECOND);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return (serial < 0 ? '-' : '') + parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
}

export function timeText(time: number): string {
  const [day = '', clock = ''] = new Date(Math.round(time / SECOND) * SECOND).toJSON()?.split(/[T.]/) ?? [];
  if (day < '1900') return clock;
  return clock === '00:00:00' ? day : `${day}T${clock}`;
}
