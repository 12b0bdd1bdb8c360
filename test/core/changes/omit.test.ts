import { expect, test } from '@jest/globals';
import {
  changedDifference,
  comparisonRules,
  wholeRecordDifference,
} from '../../../core/changes/difference.js';
import { FieldPaths, withoutPaths } from '../../../core/changes/field-paths.js';
import { eraseFromDifference } from '../../../core/changes/omit.js';

const omitFromDifference = (difference, paths) =>
  eraseFromDifference(difference, (record) => withoutPaths(record, paths));

const ref = { model: 'employees', recordId: '1' };
const omitted = new FieldPaths(['ssn', 'accounts.iban']);
const before = { name: 'Ann', ssn: '111', seen: 1, accounts: [{ bank: 'A', iban: 'DE1' }] };

test('an added record loses the omitted paths, inside arrays too', () => {
  expect(omitFromDifference(wholeRecordDifference('added', ref, before), omitted).fields).toEqual([
    { key: 'name', value: 'Ann' },
    { key: 'seen', value: 1 },
    { key: 'accounts', value: [{ bank: 'A' }] },
  ]);
});

test('a change keeps its other edits, and gains none that were ignored', () => {
  const after = { name: 'Anne', ssn: '222', seen: 2, accounts: [{ bank: 'A', iban: 'DE2' }] };
  const stored = changedDifference(ref, before, after, comparisonRules(['seen']));
  expect(omitFromDifference(stored, omitted)).toStrictEqual({
    type: 'changed',
    ...ref,
    fields: [
      { key: 'name', value: 'Anne', previousValue: 'Ann' },
      { key: 'seen', value: 2 },
      { key: 'accounts', value: [{ bank: 'A' }] },
    ],
    paths: [{ path: 'name', previousValue: 'Ann', value: 'Anne' }],
  });
});

test('a change to omitted paths alone keeps no trace of them', () => {
  const stored = changedDifference(
    ref,
    { name: 'Ann', ssn: '111' },
    { name: 'Ann', ssn: '222' },
    comparisonRules(),
  );
  expect(omitFromDifference(stored, omitted)).toEqual({
    type: 'changed',
    ...ref,
    fields: [{ key: 'name', value: 'Ann' }],
    paths: [],
  });
});
