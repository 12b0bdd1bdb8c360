/** A lost permission empties a field in every record, and looks like so many edits. */
import { versionsOf, type Difference } from '../changes/difference.js';
import { valuesAt } from '../changes/field-paths.js';
import { DAY } from '../duration.js';
import { isJsonObject, type Json, type JsonObject } from '../json.js';

/** Of the records that were edited since one first lost the field. */
export interface FieldTrend {
  field: string;
  lost: number;
  kept: number;
}

export interface EmptiedFields {
  fields: string[];
  at: number;
}

export const EMPTIED_SHOWN_MS = 14 * DAY;
const FEWEST_RECORDS = 20;
const FEWEST_LOSSES = 10;
const MOST_TRENDS = 200;

/** Some systems write `false` for no value. */
function isFilled(value: Json): boolean {
  if (Array.isArray(value)) return value.some(isFilled);
  return isJsonObject(value) || (value !== null && value !== '' && value !== false);
}

const hasValueAt = (record: JsonObject, field: string) => valuesAt(record, field).some(isFilled);

/** `watched` are counted too, to notice that they are back. */
export function trendsAfter(
  before: readonly FieldTrend[],
  edits: readonly Difference[],
  watched: readonly string[] = [],
): FieldTrend[] {
  const trends = new Map(
    [...watched.map((field) => ({ field, lost: 0, kept: 0 })), ...before].map((trend) => [
      trend.field,
      { ...trend },
    ]),
  );
  for (const edit of edits) {
    const cleared = (edit.paths ?? []).filter(
      ({ previousValue, value }) => previousValue !== true && isFilled(previousValue) && !isFilled(value),
    );
    if (cleared.length === 0 && trends.size === 0) continue;
    const [, record] = versionsOf(edit);
    const fields = new Set(
      cleared.map(({ path }) => (Object.hasOwn(record, path) ? path : path.replace(/\[[^\]]*\]/g, ''))),
    );
    for (const field of fields)
      if (!trends.has(field) && trends.size < MOST_TRENDS) trends.set(field, { field, lost: 0, kept: 0 });
    for (const trend of trends.values()) {
      if (hasValueAt(record, trend.field)) trend.kept++;
      else if (fields.has(trend.field)) trend.lost++;
    }
  }
  return [...trends.values()];
}

/** Nearly every edited record that had the field has lost it. */
export const isOneWay = ({ lost, kept }: FieldTrend) => lost > 0 && kept * 9 <= lost;

export const isSuspect = (trend: FieldTrend) => trend.lost >= FEWEST_LOSSES && isOneWay(trend);

/** `filled` of the model's `live` records still have the field. */
export function verdictOn(
  { lost }: FieldTrend,
  { live, filled }: { live: number; filled: number },
): 'emptied' | 'partly' | 'ordinary' {
  if (live < FEWEST_RECORDS || (lost + filled) * 2 <= live) return 'ordinary';
  return filled * 9 <= lost ? 'emptied' : 'partly';
}

export function describeEmptied(
  model: string,
  fields: readonly string[],
): { reason: string; action: string } {
  const named = fields.map((field) => `"${field}"`).join(', ');
  return {
    reason: `${model}: ${named} went empty in nearly all records that had a value, probably through a lost permission or a changed export.`,
    action: 'The mirror follows the source. If this was not meant, restore the access, then sync in full.',
  };
}
