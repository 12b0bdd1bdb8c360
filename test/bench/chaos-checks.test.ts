import { describe, expect, test } from '@jest/globals';
import {
  checkChanges,
  checkFinalEvents,
  checkOrder,
  checkSubmissions,
  compareRecords,
} from '../../bench/chaos/checks.js';

const records = (byId) => new Map(Object.entries(byId).map(([id, data]) => [`acme/people/${id}`, data]));

test('two sets of records are compared by presence and by every field', () => {
  const expected = records({ 1: { name: 'A' }, 2: { name: 'B' }, 3: { tags: [{ changed_at: 1 }] } });
  const found = records({ 1: { name: 'A' }, 3: { tags: [{ changed_at: 2 }] }, 4: {} });
  expect(compareRecords(expected, found)).toEqual([
    'acme/people/2 is missing',
    'acme/people/3 differs',
    'acme/people/4 should be gone',
  ]);
});

describe('changes', () => {
  const change = (id, type, recordId, field) => ({
    id,
    type: 'workflow_data_change',
    message: {
      workflowId: 'acme',
      differences: [{ type, model: 'people', recordId, fields: [{ key: 'name', ...field }] }],
    },
  });
  const first = change('e1', 'changed', '1', { previousValue: 'A', value: 'B' });
  const second = change('e2', 'changed', '1', { previousValue: 'B', value: 'C' });
  const removal = change('e3', 'removed', '2', { value: 'X' });
  const addition = change('e4', 'added', '3', { value: 'Y' });
  const check = (...delivered) =>
    checkChanges(
      records({ 1: { name: 'A' }, 2: { name: 'X' } }),
      delivered,
      records({ 1: { name: 'C', changed_at: 'later' }, 3: { name: 'Y' } }),
    );

  test('a repeat under the same id is no violation', () => {
    expect(check(first, second, first, removal, addition)).toEqual([]);
  });

  test.each([
    ['a lost edit that a later one covers', [second, removal, addition], /e2 does not follow/],
    ['a lost last edit', [first, removal, addition], /1 differs/],
    ['a lost removal', [first, second, addition], /2 should be gone/],
    ['a lost addition', [first, second, removal], /3 is missing/],
    ['edits out of order', [second, first, removal, addition], /e2 does not follow/],
    ['one change under two ids', [first, { ...first, id: 'e9' }, second, removal, addition], /e1 and as e9/],
  ])('finds %s', (_, delivered, violation) => {
    expect(check(...delivered)[0]).toMatch(violation);
  });
});

test("each customer's events must keep their order, and customers need not", () => {
  const events = (ids) => ids.split(' ').map((id) => ({ id, message: { workflowId: id[0] } }));
  const check = (ids) => checkOrder(events('a1 b1 a2'), events(ids));
  expect(check('b1 a1 a1 a2')).toEqual([]);
  for (const wrong of ['a2 b1 a1', 'a1 b1'])
    expect(check(wrong)).toEqual([expect.stringContaining('events of a ')]);
});

describe('applications', () => {
  const application = { id: 'w1', email: 'ada@example.com', status: 'SUCCEEDED', timesReceived: 1 };
  const finished = (id, status) => ({ id, type: 'write_finished', message: { writeId: 'w1', status } });

  test.each([
    [{}, 0],
    [{ timesReceived: 2 }, 1],
    [{ timesReceived: 0 }, 1],
    [{ status: 'PENDING' }, 1],
    [{ status: 'FAILED' }, 1],
  ])('a submission with %j has %i violations', (facts, count) => {
    expect(checkSubmissions([{ ...application, ...facts }])).toHaveLength(count);
  });

  test.each([
    [
      'one, repeated, after an unknown outcome',
      [finished('e1', 'UNKNOWN'), finished('e2', 'SUCCEEDED'), finished('e2', 'SUCCEEDED')],
      0,
    ],
    ['none', [], 1],
    ['two', [finished('e1', 'SUCCEEDED'), finished('e2', 'SUCCEEDED')], 1],
    ['the wrong one', [finished('e1', 'FAILED')], 1],
  ])('final events: %s', (_, delivered, count) => {
    expect(checkFinalEvents([application], delivered)).toHaveLength(count);
  });
});
