import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { diffRecords } from '../../../../core/changes/diff-records.js';
import { matchRecords } from '../../../../core/changes/matching/match-records.js';
import { contentOf, matchAllPairs } from './all-pairs.js';

const SEED = Number(process.env.SEED ?? 20250115);
const NON_TEXT = ['', ' ', null, undefined, 1, true];

function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * below);
  };
}

function shuffled(rows, pick) {
  const ranked = rows.map((row) => ({ row, rank: pick(2 ** 32) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ row }) => row);
}

/** Few distinct values make ties and near misses common. The search splits only groups of some size. */
function tables(minRows, maxRows) {
  const shape = fc.record({
    seed: fc.nat(),
    rows: fc.integer({ min: minRows, max: maxRows }),
    distinctValues: fc.array(fc.constantFrom(1, 2, 3, 8, 1000), { minLength: 1, maxLength: 16, size: 'max' }),
    percentNonText: fc.constantFrom(0, 5, 40),
    percentEdited: fc.constantFrom(10, 30, 100),
  });
  return shape.map(({ seed, rows, distinctValues, percentNonText, percentEdited }) => {
    const pick = seeded(seed);
    const cell = (count) => {
      if (pick(100) < percentNonText) return NON_TEXT[pick(NON_TEXT.length)];
      return `v ${pick(count)}${pick(20) === 0 ? '\t' : ''}`;
    };
    const makeRow = (old?) => {
      const cells = distinctValues.map((count, at) => [
        `c${at}`,
        old && pick(100) >= percentEdited ? old[`c${at}`] : cell(count),
      ]);
      return Object.fromEntries(cells.filter(([, value]) => value !== undefined));
    };
    const before = Array.from({ length: rows }, () => makeRow());
    const after = before.flatMap((old) =>
      Array.from({ length: [0, 1, 1, 1, 2][pick(5)] }, () => makeRow(old)),
    );
    return { before, after: shuffled(after, pick) };
  });
}

test.each([
  ['small', 0, 12, 500],
  ['large', 100, 300, 40],
])('the matcher equals the all-pairs reference on %s tables', (_size, minRows, maxRows, numRuns) => {
  const property = fc.property(tables(minRows, maxRows), ({ before, after }) => {
    const { changed, added, removed } = matchRecords(before, after);
    expect({
      changed: changed
        .map(([old, current]) => `${contentOf(before[old])} ${contentOf(after[current])}`)
        .sort(),
      added: added.map((index) => contentOf(after[index])).sort(),
      removed: removed.map((index) => contentOf(before[index])).sort(),
    }).toEqual(matchAllPairs(before, after));
  });
  fc.assert(property, { seed: SEED, numRuns });
});

/** Gives most rows a key of their own, and leaves every fifth without. */
const withIds = (rows) => rows.map((row, index) => (index % 5 === 0 ? row : { id: index, ...row }));

const cases = fc.tuple(tables(0, 80), fc.boolean()).map(([{ before, after }, isKeyed]) => {
  if (!isKeyed) return { before, after, keyFields: [] };
  return { before: withIds(before), after: withIds(after), keyFields: ['id'] };
});

test('shuffling the rows changes nothing', () => {
  const ignored = fc.constantFrom([], ['c0']);
  const property = fc.property(
    cases,
    ignored,
    fc.nat(),
    ({ before, after, keyFields }, ignoreFields, seed) => {
      const pick = seeded(seed);
      const options = { keyFields, ignoreFields };
      expect(diffRecords(shuffled(before, pick), shuffled(after, pick), options)).toEqual(
        diffRecords(before, after, options),
      );
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 100 });
});

test('applying the differences to the old rows gives the new ones', () => {
  const property = fc.property(cases, ({ before, after, keyFields }) => {
    const rows = before.map(contentOf);
    for (const { type, fields } of diffRecords(before, after, { keyFields }).differences) {
      const old = fields.map(({ key, value, previousValue = value }) => [key, previousValue]);
      if (type !== 'added') {
        const at = rows.indexOf(contentOf(Object.fromEntries(old)));
        expect(at).not.toBe(-1);
        rows.splice(at, 1);
      }
      if (type !== 'removed')
        rows.push(contentOf(Object.fromEntries(fields.map(({ key, value }) => [key, value]))));
    }
    expect(rows.sort()).toEqual(after.map(contentOf).sort());
  });
  fc.assert(property, { seed: SEED, numRuns: 100 });
});
