import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { cutFields } from '../../core/changes/cut-fields.js';
import { FieldPaths, withoutPaths } from '../../core/changes/field-paths.js';

const name = fc.constantFrom('a', 'b', 'a.b', 'é', 'q"', '\\', '');
const { record } = fc.letrec((tie) => ({
  record: fc.dictionary(name, tie('value'), { maxKeys: 4, noNullPrototype: true }),
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, 1.5, true, 'x', '","a":{', '\\', ']}'),
    tie('record'),
    fc.array(tie('value'), { maxLength: 3 }),
  ),
}));
const paths = fc.array(fc.array(name, { minLength: 1, maxLength: 3 }).map((steps) => steps.join('.')));

test('cutting fields out of JSON text leaves what omitting them from the record does', () => {
  fc.assert(
    fc.property(record, paths, fc.constantFrom(0, 2), (given, listed, indent) => {
      const omitted = new FieldPaths(listed);
      const cut = cutFields(Buffer.from(JSON.stringify(given, null, indent)), omitted).toString();
      // Without spaces it must be the very text, whose hash earlier versions stored.
      expect(indent ? JSON.stringify(JSON.parse(cut)) : cut).toBe(
        JSON.stringify(withoutPaths(given, omitted)),
      );
    }),
    { seed: 18, numRuns: 3000 },
  );
});

test('a field that is there twice is cut twice', () => {
  expect(cutFields(Buffer.from('{"ssn":1,"id":2,"ssn":3}'), new FieldPaths(['ssn'])).toString()).toBe(
    '{"id":2}',
  );
});

test.each([
  ['{"a\\/b":1,"id":2}', 'a/b'],
  ['{"\\u0073sn":1,"id":2}', 'ssn'],
  ['{"ss\\u006e":1,"id":2}', 'ssn'],
  ['{"q\\u0022":1,"id":2}', 'q"'],
  ['{"a\\u002eb":1,"id":2}', 'a.b'],
])('a name is cut however it is escaped: %s', (json, path) => {
  expect(cutFields(Buffer.from(json), new FieldPaths([path])).toString()).toBe('{"id":2}');
});
