/** Erasures, crashed at each commit in turn. They have a database to themselves, since each trial searches all of it. */
import { expect, test } from '@jest/globals';
import { useSearch } from '../support/search.js';
import { useStack } from '../support/stack.js';
import { useCrashPoints } from './crash-points.js';
import { expectPoints, TIMEOUT_MS, useHelpers } from './support.js';

const stack = useStack({ worker: false });
const crashAtEachPoint = useCrashPoints(stack);
const search = useSearch(stack);
const { changes, settled, sync, follow, connectStaff, lifecycleOf } = useHelpers(stack);
const { api } = stack;

test.concurrent(
  'an erasure of a person leaves nothing of them, and logs one removal',
  async () => {
    const { id, rows, pick } = await connectStaff(30, (at) => ({
      Name: `Secret${at}x`,
      Email: `secret${at}x@example.com`,
    }));
    for (const row of rows) row.Title = 'Has a history';
    await sync(id);
    const kept = new Set(rows.map(({ Name }) => Name.toLowerCase()));
    const found = async () =>
      new Set(Object.keys(await search(id, 'secret\\d+x')).map((value) => value.toLowerCase()));

    const crashes = await crashAtEachPoint(`integration:${id}`, async (trial) => {
      const { Name, Email } = pick();
      kept.delete(Name.toLowerCase());
      await api.call('POST', `/v1/integrations/${id}/people/erase`, { email: Email });
      await settled(id);
      return async () => {
        expect(await found()).toEqual(kept);
        const removals = (await changes(id)).filter(({ type }) => type === 'removed');
        expect(removals.map(({ reason }) => reason)).toEqual(Array(trial + 1).fill('erased'));
      };
    });
    await sync(id, { full: true });
    expect(await found()).toEqual(kept);
    expect((await lifecycleOf(id)).filter((line) => !line.startsWith('employee_moved'))).toEqual([]);
    expectPoints(crashes, { commits: 4, activities: ['eraseOmittedFields'] });
  },
  TIMEOUT_MS,
);

test.concurrent(
  'an erasure of a field leaves none of its values, and logs no change',
  async () => {
    const columns = Array.from({ length: 80 }, (_, at) => `Column${at}x`);
    const { id, rows } = await connectStaff(2, () =>
      Object.fromEntries(columns.map((name) => [name, `In${name}`])),
    );
    for (const row of rows) row.Title = 'Has a history';
    await sync(id);
    const news = follow(id, 'raw');
    await news();

    const crashes = await crashAtEachPoint(`integration:${id}`, async (trial) => {
      await api.call('PATCH', `/v1/integrations/${id}`, { omit_fields: columns.slice(0, trial + 1) });
      await settled(id);
      return async () => {
        const found = Object.keys(await search(id, 'InColumn\\d+x'));
        expect(new Set(found)).toEqual(new Set(columns.slice(trial + 1).map((name) => `In${name}`)));
        expect(await news()).toEqual([]);
      };
    });
    expectPoints(crashes, { commits: 12, activities: ['eraseOmittedFields'] });
  },
  TIMEOUT_MS,
);
