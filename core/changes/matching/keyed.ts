import type { JsonObject } from '../../json.js';
import { keyOf } from '../keys.js';
import { NO_ROW, type OnPair, type Sides } from './rows.js';

/** Indexes into the two lists. */
export interface KeyedResult {
  /** Rows whose key only their own side has. */
  unpaired: Sides<number>;
  keyless: Sides<number>;
  superseded: Sides<number>;
  warnings: string[];
}

type Records = readonly JsonObject[];

const KEYS_NAMED = 5;
const SIDE_NAMES = { before: 'old', after: 'new' };

/** Pairs rows that have the same key. Of several with one key on one side, the last counts. */
export function matchKeyed(
  before: Records,
  after: Records,
  keyFields: readonly string[],
  onPair: OnPair,
): KeyedResult {
  const result: KeyedResult = {
    unpaired: { before: [], after: [] },
    keyless: { before: [], after: [] },
    superseded: { before: [], after: [] },
    warnings: [],
  };
  // Both sides number their keys from one table, which costs half the lookups of a table for each.
  const numbers = new Map<string, number>();

  /** The last row of each key, by the key's number. */
  function lastRows(records: Records, side: 'before' | 'after'): Int32Array {
    const rows = new Int32Array(before.length + after.length).fill(NO_ROW);
    const repeated = new Set<string>();
    records.forEach((record, index) => {
      const key = keyOf(record, keyFields);
      if (key === undefined) {
        result.keyless[side].push(index);
        return;
      }
      const number = numbers.get(key) ?? numbers.size;
      if (number === numbers.size) numbers.set(key, number);
      const earlier = rows[number] ?? NO_ROW;
      rows[number] = index;
      if (earlier === NO_ROW) return;
      result.superseded[side].push(earlier);
      repeated.add(key);
    });
    result.warnings.push(...keyWarnings(keyFields, repeated, result.keyless[side].length, SIDE_NAMES[side]));
    return rows;
  }

  const oldRows = lastRows(before, 'before');
  const newRows = lastRows(after, 'after');
  for (let number = 0; number < numbers.size; number++) {
    const old = oldRows[number] ?? NO_ROW;
    const current = newRows[number] ?? NO_ROW;
    if (old === NO_ROW) result.unpaired.after.push(current);
    else if (current === NO_ROW) result.unpaired.before.push(old);
    else onPair(old, current);
  }
  return result;
}

function* keyWarnings(keyFields: readonly string[], repeated: Set<string>, missing: number, side: string) {
  const name = keyFields.join(' + ');
  if (repeated.size > 0) {
    const named = [...repeated].sort().slice(0, KEYS_NAMED);
    const keys = named.map((key) => JSON.stringify(key)).join(', ');
    const others = repeated.size > KEYS_NAMED ? ` and ${repeated.size - KEYS_NAMED} more` : '';
    yield `Duplicate key in the ${side} records: ${name} = ${keys}${others}. The last row of each is used.`;
  }
  if (keyFields.length > 0 && missing > 0)
    yield `The key ${name} is missing in ${missing} of the ${side} records, so those are matched by content.`;
}
