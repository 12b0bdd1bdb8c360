import { MAX_DEPTH } from '../../core/json.js';

interface Reading {
  error: (predicate: string) => Error;
}

// Text is measured before it is parsed, so that a refusal comes soon.
export const MAX_FILE_BYTES = 256 * 2 ** 20;
/** A JSON document is parsed whole. */
export const MAX_JSON_BYTES = 128 * 2 ** 20;
/** The records of one file as JSON, which repeats the columns' names in each. */
export const MAX_PARSED_BYTES = 2048 * 2 ** 20;
export const MAX_RECORDS = 2_000_000;
export const MAX_VALUES = 20_000_000;
export const MAX_COLUMNS = 2_000;

export const tooLarge = (maxBytes: number) => tooMuch(`${maxBytes / 2 ** 20} MB`);

function tooMuch(limit: string): string {
  return `is over the limit of ${limit}. Split it, or export fewer fields.`;
}

export function checkCount(count: number, limit: number, unit: string, reading: Reading): void {
  if (count > limit) throw reading.error(tooMuch(`${limit.toLocaleString('en-US')} ${unit}`));
}

/** Returns the count of values, which goes on from `values`. */
export function checkJsonLimits(text: string, reading: Reading, values = 0): number {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') isInString = !isInString;
    else if (char === '\\') at++;
    else if (isInString) continue;
    else if (char === '}' || char === ']') depth--;
    else if (char === ',') checkCount(++values, MAX_VALUES, 'values', reading);
    else if (char === '{' || char === '[') {
      checkCount(++values, MAX_VALUES, 'values', reading);
      if (++depth > MAX_DEPTH)
        throw reading.error(`nests deeper than the limit of ${MAX_DEPTH} levels. Flatten it.`);
    }
  }
  return values;
}
