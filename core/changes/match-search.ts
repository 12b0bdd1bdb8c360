import { planSearch } from './match-plan.js';
import type { Sides } from './match-rows.js';
import { EMPTY, type Table } from './match-table.js';
import { STEPS, type Spend } from './match-work.js';

/** Each of these old rows is at least this alike to each of these new rows. */
export interface Candidates extends Sides<number> {
  equal: number;
  differing: number;
}

export interface Round {
  maxDiffering: number;
  accepts(equal: number, differing: number): boolean;
}

/**
 * Finds every pair that the round accepts, without visiting the others.
 *
 * In any column, a pair is equal, or has an empty side, or differs. So a group of rows splits on a column into
 * a small group for each value, two for the empty cells, and one of all filled rows that has used up one of the
 * allowed differences. Groups that are small enough are compared pair by pair. A group that outlasts the
 * columns is a tie, and is reported whole rather than as pairs.
 */
export function findCandidates(table: Table, open: Sides<number>, round: Round, spend: Spend): Candidates[] {
  const { cells, width } = table;
  const plan = planSearch(table, open);
  const split = splitter(table);
  const found: Candidates[] = [];

  function keep(candidates: Candidates): void {
    const rows = candidates.before.length + candidates.after.length;
    spend(STEPS.keepCandidates + rows * STEPS.keepCandidateRow);
    found.push(candidates);
  }

  /** `waived` lists the columns in which this group is taken to differ. */
  function search(group: Sides<number>, depth: number, equal: number, waived: number[]): void {
    const { before, after } = group;
    const spare = round.maxDiffering - waived.length;
    if (before.length === 0 || after.length === 0 || spare < 0) return;
    if (!round.accepts(equal + width - depth, waived.length)) return;
    if (depth === width) return keep({ before, after, equal, differing: waived.length });
    if (!plan.shouldSplit(group, depth, spare)) {
      spend(before.length * after.length * plan.compareSteps(depth, spare));
      for (const row of before) compare(row, after, depth, equal, waived);
      return;
    }

    spend((before.length + after.length) * STEPS.splitRow);
    const column = plan.columns[depth]!;
    const { byValue, filled, empty } = split(group, column);
    for (const sameValue of byValue) search(sameValue, depth + 1, equal + 1, waived);
    search({ before: empty.before, after }, depth + 1, equal, waived);
    search({ before: filled.before, after: empty.after }, depth + 1, equal, waived);
    search(filled, depth + 1, equal, [...waived, column]);
  }

  function compare(row: number, others: number[], depth: number, equalSoFar: number, waived: number[]): void {
    const [{ columns }, { maxDiffering }] = [plan, round];
    const byScore: Candidates[] = [];
    for (const other of others) {
      let equal = equalSoFar;
      let differing = waived.length;
      for (let at = depth; at < width && differing <= maxDiffering; at++) {
        const a = cells[row * width + columns[at]!];
        const b = cells[other * width + columns[at]!];
        if (a === EMPTY || b === EMPTY) continue;
        if (a === b) equal++;
        else differing++;
      }
      if (differing > maxDiffering || !round.accepts(equal, differing)) continue;
      // A pair that is equal in a waived column is found in that value's group.
      if (agreeInAny(row, other, waived)) continue;
      addTo(byScore, row, other, equal, differing);
    }
    byScore.forEach(keep);
  }

  function agreeInAny(row: number, other: number, columns: number[]): boolean {
    return columns.some((column) => cells[row * width + column] === cells[other * width + column]);
  }

  search(open, 0, 0, []);
  return found;
}

function addTo(byScore: Candidates[], row: number, other: number, equal: number, differing: number): void {
  const tied = byScore.find((known) => known.equal === equal && known.differing === differing);
  if (tied) tied.after.push(other);
  else byScore.push({ before: [row], after: [other], equal, differing });
}

function splitter({ cells, width, codeCount }: Table) {
  // Where each value's group is in `byValue`. Shared between calls, as it is too big to make for each.
  const places = new Int32Array(codeCount).fill(-1);

  return (group: Sides<number>, column: number) => {
    const byValue: Sides<number>[] = [];
    const filled: Sides<number> = { before: [], after: [] };
    const empty: Sides<number> = { before: [], after: [] };
    for (const row of group.before) {
      const code = cells[row * width + column]!;
      (code === EMPTY ? empty : filled).before.push(row);
      if (code === EMPTY) continue;
      if (places[code]! >= 0) byValue[places[code]!]!.before.push(row);
      else places[code] = byValue.push({ before: [row], after: [] }) - 1;
    }
    for (const row of group.after) {
      const code = cells[row * width + column]!;
      (code === EMPTY ? empty : filled).after.push(row);
      if (places[code]! >= 0) byValue[places[code]!]!.after.push(row);
    }
    for (const { before } of byValue) places[cells[before[0]! * width + column]!] = -1;
    return { byValue, filled, empty };
  };
}
