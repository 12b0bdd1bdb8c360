import { z } from 'zod';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const UNITS: Record<string, number> = { s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
const DURATION = /^([1-9]\d{0,3})([smhdw])$/;

export const durationSchema = z
  .string()
  .regex(
    DURATION,
    'Write a duration as a whole number up to 9999 and a unit (s, m, h, d or w), such as "15m" or "7d"',
  );

/** Milliseconds in a duration that `durationSchema` has accepted. */
export function durationMs(text: string): number {
  const [, amount, unit = ''] = DURATION.exec(text) ?? [];
  return Number(amount) * (UNITS[unit] ?? NaN);
}
