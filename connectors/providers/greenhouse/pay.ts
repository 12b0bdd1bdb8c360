import { z } from 'zod';
import { salary } from '../../../core/unified/ats.js';
import * as f from '../../engine/fields.js';

/** As Harvest and the Job Board API both have it. */
export const payRangeSchema = z.object({ min_cents: f.number, max_cents: f.number, currency_type: f.text });

/** Only a range's title tells its period. */
const PERIODS = { HOUR: /\bhour/i, MONTH: /\bmonth/i, YEAR: /\b(annual|year)/i };

export function salaryOf(
  range: z.output<typeof payRangeSchema> | undefined,
  title: string | null | undefined,
) {
  const period = Object.entries(PERIODS).find(([, word]) => word.test(title ?? ''))?.[0];
  const amountOf = (cents?: number | null) => cents && cents / 100;
  return salary(amountOf(range?.min_cents), amountOf(range?.max_cents), range?.currency_type, period);
}
