import type { JsonObject } from '../../json.js';
import { comparisonRules, type ComparisonRules } from '../difference.js';
import { areEqual } from '../equality.js';
import { withoutPaths } from '../field-paths.js';
import { matchExact } from './exact.js';
import { matchKeyed } from './keyed.js';
import { recordAt, type Pair, type Sides } from './rows.js';
import { matchSimilar } from './similar.js';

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
  superseded: Sides<number>;
  warnings: string[];
}

const DEFAULT_RULES = comparisonRules();

/**
 * Tells which old record each new one is. Records with a key pair by it. The others pair among themselves,
 * first by equal content and then by likeness. Throws a `TooAlikeError` if that would take too long.
 */
export function matchRecords(
  before: readonly JsonObject[],
  after: readonly JsonObject[],
  { keyFields = [], rules = DEFAULT_RULES }: MatchOptions = {},
): Matching {
  const keyed = matchKeyed(before, after, keyFields);
  const { pairs: unchanged, rest } = matchExact({ before, after }, keyed.keyless, rules);
  const { pairs: changed, rest: unpaired } = matchSimilar(rest);
  for (const pair of keyed.pairs) {
    const old = withoutPaths(recordAt(before, pair[0]), rules.ignored);
    const current = withoutPaths(recordAt(after, pair[1]), rules.ignored);
    (areEqual(old, current, rules.sets) ? unchanged : changed).push(pair);
  }

  return {
    unchanged,
    changed,
    added: keyed.unpaired.after.concat(unpaired.after.map((row) => row.index)),
    removed: keyed.unpaired.before.concat(unpaired.before.map((row) => row.index)),
    superseded: keyed.superseded,
    warnings: keyed.warnings,
  };
}
