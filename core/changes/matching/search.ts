import { planSearch } from './plan.js';
import type { Sides } from './rows.js';
import { splitter } from './split.js';
import { EMPTY, type Line, type Table } from './table.js';
import { STEPS, type Spend } from './work-limit.js';

export interface Score {
  equal: number;
  differing: number;
}

/** Each of these old rows is at least this alike to each of these new rows. */
export interface Candidates extends Sides<Line>, Score {}

export interface Round {
  maxDiffering: number;
  accepts(equal: number, differing: number): boolean;
}

/**
 * Finds every pair that the round accepts.
 *
 * In any column, a pair is equal, or has an empty side, or differs. So a group of rows splits on a column into
 * a small group for each value, two for the empty cells, and one of all filled rows that has used up one of the
 * allowed differences. Groups that are small enough are compared pair by pair. A group that outlasts the
 * columns is a tie, and is reported whole rather than as pairs.
 */
export function findCandidates(table: Table, open: Sides<Line>, round: Round, spend: Spend): Candidates[] {
  const { maxDiffering } = round;
  const plan = planSearch(table, open);
  const split = splitter(table);
  const found: Candidates[] = [];

  /** The group is `equal` in so many of the first `depth` columns, and is taken to differ in the `waived` ones. */
  function search(group: Sides<Line>, depth: number, equal: number, waived: number[]): void {
    const { before, after } = group;
    const spare = maxDiffering - waived.length;
    if (before.length === 0 || after.length === 0 || spare < 0) return;
    if (!round.accepts(equal + table.width - depth, waived.length)) return;

    const column = plan.columns[depth];
    if (column === undefined) return keep({ before, after, equal, differing: waived.length });
    if (!plan.shouldSplit(group, depth, spare)) {
      spend(before.length * after.length * plan.compareSteps(depth, spare));
      for (const line of before) compare(line, after, depth, equal, waived).forEach(keep);
      return;
    }

    spend((before.length + after.length) * STEPS.splitRow);
    const { byValue, filled, empty } = split(group, column);
    for (const sameValue of byValue) search(sameValue, depth + 1, equal + 1, waived);
    search({ before: empty.before, after }, depth + 1, equal, waived);
    search({ before: filled.before, after: empty.after }, depth + 1, equal, waived);
    search(filled, depth + 1, equal, [...waived, column]);
  }

  function compare(line: Line, others: Line[], depth: number, equalSoFar: number, waived: number[]) {
    const byScore: Candidates[] = [];
    for (const other of others) {
      let equal = equalSoFar;
      let differing = waived.length;
      for (let at = depth; at < table.width && differing <= maxDiffering; at++) {
        const column = plan.columns[at] ?? 0;
        const a = table.cell(line, column);
        const b = table.cell(other, column);
        if (a === EMPTY || b === EMPTY) continue;
        if (a === b) equal++;
        else differing++;
      }
      if (differing > maxDiffering || !round.accepts(equal, differing)) continue;
      // A pair that is equal in a waived column is found in that value's group.
      if (!agreeInAny(line, other, waived)) addTo(byScore, line, other, { equal, differing });
    }
    return byScore;
  }

  function agreeInAny(line: Line, other: Line, columns: number[]): boolean {
    return columns.some((column) => table.cell(line, column) === table.cell(other, column));
  }

  function keep(candidates: Candidates): void {
    const rows = candidates.before.length + candidates.after.length;
    spend(STEPS.keepCandidates + rows * STEPS.keepCandidateRow);
    found.push(candidates);
  }

  search(open, 0, 0, []);
  return found;
}

function addTo(byScore: Candidates[], line: Line, other: Line, { equal, differing }: Score): void {
  const tied = byScore.find((known) => known.equal === equal && known.differing === differing);
  if (tied) tied.after.push(other);
  else byScore.push({ before: [line], after: [other], equal, differing });
}
