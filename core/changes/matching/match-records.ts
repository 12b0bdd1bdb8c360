import type { JsonObject } from '../../json.js';
import { comparisonRules, type ComparisonRules } from '../difference.js';
import { areEqual } from '../equality.js';
import { withoutPaths } from '../field-paths.js';
import { matchExact } from './exact.js';
import { matchKeyed } from './keyed.js';
import { recordAt, type OnPair, type Pair, type Sides } from './rows.js';
import { matchSimilar } from './similar.js';

export interface MatchOptions {
  keyFields?: readonly string[];
  rules?: ComparisonRules;
  /** For rows that are equal under the rules, though perhaps not to the letter. */
  onUnchanged?: OnPair;
}

/** Indexes into the two lists. Each index appears exactly once, here or in `onUnchanged`, in no particular order. */
export interface Matching {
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
  { keyFields = [], rules = DEFAULT_RULES, onUnchanged = () => {} }: MatchOptions = {},
): Matching {
  const changed: Pair<number>[] = [];
  const onChanged: OnPair = (old, current) => changed.push([old, current]);
  const watched = (records: readonly JsonObject[], index: number) =>
    withoutPaths(recordAt(records, index), rules.ignored);

  const keyed = matchKeyed(before, after, keyFields, (old, current) =>
    (areEqual(watched(before, old), watched(after, current), rules.sets) ? onUnchanged : onChanged)(
      old,
      current,
    ),
  );
  const unequal = matchExact({ before, after }, keyed.keyless, rules, onUnchanged);
  const unpaired = matchSimilar(unequal, onChanged);
  return {
    changed,
    added: keyed.unpaired.after.concat(unpaired.after.map((row) => row.index)),
    removed: keyed.unpaired.before.concat(unpaired.before.map((row) => row.index)),
    superseded: keyed.superseded,
    warnings: keyed.warnings,
  };
}
