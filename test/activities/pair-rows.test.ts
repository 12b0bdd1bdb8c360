import { expect, test } from '@jest/globals';
import { pairRows } from '../../activities/sync/pair-rows.js';
import { ExactNumber } from '../../core/json.js';
import { range } from '../support/events.js';

test('many rows are paired off the main thread, by the same rules and with every digit', async () => {
  const before = range(600).map((n) => ({ big: new ExactNumber(`9007199254740993${n}`), seen: 'then' }));
  const after = before.map((row) => ({ ...row, seen: 'now' })).reverse();
  let hasYielded = false;
  setImmediate(() => (hasYielded = true));
  const pairs = await pairRows({ before, after, ignoreFields: ['seen'] });
  expect(hasYielded).toBe(true);
  expect(pairs.map(([old, current]) => old + current)).toEqual(Array(600).fill(599));
});
