import { expect, test } from '@jest/globals';
import { changedPaths } from '../../../core/changes/changed-paths.js';
import { FieldPaths } from '../../../core/changes/field-paths.js';

const screen = { id: 's1', name: 'Screen' };
const offer = { id: 's2', name: 'Offer' };

test.each([
  ['a nested leaf', { title: 'Old', n: 1 }, { title: 'New', n: 1 }, [['x.title', 'Old', 'New']]],
  [
    'fields that come and go',
    { a: 1 },
    { b: 2 },
    [
      ['x.b', null, 2],
      ['x.a', 1, null],
    ],
  ],
  ['a change of kind, whole', { a: 1 }, 'text', [['x', { a: 1 }, 'text']]],
  [
    'an item by its id',
    [screen, offer],
    [screen, { id: 's2', name: 'Hire' }],
    [['x[id=s2].name', 'Offer', 'Hire']],
  ],
  ['an inserted item alone', [offer], [screen, offer], [['x[id=s1]', null, screen]]],
  ['a reordered array, whole', [screen, offer], [offer, screen], [['x', [screen, offer], [offer, screen]]]],
  ['an item without an id by position', ['a', 'b'], ['a', 'c'], [['x[1]', 'b', 'c']]],
  ['a longer array without ids, whole', ['a'], ['a', 'b'], [['x', ['a'], ['a', 'b']]]],
  ['nothing for whitespace', { a: ['p q'] }, { a: ['p  q'] }, []],
])('reports %s', (_name, before, after, expected) => {
  const changes = changedPaths({ x: before }, { x: after });
  expect(changes.map(({ path, previousValue, value }) => [path, previousValue, value])).toEqual(expected);
});

test('an edit in a reordered set is reported alone', () => {
  const after = { stages: [offer, { id: 's1', name: 'Call' }] };
  expect(changedPaths({ stages: [screen, offer] }, after, new FieldPaths(['stages']))).toEqual([
    { path: 'stages[id=s1].name', previousValue: 'Screen', value: 'Call' },
  ]);
});
