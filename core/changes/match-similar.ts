import { assignPairs } from './match-assign.js';
import type { Pair, PhaseResult, Row, Sides } from './match-rows.js';
import { findCandidates, type Round } from './match-search.js';
import { encodeRows, mostFilled } from './match-table.js';
import { workLimit } from './match-work.js';

/**
 * Pairs rows that are equal in more than half of the text fields that both have filled.
 *
 * The result is that of scoring every pair and taking the best first. But close pairs are cheap to find and
 * distant ones are not, so this works in rounds that allow ever more differing fields. Most edits touch a field
 * or two, which leaves few rows for the costly rounds.
 */
export function matchSimilar(sides: Sides<Row>): PhaseResult {
  const spend = workLimit(sides.before.length + sides.after.length);
  const table = encodeRows(sides, spend);
  const { rows } = table;
  const taken = new Uint8Array(rows.length);
  const pairs: Pair<Row>[] = [];
  let before = sides.before.map((_, index) => index);
  let after = sides.after.map((_, index) => sides.before.length + index);

  for (const round of rounds(Math.min(mostFilled(table, before), mostFilled(table, after)))) {
    if (before.length === 0 || after.length === 0) break;
    const found = findCandidates(table, { before, after }, round, spend);
    for (const [old, current] of assignPairs(found, rows, taken)) pairs.push([rows[old]!, rows[current]!]);
    before = before.filter((row) => !taken[row]);
    after = after.filter((row) => !taken[row]);
  }
  return { pairs, rest: { before: before.map((row) => rows[row]!), after: after.map((row) => rows[row]!) } };
}

/** A round accepts only ratios that no pair with more differing fields could reach, so it never jumps the queue. */
function* rounds(mostShared: number): Generator<Round> {
  const last = Math.ceil(mostShared / 2) - 1;
  for (let allowed = 0; allowed <= last;) {
    const maxDiffering = allowed;
    yield {
      maxDiffering,
      accepts: (equal, differing) =>
        equal > differing && equal * mostShared > (mostShared - maxDiffering - 1) * (equal + differing),
    };
    allowed = Math.max(allowed + 1, Math.min(last, Math.floor(allowed * 1.5)));
  }
}
