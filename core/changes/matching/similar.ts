import { assignPairs } from './assign.js';
import type { OnPair, Row, Sides } from './rows.js';
import { findCandidates, type Round } from './search.js';
import { Table, type Line } from './table.js';
import { workLimit } from './work-limit.js';

/**
 * Pairs rows that are equal in more than half of the text fields that both have filled, and returns the rest.
 * The result is that of scoring every pair and taking the best first, but few pairs are ever looked at:
 *
 * 1. `table` turns each text into an integer.
 * 2. Rounds allow ever more differing fields. Close pairs are cheap to find and most edits are small, so few
 *    rows are left for the costly rounds.
 * 3. In a round, `search` splits the rows by one column's values after another, as `plan` advises, and
 *    `assign` takes what it finds, best first.
 */
export function matchSimilar(rows: Sides<Row>, onPair: OnPair): Sides<Row> {
  const spend = workLimit(rows.before.length + rows.after.length);
  const table = new Table(rows, spend);
  let { before, after } = table.lines;

  for (const round of rounds(Math.min(mostFilled(before), mostFilled(after)))) {
    if (before.length === 0 || after.length === 0) break;
    assignPairs(findCandidates(table, { before, after }, round, spend), onPair);
    before = before.filter((line) => !line.isPaired);
    after = after.filter((line) => !line.isPaired);
  }
  return { before: before.map(({ row }) => row), after: after.map(({ row }) => row) };
}

function mostFilled(lines: Line[]): number {
  return lines.reduce((most, line) => Math.max(most, line.filledCells), 0);
}

/** `mostShared` is the most fields that any pair can both have filled. */
function* rounds(mostShared: number): Generator<Round> {
  const last = Math.ceil(mostShared / 2) - 1;
  for (let allowed = 0; allowed < last; allowed = Math.max(allowed + 1, Math.floor(allowed * 1.5)))
    yield round(allowed, mostShared);
  if (last >= 0) yield round(last, mostShared);
}

/** A round accepts only ratios that no pair with more differing fields could reach, so none jumps the queue. */
function round(maxDiffering: number, mostShared: number): Round {
  const mostEqualLater = mostShared - maxDiffering - 1;
  return {
    maxDiffering,
    accepts: (equal, differing) =>
      equal > differing && equal * mostShared > mostEqualLater * (equal + differing),
  };
}
