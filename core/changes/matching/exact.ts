import { areEqual, areIdentical } from '../equality.js';
import type { FieldPaths } from '../field-paths.js';
import { fingerprint } from './fingerprint.js';
import { byContent, type PhaseResult, type Row, type Sides } from './rows.js';

/** Pairs rows that count as equal, as a multiset: of three before and two after, one is left. */
export function matchExact(rows: Sides<Row>, sets: FieldPaths): PhaseResult {
  const result: PhaseResult = { pairs: [], rest: { before: [], after: [] } };
  for (const group of groupBy(rows, (row) => fingerprint(row.watched))) {
    const old = group.before[0];
    const current = group.after[0];
    if (!old || !current) leave(group, result);
    else if (group.before.length > 1 || group.after.length > 1) matchGroup(group, old, result);
    else if (areEqual(old.watched, current.watched, sets)) result.pairs.push([old, current]);
    else leave(group, result);
  }
  return result;
}

function matchGroup(group: Sides<Row>, first: Row, result: PhaseResult): void {
  const isCopy = (row: Row) => areIdentical(row.record, first.record);
  if (group.before.every(isCopy) && group.after.every(isCopy)) return leave(pairOff(group, result), result);

  // Equal rows can still differ in whitespace or ignored fields, so it matters which of them is left over.
  for (const equal of groupBy(group, (row) => row.canonical)) {
    const unpaired = [...groupBy(equal, (row) => row.literal)].map((copies) => pairOff(copies, result));
    const before = unpaired.flatMap((copies) => copies.before).sort(byContent);
    const after = unpaired.flatMap((copies) => copies.after).sort(byContent);
    leave(pairOff({ before, after }, result), result);
  }
}

function groupBy<Key>(rows: Sides<Row>, keyOf: (row: Row) => Key): Iterable<Sides<Row>> {
  const groups = new Map<Key, Sides<Row>>();
  // Most groups keep one row a side, and a first push would reserve room for seventeen.
  for (const row of rows.before) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.before.push(row);
    else groups.set(key, { before: [row], after: [] });
  }
  for (const row of rows.after) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (!group) groups.set(key, { before: [], after: [row] });
    else if (group.after.length === 0) group.after = [row];
    else group.after.push(row);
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
