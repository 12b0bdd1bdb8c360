import { expect, test } from '@jest/globals';
import { readNumber } from '../../../core/values/numbers.js';

test.each([
  ['$1,200.50', 1200.5],
  ['1.200,50 €', 1200.5],
  ['1\u00a0200,50', 1200.5],
  ["CHF 1'200.50", 1200.5],
  ['₹1,20,000', 120000],
  ['1.200.000', 1200000],
  ['0,125', 0.125],
  ['.5', 0.5],
  ['−3', -3],
  ['-$5', -5],
  ['($5.00)', -5],
  ['12 %', 12],
  ['5.4E+04', 54000],
])('%s is %d', (text, number) => {
  expect(Number(readNumber(text))).toBe(number);
});

test.each([
  '',
  'n/a',
  '50k',
  '10-20',
  '2025-01-15',
  '1.2.3',
  'Room 12',
  '0x10',
  'Infinity',
  '--5',
  true,
  null,
])('%j is no number', (value) => expect(readNumber(value)).toBeUndefined());
