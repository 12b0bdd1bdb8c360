import { byContent, type OnPair } from './rows.js';
import type { Candidates, Score } from './search.js';
import type { Line } from './table.js';

/** Candidates with one score. */
interface Tier extends Score {
  groups: Candidates[];
}

/** Pairs rows, best first: by ratio, then by equal fields, then by the old and the new row's content. */
export function assignPairs(found: Candidates[], onPair: OnPair): void {
  const take = (before: Line, after: Line) => {
    before.isPaired = after.isPaired = true;
    onPair(before.row.index, after.row.index);
  };

  for (const { groups } of tiersOf(found)) {
    // Mentions left from better tiers can only make a row look contested, which is slower but never wrong.
    for (const { before, after } of groups) {
      for (const line of before) line.mentions++;
      for (const line of after) line.mentions++;
    }

    // For each old row, stacks of new rows with the first in content order on top. Tied rows share a stack.
    const choices = new Map<Line, Line[][]>();
    for (const { before, after } of groups) {
      if (isUncontested(before) && isUncontested(after)) {
        take(before[0], after[0]);
        continue;
      }
      const stack = after.filter(isFree).sort(inContentOrder).reverse();
      for (const line of before.filter(isFree)) {
        const stacks = choices.get(line) ?? [];
        stacks.push(stack);
        choices.set(line, stacks);
      }
    }

    for (const [line, stacks] of [...choices].sort(([a], [b]) => inContentOrder(a, b))) {
      const partner = firstFree(stacks);
      if (partner) take(line, partner);
    }
  }
}

const isFree = (line: Line) => !line.isPaired;
const inContentOrder = (a: Line, b: Line) => byContent(a.row, b.row);

function isUncontested(side: Line[]): side is [Line] {
  return side.length === 1 && side[0]?.mentions === 1;
}

function firstFree(stacks: Line[][]): Line | undefined {
  let first: Line | undefined;
  for (const stack of stacks) {
    while (stack.at(-1)?.isPaired) stack.pop();
    const top = stack.at(-1);
    if (top && (!first || inContentOrder(top, first) < 0)) first = top;
  }
  return first;
}

function tiersOf(found: Candidates[]): Tier[] {
  const tiers = new Map<string, Tier>();
  for (const candidates of found) {
    const { equal, differing } = candidates;
    const score = `${equal}/${differing}`;
    const tier = tiers.get(score);
    if (tier) tier.groups.push(candidates);
    else tiers.set(score, { equal, differing, groups: [candidates] });
  }
  return [...tiers.values()].sort((a, b) => ratio(b) - ratio(a) || b.equal - a.equal);
}

function ratio({ equal, differing }: Score): number {
  return equal / (equal + differing);
}
