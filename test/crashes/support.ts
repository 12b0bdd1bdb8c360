import { expect } from '@jest/globals';
import { createRandom } from '../../sandbox/kit/index.js';
import { connectFeed } from '../support/feeds.js';
import { useUnified } from '../support/unified.js';

/** `CRASH_SEED=2` picks other records, and prints the numbers of points. */
export const SEED = process.env.CRASH_SEED ?? '1';
/** A test has dozens of trials. They mostly wait for Temporal's timers, so a file's tests run at once. */
export const TIMEOUT_MS = 600_000;

/** Each point has two crashes. Too few would mean that the wrappers have lost sight of the work. */
export function expectPoints(crashes, { commits, calls = 0, activities }) {
  const count = (kind) => crashes.filter((crash) => crash.kind === kind).length / 2;
  if (process.env.CRASH_SEED)
    console.log(
      count('commit'),
      'commits,',
      count('call'),
      'calls, in',
      new Set(crashes.map(({ activity }) => activity)),
    );
  expect(count('commit')).toBeGreaterThanOrEqual(commits);
  expect(count('call')).toBeGreaterThanOrEqual(calls);
  expect(crashes.map(({ activity }) => activity)).toEqual(expect.arrayContaining(activities));
}

export function useHelpers(stack) {
  const { api } = stack;
  const { changes, settled } = useUnified(stack);

  async function sync(id, options = {}) {
    expect(await api.sync(id, options)).toMatchObject({ status: 'SUCCEEDED' });
    await settled(id);
  }

  /** Each call gives the change events since the last. */
  function follow(id, view) {
    let cursor = '0';
    return async () => {
      const path = `/v4/changes?workflowIds=${id}&order=asc&limit=250&view=${view}&cursor=${cursor}`;
      const { changes: messages } = await api.call('GET', path);
      cursor = messages.at(-1)?._cursor ?? cursor;
      return messages.map((message) => ({ id: message.id, type: 'workflow_data_change', message }));
    };
  }

  /** A staff file, in which everyone reports to the one before. */
  async function connectStaff(count, more = () => ({}), config = {}) {
    const person = (at) => ({
      id: `p${at}`,
      Name: `Name ${at}`,
      Email: `p${at}@example.com`,
      Title: 'Baker',
      Hired: '2015-03-01',
      Left: null,
      Manager: at > 0 ? `p${at - 1}` : null,
      ...more(at),
    });
    const rows = Array.from({ length: count }, (_, at) => person(at));
    const fields = {
      display_full_name: 'Name',
      work_email: 'Email',
      job_title: 'Title',
      start_date: 'Hired',
      termination_date: 'Left',
      manager_id: 'Manager',
    };
    const { id } = await connectFeed(stack, () => JSON.stringify(rows), {
      schedule: null,
      key_fields: ['id'],
      settings: { mapping: { list: 'hris_employees', fields } },
      ...config,
    });
    await settled(id);
    const [random, unpicked] = [createRandom(SEED), [...rows]];
    return {
      id,
      rows,
      hire: () => rows[rows.push(person(rows.length)) - 1],
      /** Someone else each time. */
      pick: () => unpicked.splice(random.int(0, unpicked.length - 1), 1)[0],
    };
  }

  const lifecycleOf = async (id) =>
    (
      await stack.query(
        `select type, (select field->>'value' from syncline.changes, json_array_elements(difference::json->'fields') as field
       where event_id = events.id and field->>'key' = 'work_email') as email
     from syncline.events where integration_id = $1 and type like 'employee%'`,
        [id],
      )
    ).map(({ type, email }) => `${type} ${email}`);

  return { changes, settled, sync, follow, connectStaff, lifecycleOf };
}
