import { setImmediate as settle } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { readAhead } from '../../core/read-ahead.js';

function counter(last, failure = undefined) {
  const source = { made: 0 };
  source.items = (async function* () {
    while (source.made < last) yield ++source.made;
    if (failure) throw failure;
  })();
  return source;
}
const three = (ready) => ready.length >= 3;

test('what gathers while the caller is busy comes together, and a failure comes last', async () => {
  const seen = [];
  const read = async () => {
    for await (const items of readAhead(counter(6, new Error('cut')).items, three)) {
      seen.push(items);
      await settle();
    }
  };
  await expect(read()).rejects.toThrow('cut');
  expect(seen).toEqual([[1], [2, 3, 4], [5, 6]]);
});

test('it reads no further than it may, and stops with its caller', async () => {
  const source = counter(100);
  const reader = readAhead(source.items, three);
  await reader.next();
  await settle();
  expect(source.made).toBe(4);
  await reader.next();
  await reader.return();
  const made = source.made;
  await settle();
  expect(source.made).toBe(made);
  expect(made).toBeLessThan(7);
});
