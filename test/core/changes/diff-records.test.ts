import { describe, expect, test } from '@jest/globals';
import { diffRecords } from '../../../core/changes/diff-records.js';

const byId = { keyFields: ['id'] };
/** A row with a field for each letter. A space is an empty field. */
const row = (letters) => Object.fromEntries([...letters].map((letter, at) => [`f${at}`, letter]));

/** Each difference between rows of letters, such as `abc>abd`, `+xyz` or `-xyz`. */
function outline(before, after) {
  const { differences } = diffRecords(before.map(row), after.map(row));
  const lines = differences.map(({ type, fields }) => {
    const values = fields.map(({ value }) => value).join('');
    const previous = fields.map(({ value, previousValue = value }) => previousValue).join('');
    return { added: `+${values}`, removed: `-${values}`, changed: `${previous}>${values}` }[type];
  });
  return lines.sort();
}

test('a difference has every field, and a previous value only where it differs', () => {
  const before = [
    { id: 1, name: 'Ann', course_revision: { title: 'Old' }, note: 'x' },
    { id: 2, name: 'Bo' },
  ];
  const after = [
    { id: 3, name: 'Cy' },
    { id: 1, name: ' Ann', course_revision: { title: 'New' } },
  ];
  expect(diffRecords(before, after, { ...byId, model: 'people' })).toStrictEqual({
    differences: [
      {
        type: 'added',
        model: 'people',
        recordId: '3',
        fields: [
          { key: 'id', value: 3 },
          { key: 'name', value: 'Cy' },
        ],
      },
      {
        type: 'changed',
        model: 'people',
        recordId: '1',
        fields: [
          { key: 'id', value: 1 },
          { key: 'name', value: ' Ann' },
          { key: 'course_revision', value: { title: 'New' }, previousValue: { title: 'Old' } },
          { key: 'note', value: null, previousValue: 'x' },
        ],
        paths: [
          { path: 'course_revision.title', previousValue: 'Old', value: 'New' },
          { path: 'note', previousValue: 'x', value: null },
        ],
      },
      {
        type: 'removed',
        model: 'people',
        recordId: '2',
        fields: [
          { key: 'id', value: 2 },
          { key: 'name', value: 'Bo' },
        ],
      },
    ],
    counts: { added: 1, changed: 1, removed: 1 },
    warnings: [],
  });
});

describe('without keys', () => {
  test.each([
    ['two of three equal is a change', ['abc'], ['abd'], ['abc>abd']],
    ['exactly half is no match', ['abcd'], ['abxy'], ['+abxy', '-abcd']],
    ['a field that is empty on one side does not count', ['ab  '], ['a xy'], ['ab  >a xy']],
    ['0 of 0 is no match', ['a '], [' b'], ['+ b', '-a ']],
    ['the highest ratio wins', ['abcdx'], ['abcdy', 'ab   '], ['+abcdy', 'abcdx>ab   ']],
    ['then the most equal fields', ['abc '], ['ab  ', 'abcd'], ['+ab  ', 'abc >abcd']],
    ['then the content', ['abz', 'aby'], ['abd', 'abc', 'abe'], ['+abe', 'aby>abc', 'abz>abd']],
    ['an exact match comes before any likeness', ['ab ', 'abc'], ['abc'], ['-ab ']],
    ['identical rows are a multiset', ['abc', 'abc', 'abc'], ['abc', 'abc'], ['-abc']],
  ])('%s', (_name, before, after, expected) => {
    expect(outline(before, after)).toEqual(expected);
    expect(outline(before.toReversed(), after.toReversed())).toEqual(expected);
  });

  test('only strings count towards the ratio, but any edit is reported', () => {
    const { differences } = diffRecords([{ name: 'Ann', a: 1, b: [1] }], [{ name: 'Ann', a: 2, b: [2] }]);
    expect(differences.map(({ paths }) => paths.map(({ path }) => path))).toEqual([['a', 'b[0]']]);
    expect(diffRecords([{ a: 1, b: 1, c: 1 }], [{ a: 1, b: 1, c: 2 }]).counts).toEqual({
      added: 1,
      changed: 0,
      removed: 1,
    });
  });

  test('ignored fields stay out of the ratio', () => {
    const { counts } = diffRecords([row('abcxx')], [row('abdyy')], { ignoreFields: ['f3', 'f4'] });
    expect(counts).toEqual({ added: 0, changed: 1, removed: 0 });
  });

  test('identical rows get distinct ids', () => {
    const [first, second] = diffRecords([], [row('a'), row('a')]).differences;
    expect(first.recordId).toMatch(/^#[0-9a-f]{8}$/);
    expect(second.recordId).toBe(`${first.recordId}-2`);
  });
});

describe('with keys', () => {
  const named = ({ differences }) => differences.map(({ type, recordId }) => `${type} ${recordId}`);

  test('an equal key pairs rows however much else differs, and a new key never does', () => {
    const { counts } = diffRecords([row('1abc'), row('2def')], [row('1xyz'), row('3def')], {
      keyFields: ['f0'],
    });
    expect(counts).toEqual({ added: 1, changed: 1, removed: 1 });
  });

  test.each([
    ['keyFields', { keyFields: ['f0', 'f1'] }],
    ['isKey', { schema: [{ name: 'f0', isKey: true }, { name: 'f1', isKey: true }, { name: 'f2' }] }],
    [
      'isKeyField',
      {
        fields: [
          { fieldName: 'f0', isKeyField: true },
          { fieldName: 'f1', isKeyField: true },
        ],
      },
    ],
  ])('%s declares a composite key', (_name, options) => {
    const result = diffRecords([row('a1x'), row('a2x')], [row('a1y'), row('a3x')], options);
    expect(named(result)).toEqual(['added a|3', 'changed a|1', 'removed a|2']);
  });

  test('1 and "1" are one key, but 007 and 7 are two', () => {
    const result = diffRecords([{ id: 1 }, { id: '007' }], [{ id: '1' }, { id: '7' }], byId);
    expect(named(result)).toEqual(['added 7', 'changed 1', 'removed 007']);
  });

  test('of rows with one key the last wins, and a warning names the key', () => {
    const result = diffRecords(
      [{ id: 7, n: 2 }],
      [
        { id: 7, n: 1 },
        { id: 7, n: 2 },
      ],
      byId,
    );
    expect(result.differences).toEqual([]);
    expect(result.warnings).toEqual([
      'Duplicate key in the new records: id = "7". The last row of each is used.',
    ]);
  });

  test('rows without a key match among themselves', () => {
    const before = [{ id: '', ...row('abc') }, { id: null, ...row('def') }, row('ghi')];
    const after = [{ id: '', ...row('abc') }, row('dex'), { id: 1, ...row('ghi') }];
    const { counts, warnings } = diffRecords(before, after, byId);
    expect(counts).toEqual({ added: 1, changed: 1, removed: 1 });
    expect(warnings).toEqual([
      'The key id is missing in 3 of the old records, so those are matched by content.',
      'The key id is missing in 2 of the new records, so those are matched by content.',
    ]);
  });

  test('ignored paths and the order of sets are no changes', () => {
    const before = [{ id: 1, meta: { seen: 1 }, tags: ['a', 'b'] }];
    const after = [{ id: 1, meta: { seen: 2 }, tags: ['b', 'a'] }];
    expect(named(diffRecords(before, after, { ...byId, ignoreFields: ['meta.seen'] }))).toEqual([
      'changed 1',
    ]);
    expect(
      named(diffRecords(before, after, { ...byId, ignoreFields: ['meta.seen'], setFields: ['tags'] })),
    ).toEqual([]);
  });
});

describe("a library caller's values", () => {
  test('dates compare by their time', () => {
    const { differences } = diffRecords([{ id: 1, at: new Date(0) }], [{ id: 1, at: new Date(1000) }], byId);
    expect(differences[0].paths).toEqual([
      { path: 'at', previousValue: '1970-01-01T00:00:00.000Z', value: '1970-01-01T00:00:01.000Z' },
    ]);
  });

  const loop = {};
  loop.self = loop;
  test.each([
    [{}, 'after must be an array of records.'],
    [[{}, 'text'], 'after[1] must be an object with fields.'],
    [[loop], 'after[0] refers to itself or nests deeper than 100 levels.'],
    [[{ id: 1n }], 'after[0] must hold JSON values only'],
  ])('bad input is refused by its place (%#)', (after, message) => {
    expect(() => diffRecords([], after)).toThrow(message);
  });
});
