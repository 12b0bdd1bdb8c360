import type { JsonObject } from '../../json.js';
import type { ComparisonRules } from '../difference.js';
import { areEqual, areIdentical } from '../equality.js';
import { withoutPaths } from '../field-paths.js';
import { fingerprint } from './fingerprint.js';
import { Numbering } from './numbering.js';
import { byContent, NO_ROW, recordAt, Row, type OnPair, type Sides } from './rows.js';

const SIDES = ['before', 'after'] as const;

type Side = (typeof SIDES)[number];

interface Outcome {
  onPair: OnPair;
  rest: Sides<Row>;
}

/** Pairs the rows at these indexes that count as equal, as a multiset: of three before and two after, one is left. */
export function matchExact(
  records: Record<Side, readonly JsonObject[]>,
  indexes: Sides<number>,
  rules: ComparisonRules,
  onPair: OnPair,
): Sides<Row> {
  const result: Outcome = { onPair, rest: { before: [], after: [] } };
  const rowAt = (side: Side, index: number) => new Row(recordAt(records[side], index), index, rules);
  const { count, first, isPair, more } = bucketsOf(records, indexes, rules);
  for (let bucket = 0; bucket < count; bucket++) {
    const old = first.before[bucket] ?? NO_ROW;
    const current = first.after[bucket] ?? NO_ROW;
    const others = more.get(bucket);
    if (isPair[bucket] && !others) {
      onPair(old, current);
      continue;
    }
    const group = others
      ? {
          before: others.before.map((index) => rowAt('before', index)),
          after: others.after.map((index) => rowAt('after', index)),
        }
      : result.rest;
    if (old !== NO_ROW) group.before.push(rowAt('before', old));
    if (current !== NO_ROW) group.after.push(rowAt('after', current));
    if (others) matchGroup(group, result);
  }
  return result.rest;
}

/** Numbers the fingerprints. Most have one row a side, and an object for each would cost more than hashing does. */
function bucketsOf(
  records: Record<Side, readonly JsonObject[]>,
  indexes: Sides<number>,
  { ignored, sets }: ComparisonRules,
) {
  const most = indexes.before.length + indexes.after.length;
  const buckets = new Numbering(most);
  const first = { before: new Int32Array(most).fill(NO_ROW), after: new Int32Array(most).fill(NO_ROW) };
  /** Whether the two first rows count as equal. */
  const isPair = new Uint8Array(most);
  const more = new Map<number, Sides<number>>();

  function add(side: Side, index: number): void {
    const watched = withoutPaths(recordAt(records[side], index), ignored);
    const bucket = buckets.numberOf(fingerprint(watched));
    if (first[side][bucket] !== NO_ROW) {
      const others = more.get(bucket) ?? { before: [], after: [] };
      others[side].push(index);
      more.set(bucket, others);
      return;
    }
    first[side][bucket] = index;
    // Compared now, while the row just hashed is still in the processor's cache.
    const old = first.before[bucket] ?? NO_ROW;
    if (side === 'after' && old !== NO_ROW)
      isPair[bucket] = Number(areEqual(withoutPaths(recordAt(records.before, old), ignored), watched, sets));
  }

  for (const side of SIDES) for (const index of indexes[side]) add(side, index);
  return { count: buckets.size, first, isPair, more };
}

function matchGroup(group: Sides<Row>, result: Outcome): void {
  const isCopy = (row: Row) => areIdentical(row.record, group.before[0]?.record);
  if (group.before.every(isCopy) && group.after.every(isCopy)) return leave(pairOff(group, result), result);

  // Equal rows can still differ in whitespace or ignored fields, so it matters which of them is left over.
  for (const equal of groupBy(group, (row) => row.canonical)) {
    const unpaired = [...groupBy(equal, (row) => row.literal)].map((copies) => pairOff(copies, result));
    const before = unpaired.flatMap((copies) => copies.before).sort(byContent);
    const after = unpaired.flatMap((copies) => copies.after).sort(byContent);
    leave(pairOff({ before, after }, result), result);
  }
}

function groupBy(rows: Sides<Row>, textOf: (row: Row) => string): Iterable<Sides<Row>> {
  const groups = new Map<string, Sides<Row>>();
  for (const side of SIDES) {
    for (const row of rows[side]) {
      const group = groups.get(textOf(row)) ?? { before: [], after: [] };
      group[side].push(row);
      groups.set(textOf(row), group);
    }
  }
  return groups.values();
}

/** Pairs rows in order, and returns the surplus of the longer side. */
function pairOff({ before, after }: Sides<Row>, { onPair }: Outcome): Sides<Row> {
  before.forEach((old, index) => {
    const current = after[index];
    if (current) onPair(old.index, current.index);
  });
  return { before: before.slice(after.length), after: after.slice(before.length) };
}

function leave({ before, after }: Sides<Row>, { rest }: Outcome): void {
  for (const row of before) rest.before.push(row);
  for (const row of after) rest.after.push(row);
}
