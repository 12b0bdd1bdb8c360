import type { JsonObject } from '../../json.js';
import { keyOf } from '../keys.js';
import type { Pair, Sides } from './rows.js';

/** Indexes into the two lists. */
export interface KeyedResult {
  pairs: Pair<number>[];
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
export function matchKeyed(before: Records, after: Records, keyFields: readonly string[]): KeyedResult {
  const result: KeyedResult = {
    pairs: [],
    unpaired: { before: [], after: [] },
    keyless: { before: [], after: [] },
    superseded: { before: [], after: [] },
    warnings: [],
  };
  // Each key's last row on either side, or -1. One table for both sides costs half the lookups of two.
  const byKey = new Map<string, Pair<number>>();

  function index(records: Records, side: 'before' | 'after', slot: 0 | 1): void {
    const repeated = new Set<string>();
    records.forEach((record, position) => {
      const key = keyOf(record, keyFields);
      if (key === undefined) {
        result.keyless[side].push(position);
        return;
      }
      let pair = byKey.get(key);
      if (!pair) {
        pair = [-1, -1];
        byKey.set(key, pair);
      } else if (pair[slot] >= 0) {
        result.superseded[side].push(pair[slot]);
        repeated.add(key);
      }
      pair[slot] = position;
    });
    result.warnings.push(...keyWarnings(keyFields, repeated, result.keyless[side].length, SIDE_NAMES[side]));
  }

  index(before, 'before', 0);
  index(after, 'after', 1);
  for (const pair of byKey.values()) {
    if (pair[0] < 0) result.unpaired.after.push(pair[1]);
    else if (pair[1] < 0) result.unpaired.before.push(pair[0]);
    else result.pairs.push(pair);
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
