import type { Json } from '../json.js';
import { dateOrderOf, readDate, type DateOrder, type Span } from '../values/dates.js';
import { decimalMarkOf, readNumber, type DecimalMark } from '../values/numbers.js';

/** Reads one field's numbers and dates in the spelling that the field uses. */
export interface Column {
  number(value: Json): string | undefined;
  dates(value: Json): Span[];
  /** Whether patterns have used up their time. They then count as matched, so that no change goes unseen. */
  isOutOfTime(): boolean;
}

interface Spelling {
  date_order?: DateOrder;
  decimal_mark?: DecimalMark;
}

/** The monitor's settings decide what is ambiguous; else the field's other values; else there is a warning. */
export function columnOf(
  field: string,
  values: () => Json[],
  settings: Spelling,
  warnings: Set<string>,
  deadline: number,
): Column {
  const dateOrder = once(() => settings.date_order ?? unanimous(values().map(dateOrderOf)));
  const decimalMark = once(() => settings.decimal_mark ?? unanimous(values().map(decimalMarkOf)));
  return {
    number(value) {
      const withPoint = readNumber(value, '.');
      if (withPoint === readNumber(value, ',')) return withPoint;
      if (!decimalMark())
        warnings.add(
          `Numbers for "${field}" could have a decimal point or a decimal comma, and were read with a point. ` +
            'Set decimal_mark to "." or ",".',
        );
      return readNumber(value, decimalMark());
    },
    isOutOfTime() {
      if (Date.now() < deadline) return false;
      warnings.add(
        `The pattern for "${field}" took too long, so some changes passed it untested. Simplify the pattern.`,
      );
      return true;
    },
    dates(value) {
      const readings = readDate(value);
      if (readings.length < 2) return readings;
      if (!dateOrder())
        warnings.add(
          `Dates for "${field}" could be month first or day first, so a condition holds only if it does both ways. ` +
            'Set date_order to MDY or DMY.',
        );
      return readDate(value, dateOrder());
    },
  };
}

export function unanimous<T>(votes: (T | undefined)[]): T | undefined {
  const cast = new Set(votes.filter((vote) => vote !== undefined));
  return cast.size === 1 ? [...cast][0] : undefined;
}

function once<T>(compute: () => T): () => T {
  let result: [T] | undefined;
  return () => (result ??= [compute()])[0];
}
