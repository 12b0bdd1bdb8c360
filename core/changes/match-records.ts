import type { JsonObject } from '../json.js';
import { comparisonRules, type ComparisonRules } from './difference.js';
import { areEqual } from './equality.js';
import { withoutPaths } from './field-paths.js';
import { keyOf } from './keys.js';
import { matchExact } from './match-exact.js';
import { Row, type Pair } from './match-rows.js';
import { matchSimilar } from './match-similar.js';

export interface MatchOptions {
  keyFields?: readonly string[];
  rules?: ComparisonRules;
}

/** Indexes into the two lists. Each index appears exactly once, in no particular order. */
export interface Matching {
  /** Equal under the rules, though perhaps not to the letter. */
  unchanged: Pair<number>[];
  changed: Pair<number>[];
  added: number[];
  removed: number[];
  /** Rows that lost to a later row with the same key. */
  superseded: { before: number[]; after: number[] };
  warnings: string[];
}

const KEYS_NAMED = 5;

/**
 * Tells which old record each new one is. Records with a key pair by it. The others pair among themselves,
 * first by equal content and then by likeness. Throws an `InputError` if that would take too long.
 */
export function matchRecords(
  before: readonly JsonObject[],
  after: readonly JsonObject[],
  { keyFields = [], rules = comparisonRules() }: MatchOptions = {},
): Matching {
  const old = indexByKey(before, keyFields, rules);
  const current = indexByKey(after, keyFields, rules);
  const exact = matchExact({ before: old.keyless, after: current.keyless }, rules.sets);
  const similar = matchSimilar(exact.rest);

  const toIndexes = (pair: Pair<Row>): Pair<number> => [pair[0].index, pair[1].index];
  const matching: Matching = {
    unchanged: exact.pairs.map(toIndexes),
    changed: similar.pairs.map(toIndexes),
    added: similar.rest.after.map((row) => row.index),
    removed: similar.rest.before.map((row) => row.index),
    superseded: { before: old.superseded, after: current.superseded },
    warnings: [...keyWarnings(old, keyFields, 'old'), ...keyWarnings(current, keyFields, 'new')],
  };

  const paired = new Uint8Array(before.length);
  current.byKey.forEach((index, key) => {
    const oldIndex = old.byKey.get(key);
    if (oldIndex === undefined) return void matching.added.push(index);
    paired[oldIndex] = 1;
    const oldRecord = withoutPaths(before[oldIndex]!, rules.ignored);
    const isSame = areEqual(oldRecord, withoutPaths(after[index]!, rules.ignored), rules.sets);
    (isSame ? matching.unchanged : matching.changed).push([oldIndex, index]);
  });
  for (const index of old.byKey.values()) if (!paired[index]) matching.removed.push(index);
  return matching;
}

interface KeyIndex {
  byKey: Map<string, number>;
  keyless: Row[];
  superseded: number[];
  repeatedKeys: Set<string>;
}

function indexByKey(records: readonly JsonObject[], keyFields: readonly string[], rules: ComparisonRules) {
  const found: KeyIndex = { byKey: new Map(), keyless: [], superseded: [], repeatedKeys: new Set() };
  records.forEach((record, index) => {
    const key = keyOf(record, keyFields);
    if (key === undefined) return void found.keyless.push(new Row(record, index, rules));
    const earlier = found.byKey.get(key);
    found.byKey.set(key, index);
    if (earlier === undefined) return;
    found.superseded.push(earlier);
    found.repeatedKeys.add(key);
  });
  return found;
}

function keyWarnings({ keyless, repeatedKeys }: KeyIndex, keyFields: readonly string[], side: string) {
  const warnings: string[] = [];
  const keyName = keyFields.join(' + ');
  if (repeatedKeys.size > 0) {
    const named = [...repeatedKeys].sort().slice(0, KEYS_NAMED);
    const others = repeatedKeys.size > KEYS_NAMED ? ` and ${repeatedKeys.size - KEYS_NAMED} more` : '';
    const keys = named.map((key) => JSON.stringify(key)).join(', ') + others;
    warnings.push(
      `Duplicate key in the ${side} records: ${keyName} = ${keys}. The last row of each is used.`,
    );
  }
  if (keyFields.length > 0 && keyless.length > 0)
    warnings.push(
      `The key ${keyName} is missing in ${keyless.length} of the ${side} records, so those are matched by content.`,
    );
  return warnings;
}
