import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { FairQueue } from '../../server/admission/fair-queue.js';

test('keys take turns, and so do the customers of a key, however many each has waiting', async () => {
  const queue = new FairQueue(1);
  const first = await queue.take({ key: 'other', customer: 'other' });
  const served = [];
  const asked = ['a1', 'a1', 'a1', 'a2', 'a2', 'a3', 'b4', 'b4'].map(async (name) => {
    const release = await queue.take({ key: name[0], customer: name[1] });
    served.push(name);
    release();
  });
  first();
  await Promise.all(asked);
  expect(served).toEqual(['a1', 'b4', 'a2', 'b4', 'a3', 'a1', 'a2', 'a1']);
});

test('it never hands out more than it has, or over half to one customer, and forgets nobody', () =>
  fc.assert(
    fc.asyncProperty(
      fc.scheduler(),
      fc.array(
        fc.record({
          key: fc.constantFrom('a', 'b'),
          customer: fc.constantFrom('x', 'y', 'z'),
          weight: fc.integer({ min: 1, max: 12 }),
          givesUp: fc.boolean(),
        }),
        { maxLength: 30 },
      ),
      async (scheduler, asks) => {
        const queue = new FairQueue(10);
        const used = { x: 0, y: 0, z: 0 };
        const all = asks.map(async ({ weight, givesUp, ...share }) => {
          const caller = new AbortController();
          if (givesUp) void scheduler.schedule(Promise.resolve()).then(() => caller.abort());
          const release = await queue.take(share, weight, caller.signal);
          if (!release) return expect(givesUp).toBe(true);
          used[share.customer] += Math.min(weight, 5);
          expect(used[share.customer]).toBeLessThanOrEqual(5);
          expect(used.x + used.y + used.z).toBeLessThanOrEqual(10);
          await scheduler.schedule(Promise.resolve());
          used[share.customer] -= Math.min(weight, 5);
          release();
          release();
        });
        await scheduler.waitFor(Promise.all(all));
        expect(queue.waiting).toBe(0);
      },
    ),
    { seed: 1 },
  ));
