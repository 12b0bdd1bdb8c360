import { expect, test } from '@jest/globals';
import { matchRecords } from '../../../../core/changes/matching/match-records.js';

const rows = (count, makeRow) => Array.from({ length: count }, (_, index) => makeRow(index));

test('rows that all tie are paired within the limit, though they make 400 million pairs', () => {
  const table = (day) => rows(20_000, (index) => ({ team: 'A', city: 'Köln', seen: `${day} ${index}` }));
  expect(matchRecords(table('Monday'), table('Tuesday')).changed).toHaveLength(20_000);
});

test('past the limit, the matcher asks for key fields, and they settle it', () => {
  const table = (text) => rows(10_000, (index) => ({ id: index, [`field ${index}`]: text }));
  const [before, after] = [table('old'), table('new')];
  expect(() => matchRecords(before, after)).toThrow(
    'Pairing 20,000 differing records by content would take too long. Set key fields that identify a record.',
  );
  expect(matchRecords(before, after, { keyFields: ['id'] }).changed).toHaveLength(10_000);
});
