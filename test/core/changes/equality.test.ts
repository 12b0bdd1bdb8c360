import { expect, test } from '@jest/globals';
import { areEqual, areIdentical, canonicalText } from '../../../core/changes/equality.js';
import { FieldPaths } from '../../../core/changes/field-paths.js';
import { fingerprint } from '../../../core/changes/matching/fingerprint.js';
import { parseJson } from '../../../core/json.js';

const sets = new FieldPaths(['tags', 'teams.members']);

test.each([
  ['runs of whitespace', ' a \t b\n', 'a b'],
  ["Unicode's whitespace", 'a\u00a0b\u2003c\u0085d\u3000', 'a b c d'],
  ['whitespace at depth', { a: [{ b: 'x  y' }] }, { a: [{ b: 'x y' }] }],
  ['key order', { a: 1, b: { c: 2, d: 3 } }, { b: { d: 3, c: 2 }, a: 1 }],
  ['null against absent', { a: null, b: { c: null } }, { b: {}, constructor: null }],
  ['the order of a set', { tags: ['a', 'b'] }, { tags: ['b', 'a'] }],
  ['the order of a nested set', { teams: [{ members: [1, 2] }] }, { teams: [{ members: [2, 1] }] }],
  ['the spelling of a long number', parseJson('1234567890123456789'), parseJson('1234567890123456789.0')],
])('equality ignores %s', (_name, a, b) => {
  expect([areEqual(a, b, sets), areEqual(b, a, sets)]).toEqual([true, true]);
  expect(canonicalText(a, sets)).toBe(canonicalText(b, sets));
  expect(fingerprint(a)).toBe(fingerprint(b));
});

test.each([
  ['case', 'Ann', 'ann'],
  ['a space against none', 'a b', 'ab'],
  ['a number against its text', 1, '1'],
  ['empty text against null', { a: '' }, { a: null }],
  ['an extra field', { a: 1 }, { a: 1, b: false }],
  ['a renamed field', { a: 1, b: null }, { a: null, b: 1 }],
  ['array order', { list: [1, 2] }, { list: [2, 1] }],
  ['repeats in a set', { tags: ['a', 'a', 'b'] }, { tags: ['a', 'b', 'b'] }],
  ['an empty array against an empty object', [], {}],
  ['the 19th digit', parseJson('1234567890123456789'), parseJson('1234567890123456788')],
])('equality counts %s', (_name, a, b) => {
  expect([areEqual(a, b, sets), areEqual(b, a, sets)]).toEqual([false, false]);
  expect(canonicalText(a, sets)).not.toBe(canonicalText(b, sets));
});

test('identity forgives key order only', () => {
  expect(areIdentical({ a: 1, b: [2] }, { b: [2], a: 1 })).toBe(true);
  expect(areIdentical({ a: 'x y' }, { a: 'x  y' })).toBe(false);
  expect(areIdentical({ a: null }, {})).toBe(false);
});
