import type { Sides } from './match-rows.js';
import { EMPTY, type Table } from './match-table.js';
import { STEPS } from './match-work.js';

/** How to search. A plan decides only the speed: every plan finds the same candidates. */
export interface Plan {
  /** Column numbers, those that rule out the most pairs first. */
  columns: number[];
  /** The expected steps to compare one pair until more than `spare` cells differ. */
  compareSteps(depth: number, spare: number): number;
  /** Whether splitting a group on `columns[depth]` should be cheaper than comparing all its pairs. */
  shouldSplit(group: Sides<number>, depth: number, spare: number): boolean;
}

/** Of all pairs of an old and a new row, the shares that are filled, and equal, in one column. */
interface ColumnOdds {
  column: number;
  filled: number;
  equal: number;
}

const MAX_SPLIT_DEPTH = 200;

export function planSearch(table: Table, open: Sides<number>): Plan {
  const tally = new Int32Array(table.codeCount);
  const odds = Array.from({ length: table.width }, (_, column) => measure(table, open, column, tally));
  odds.sort((a, b) => b.filled - b.equal - (a.filled - a.equal));

  const compareSteps = (depth: number, spare: number) => {
    let [at, differing] = [depth, 0];
    for (; at < odds.length && differing < spare + 1; at++) differing += odds[at]!.filled - odds[at]!.equal;
    return at - depth + 2;
  };

  // Steps are per pair, and take the columns as independent. A group's `size` is its pairs per row.
  const cheapest = (size: number, depth: number, spare: number): number => {
    if (spare < 0 || size === 0) return 0;
    if (depth === odds.length) return Math.min(1, 1 / size);
    return Math.min(compareSteps(depth, spare), splitSteps(size, depth, spare));
  };
  const known = new Map<number, number>();
  const splitSteps = (size: number, depth: number, spare: number): number => {
    if (size < 1 || depth >= MAX_SPLIT_DEPTH) return Infinity;
    const magnitude = Math.round(Math.log2(size));
    const key = (spare * MAX_SPLIT_DEPTH + depth) * 32 + magnitude;
    let steps = known.get(key);
    if (steps === undefined) {
      const [{ filled, equal }, rounded] = [odds[depth]!, 2 ** magnitude];
      steps =
        STEPS.splitRow / rounded +
        equal * cheapest(rounded * equal, depth + 1, spare) +
        filled * cheapest(rounded * Math.sqrt(filled), depth + 1, spare - 1) +
        (1 - filled) * cheapest(rounded * (1 - filled), depth + 1, spare);
      known.set(key, steps);
    }
    return steps;
  };

  return {
    columns: odds.map(({ column }) => column),
    compareSteps,
    shouldSplit({ before, after }, depth, spare) {
      const size = (before.length * after.length) / (before.length + after.length);
      return splitSteps(size, depth, spare) < compareSteps(depth, spare);
    },
  };
}

function measure(table: Table, open: Sides<number>, column: number, tally: Int32Array): ColumnOdds {
  const { cells, width } = table;
  for (const row of open.before) tally[cells[row * width + column]!]!++;
  const filledBefore = open.before.length - tally[EMPTY]!;
  let [filledAfter, equalPairs] = [0, 0];
  for (const row of open.after) {
    const code = cells[row * width + column]!;
    if (code === EMPTY) continue;
    filledAfter++;
    equalPairs += tally[code]!;
  }
  for (const row of open.before) tally[cells[row * width + column]!] = 0;
  const pairs = open.before.length * open.after.length;
  return { column, filled: (filledBefore * filledAfter) / pairs, equal: equalPairs / pairs };
}
