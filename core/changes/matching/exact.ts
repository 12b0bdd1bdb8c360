import { areEqual, areIdentical } from '../equality.js';
import type { FieldPaths } from '../field-paths.js';
import { fingerprint } from './fingerprint.js';
import { byContent, type PhaseResult, type Row, type Sides } from './rows.js';

const SIDES = ['before', 'after'] as const;

/** The rows with one fingerprint. Most have one a side, and go without lists, which would double the memory. */
interface Bucket {
  before?: Row;
  after?: Row;
  /** Whether those two count as equal. */
  isPair: boolean;
  more?: Sides<Row>;
}

/** Pairs rows that count as equal, as a multiset: of three before and two after, one is left. */
export function matchExact(rows: Sides<Row>, sets: FieldPaths): PhaseResult {
  const result: PhaseResult = { pairs: [], rest: { before: [], after: [] } };
  for (const { before, after, isPair, more } of bucketsOf(rows, sets)) {
    if (before && after && isPair && !more) {
      result.pairs.push([before, after]);
      continue;
    }
    const group = more ?? result.rest;
    if (before) group.before.push(before);
    if (after) group.after.push(after);
    if (more) matchGroup(more, result);
  }
  return result;
}

function bucketsOf(rows: Sides<Row>, sets: FieldPaths): Iterable<Bucket> {
  const buckets = new Map<number, Bucket>();
  for (const side of SIDES) {
    for (const row of rows[side]) {
      const hash = fingerprint(row.watched);
      let bucket = buckets.get(hash);
      if (!bucket) {
        bucket = { before: undefined, after: undefined, isPair: false, more: undefined };
        buckets.set(hash, bucket);
      }
      if (bucket[side]) {
        bucket.more ??= { before: [], after: [] };
        bucket.more[side].push(row);
        continue;
      }
      bucket[side] = row;
      // Compared now, while the row just hashed is still in the processor's cache.
      if (bucket.before && bucket.after) bucket.isPair = areEqual(bucket.before.watched, row.watched, sets);
    }
  }
  return buckets.values();
}

function matchGroup(group: Sides<Row>, result: PhaseResult): void {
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
function pairOff({ before, after }: Sides<Row>, { pairs }: PhaseResult): Sides<Row> {
  before.forEach((old, index) => {
    const current = after[index];
    if (current) pairs.push([old, current]);
  });
  return { before: before.slice(after.length), after: after.slice(before.length) };
}

function leave({ before, after }: Sides<Row>, { rest }: PhaseResult): void {
  for (const row of before) rest.before.push(row);
  for (const row of after) rest.after.push(row);
}
