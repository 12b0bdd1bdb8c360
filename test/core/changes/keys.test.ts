import { expect, test } from '@jest/globals';
import { keyOf } from '../../../core/changes/keys.js';
import { parseJson } from '../../../core/json.js';

test.each([
  ['{"id": 1}', ['id'], '1'],
  ['{"id": " 1 "}', ['id'], '1'],
  ['{"id": 0}', ['id'], '0'],
  ['{"id": "007"}', ['id'], '007'],
  ['{"id": 1234567890123456789}', ['id'], '1234567890123456789'],
  ['{"id": 1234567890123456789.0}', ['id'], '1234567890123456789'],
  ['{"job": {"id": "j1"}}', ['job.id'], 'j1'],
  ['{"job.id": "column"}', ['job.id'], 'column'],
  ['{"a": "x|y", "b": "z"}', ['a', 'b'], 'x\\|y|z'],
  ['{"a": "x", "b": "y|z"}', ['a', 'b'], 'x|y\\|z'],
  ['{"a": "x", "b": null}', ['a', 'b'], undefined],
  ['{"id": " "}', ['id'], undefined],
  ['{}', ['constructor'], undefined],
  ['{"id": 1}', [], undefined],
])('the key of %s by %j is %j', (record, fields, key) => {
  expect(keyOf(parseJson(record), fields)).toBe(key);
});
