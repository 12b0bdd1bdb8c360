import type { Sides } from './rows.js';
import { EMPTY, type Line, type Table } from './table.js';
import { STEPS } from './work-limit.js';

/** How to search. A plan decides only the speed: every plan finds the same candidates. */
export interface Plan {
  /** Column numbers, those that rule out the most pairs first. */
  columns: number[];
  /** The expected steps to compare one pair until more than `spare` cells differ. */
  compareSteps(depth: number, spare: number): number;
  /** Whether splitting a group on `columns[depth]` should be cheaper than comparing all its pairs. */
  shouldSplit(group: Sides<Line>, depth: number, spare: number): boolean;
}

/** Of all pairs of an old and a new row, the shares that are filled, and equal, in one column. */
interface ColumnOdds {
  column: number;
  filled: number;
  equal: number;
}

const MAX_SPLIT_DEPTH = 200;

export function planSearch(table: Table, open: Sides<Line>): Plan {
  const tally = new Int32Array(table.codeCount);
  const odds = Array.from({ length: table.width }, (_, column) => measure(table, open, column, tally));
  odds.sort((a, b) => shareDiffering(b) - shareDiffering(a));
  const estimates = new Map<number, number>();

  function compareSteps(depth: number, spare: number): number {
    let at = depth;
    for (let differing = 0; at < odds.length && differing < spare + 1; at++)
      differing += shareDiffering(odds[at]);
    return at - depth + STEPS.startPair;
  }

  // Steps are per pair, and take the columns as independent. A group's `size` is its pairs per row.
  function splitSteps(size: number, depth: number, spare: number): number {
    const column = odds[depth];
    if (!column || size < 1 || depth >= MAX_SPLIT_DEPTH) return Infinity;
    // Sizes are rounded to a power of two, so that estimates can be reused.
    const magnitude = Math.round(Math.log2(size));
    const key = (spare * MAX_SPLIT_DEPTH + depth) * 32 + magnitude;
    const known = estimates.get(key);
    if (known !== undefined) return known;

    const { filled, equal } = column;
    const rounded = 2 ** magnitude;
    const steps =
      STEPS.splitRow / rounded +
      equal * fewestSteps(rounded * equal, depth + 1, spare) +
      filled * fewestSteps(rounded * Math.sqrt(filled), depth + 1, spare - 1) +
      (1 - filled) * fewestSteps(rounded * (1 - filled), depth + 1, spare);
    estimates.set(key, steps);
    return steps;
  }

  function fewestSteps(size: number, depth: number, spare: number): number {
    if (spare < 0 || size === 0) return 0;
    if (depth === odds.length) return Math.min(1, 1 / size);
    return Math.min(compareSteps(depth, spare), splitSteps(size, depth, spare));
  }

  return {
    columns: odds.map(({ column }) => column),
    compareSteps,
    shouldSplit({ before, after }, depth, spare) {
      const size = (before.length * after.length) / (before.length + after.length);
      return splitSteps(size, depth, spare) < compareSteps(depth, spare);
    },
  };
}

function shareDiffering(odds: ColumnOdds | undefined): number {
  return odds ? odds.filled - odds.equal : 0;
}

/** `tally` is working space for the count of each code, and is left zeroed. */
function measure(
  table: Table,
  { before, after }: Sides<Line>,
  column: number,
  tally: Int32Array,
): ColumnOdds {
  const countOf = (code: number) => tally[code] ?? 0;
  for (const line of before) {
    const code = table.cell(line, column);
    tally[code] = countOf(code) + 1;
  }
  const filledBefore = before.length - countOf(EMPTY);
  let filledAfter = 0;
  let equalPairs = 0;
  for (const line of after) {
    const code = table.cell(line, column);
    if (code === EMPTY) continue;
    filledAfter++;
    equalPairs += countOf(code);
  }
  tally.fill(0);
  const pairs = before.length * after.length;
  return { column, filled: (filledBefore * filledAfter) / pairs, equal: equalPairs / pairs };
}
