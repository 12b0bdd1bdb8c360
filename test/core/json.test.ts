import { expect, test } from '@jest/globals';
import { canonicalNumber, ExactNumber, ownField, parseJson, stringifyJson } from '../../core/json.js';

test.each([
  '1234567890123456789',
  '-9007199254740993',
  '9007199254740992',
  '0.12345678901234567890123',
  '1e400',
  '1E-400',
])('%s survives a round trip as written', (number) => {
  expect(parseJson(number)).toEqual(new ExactNumber(number));
  const text = `{"a":${number},"b":[${number},1]}`;
  expect(stringifyJson(parseJson(text))).toBe(text);
});

test('numbers that a double holds stay numbers', () => {
  expect(parseJson('[9007199254740991, 0.30000000000000004, 1.5000000000000000000, 1e3]')).toStrictEqual([
    9007199254740991, 0.30000000000000004, 1.5, 1000,
  ]);
});

test('digits inside strings are left alone', () => {
  expect(parseJson('{"a":"\\":1234567890123456789,","b":1234567890123456789}')).toStrictEqual({
    a: '":1234567890123456789,',
    b: new ExactNumber('1234567890123456789'),
  });
});

test('plain JSON.stringify writes an exact number as a string rather than rounding it', () => {
  expect(JSON.stringify(parseJson('[1234567890123456789]'))).toBe('["1234567890123456789"]');
});

test('invalid JSON throws', () => {
  expect(() => parseJson('{"a":01234567890123456789}')).toThrow(/JSON/);
});

test.each([
  ['1.50', '15e-1'],
  ['15e-1', '15e-1'],
  ['1200', '12e2'],
  ['-0.0', '0'],
  ['-0.05E+1', '-5e-1'],
])('the canonical form of %s is %s', (text, canonical) => {
  expect(canonicalNumber(text)).toBe(canonical);
});

test('inherited names are no fields', () => {
  expect([ownField({}, 'constructor'), ownField({}, '__proto__')]).toEqual([undefined, undefined]);
  expect(ownField(parseJson('{"__proto__":1}'), '__proto__')).toBe(1);
});
