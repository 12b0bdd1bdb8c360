import { byContent, type Pair, type Row } from './match-rows.js';
import type { Candidates } from './match-search.js';

/** Takes pairs best first: by ratio, then by equal fields, then by the old and the new row's content. */
export function assignPairs(found: Candidates[], rows: Row[], taken: Uint8Array): Pair<number>[] {
  const pairs: Pair<number>[] = [];
  const isFree = (row: number) => !taken[row];
  const inContentOrder = (a: number, b: number) => byContent(rows[a]!, rows[b]!);
  const take = (before: number, after: number) => {
    taken[before] = taken[after] = 1;
    pairs.push([before, after]);
  };
  // Counts left from better tiers can only make a row look contested, which is slower but never wrong.
  const mentions = new Int32Array(rows.length);
  const isUncontested = (side: number[]) => side.length === 1 && mentions[side[0]!] === 1;

  for (const tier of tiers(found)) {
    for (const { before, after } of tier) {
      for (const row of before) mentions[row]!++;
      for (const row of after) mentions[row]!++;
    }

    // For each old row, stacks of new rows with the first in content order on top. Tied rows share a stack.
    const choices = new Map<number, number[][]>();
    for (const { before, after } of tier) {
      if (isUncontested(before) && isUncontested(after)) {
        take(before[0]!, after[0]!);
        continue;
      }
      const stack = after.filter(isFree).sort(inContentOrder).reverse();
      for (const row of before.filter(isFree)) append(choices, row, stack);
    }

    for (const row of [...choices.keys()].sort(inContentOrder)) {
      let best: number | undefined;
      for (const stack of choices.get(row)!) {
        while (stack.length > 0 && !isFree(stack.at(-1)!)) stack.pop();
        const top = stack.at(-1);
        if (top !== undefined && (best === undefined || inContentOrder(top, best) < 0)) best = top;
      }
      if (best !== undefined) take(row, best);
    }
  }
  return pairs;
}

/** Candidates grouped by score, best first. */
function tiers(found: Candidates[]): Candidates[][] {
  const byScore = new Map<string, Candidates[]>();
  for (const candidates of found) append(byScore, `${candidates.equal}/${candidates.differing}`, candidates);
  return [...byScore.values()].sort(([a], [b]) => byRatio(a!, b!) || b!.equal - a!.equal);
}

function byRatio(a: Candidates, b: Candidates): number {
  return b.equal * a.differing - a.equal * b.differing;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
