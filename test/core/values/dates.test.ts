import { expect, test } from '@jest/globals';
import { readDate } from '../../../core/values/dates.js';

const read = (value, order?) => readDate(value, order).map(({ start }) => new Date(start).toISOString());

test.each([
  '2025-01-15',
  '01/15/2025',
  '15/01/2025',
  'Jan 15, 2025',
  '1/15/25',
  '2025/01/15',
  '15.01.2025',
  '15-Jan-25',
  '15 January 2025',
  'Wednesday, January 15th, 2025',
])('%s is 15 January', (text) => {
  expect(read(text)).toEqual(['2025-01-15T00:00:00.000Z']);
});

test.each([
  '2025-01-15T10:30:00Z',
  '2025-01-15T11:30:00.000+01:00',
  '2025-01-15 10:30',
  '2025-01-15 05:30:00-05',
  '1/15/2025 10:30 AM',
  'Wed, 15 Jan 2025 10:30:00 GMT',
])('%s is half past ten in UTC', (text) => {
  expect(read(text)).toEqual(['2025-01-15T10:30:00.000Z']);
});

test.each([
  '2025-02-30',
  '2025-13-01',
  '13/13/2025',
  'Foo 15, 2025',
  '2025-01-15T25:00',
  '2025',
  '',
  20250115,
])('%j is no date', (value) => expect(read(value)).toEqual([]));

test('03/04/2025 has two readings until an order is given', () => {
  expect(read('03/04/2025')).toEqual(['2025-03-04T00:00:00.000Z', '2025-04-03T00:00:00.000Z']);
  expect(read('03/04/2025', 'DMY')).toEqual(['2025-04-03T00:00:00.000Z']);
});
