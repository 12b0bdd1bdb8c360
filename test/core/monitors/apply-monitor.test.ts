import { describe, expect, test } from '@jest/globals';
import { diffRecords } from '../../../core/changes/diff-records.js';
import { parseJson } from '../../../core/json.js';
import { applyMonitor } from '../../../core/monitors/apply-monitor.js';
import { monitorSchema } from '../../../core/monitors/monitor.js';
import { OPERATOR_NAMES } from '../../../core/monitors/operators.js';

const now = new Date('2025-01-20T12:00:00Z');
const diff = (before, after) => diffRecords(before, after, { keyFields: ['id'] }).differences;
const when = (...conditions) => ({ conditions: { conditions } });

function apply(monitor, differences, records?) {
  const result = applyMonitor(monitorSchema.parse(monitor), differences, { now, records });
  return { ids: result.differences.map(({ recordId }) => recordId), warnings: result.warnings };
}

/** Which of a column's values meet a condition. */
function sift(values, operator, value, settings = {}) {
  const added = diff(
    [],
    values.map((x, id) => ({ id, x })),
  );
  const { ids, warnings } = apply(
    { ...when({ type: 'SINGLE', field: 'x', operator, value }), ...settings },
    added,
  );
  return { passed: ids.map((id) => values[id]), warnings };
}

const OPERATOR_CASES = [
  ['CONTAINS', 'lead', ['Team LEAD', ['a', 'leader'], { title: 'Lead' }], ['Led', null]],
  ['NOT_CONTAINS', 'lead', ['Led', null], ['Team LEAD', ['a', 'leader']]],
  ['STARTS_WITH', 'senior', [' Senior dev'], ['A senior', null]],
  ['ENDS_WITH', '.pdf', ['cv.PDF'], ['cv.pdf.exe']],
  ['EQUALS', 'Open now', ['Open now', ' Open  now'], ['open now', 'Open', null]],
  ['EQUALS', 1200.5, [1200.5, '1200.50', '$1,200.50'], [1200, 'n/a']],
  ['EQUALS', '007', ['007'], ['7']],
  ['EQUALS', true, [true, 'true'], [false, 1]],
  ['EQUALS', '1234567890123456789', [parseJson('1234567890123456789')], [parseJson('1234567890123456788')]],
  ['NOT_EQUALS', 'Open', ['open', null], ['Open']],
  ['IN', 'DE, FR', ['DE', 'FR'], ['de', 'D', null]],
  ['IN', ['a,b', 2], ['a,b', 2, '2'], ['a']],
  ['NOT_IN', 'DE,FR', ['UK', null], ['FR']],
  ['MATCHES_REGEX', '^[A-Z]{2}-\\d+$', ['AB-12'], ['ab-12', 'AB-', null]],
  ['MATCHES_REGEX', '(?i)remote', ['Fully REMOTE'], ['Office']],
  ['GREATER_THAN', 100, [101, '$1,200.50', '1.200,50 €'], [100, '99', 'many', '', null, true]],
  ['GREATER_THAN_OR_EQUAL', '100', [100, '100.5'], [99.9, 'many']],
  ['LESS_THAN', 0, [-1, '-$5'], [0, '', null, 'many']],
  ['LESS_THAN_OR_EQUAL', 5, [5, '4,5'], [5.1, 'many']],
  ['BEFORE', '2025-01-15', ['2025-01-14', '2025-01-14T23:59:59Z'], ['2025-01-15', 'soon', null]],
  ['BEFORE', '2025-01-15T10:30:00Z', ['2025-01-15T11:00:00+01:00'], ['2025-01-15T10:30:00Z']],
  ['AFTER', 'Jan 15, 2025', ['01/16/2025', '16/01/2025', 'Feb 1, 2025'], ['2025-01-15T23:00:00Z', 'soon']],
  [
    'WITHIN_LAST_DAYS',
    7,
    ['2025-01-13', '2025-01-13T12:00:00Z', '2025-01-20'],
    ['2025-01-13T11:59:59Z', '2025-01-21'],
  ],
  ['IS_EMPTY', undefined, [null, undefined, '', ' ', [], {}], [0, false, 'x']],
  ['IS_NOT_EMPTY', undefined, [0, false, ['x']], [null, ' ', []]],
  ['IS_NULL', undefined, [null, undefined], ['', 0, []]],
  ['IS_NOT_NULL', undefined, ['', 0, []], [null, undefined]],
];

describe('operators', () => {
  test.each(OPERATOR_CASES)('%s %j', (operator, value, passing, failing) => {
    expect(sift([...passing, ...failing], operator, value)).toStrictEqual({ passed: passing, warnings: [] });
  });

  test('there are twenty, each with a case above', () => {
    expect(OPERATOR_NAMES).toHaveLength(20);
    expect(new Set(OPERATOR_CASES.map(([operator]) => operator))).toEqual(new Set(OPERATOR_NAMES));
  });

  test('a pattern that would backtrack for ever gives its answer', () => {
    expect(sift([`${'a'.repeat(50_000)}!`, 'aaa'], 'MATCHES_REGEX', '^(a+)+$').passed).toEqual(['aaa']);
  });

  test('once patterns have used up their time, changes pass with a warning', () => {
    const monitor = monitorSchema.parse(when({ field: 'x', operator: 'MATCHES_REGEX', value: 'never' }));
    const added = diff([], [{ id: 1, x: 'a' }]);
    expect(applyMonitor(monitor, added, { now, patternTimeMs: 0 })).toEqual({
      differences: added,
      warnings: [expect.stringMatching(/pattern for "x" took too long/)],
    });
  });
});

describe('ambiguous values', () => {
  const afterMarch = (values, settings?) => sift(values, 'AFTER', '2025-03-31', settings);

  test('date_order decides 03/04/2025, whatever the other values say', () => {
    expect(afterMarch(['03/04/2025', '01/15/2025'], { date_order: 'DMY' })).toEqual({
      passed: ['03/04/2025'],
      warnings: [],
    });
    expect(afterMarch(['03/04/2025'], { date_order: 'MDY' })).toEqual({ passed: [], warnings: [] });
  });

  test("else the column's other values do, unchanged records' too", () => {
    expect(afterMarch(['03/04/2025', '15/01/2025'])).toEqual({ passed: ['03/04/2025'], warnings: [] });
    expect(afterMarch(['03/04/2025', '01/15/2025'])).toEqual({ passed: [], warnings: [] });
    const monitor = when({ field: 'x', operator: 'AFTER', value: '2025-03-31' });
    expect(apply(monitor, diff([], [{ id: 1, x: '03/04/2025' }]), [{ x: '15/01/2025' }]).ids).toEqual(['1']);
  });

  test('else a warning names the field and the setting, and both readings must pass', () => {
    expect(afterMarch(['03/04/2025', '05/06/2025'])).toEqual({
      passed: ['05/06/2025'],
      warnings: [expect.stringMatching(/^Dates for "x" could be .* Set date_order to MDY or DMY\.$/)],
    });
  });

  test('1.200 is settled in the same three steps', () => {
    const large = (values, settings?) => sift(values, 'GREATER_THAN', 1000, settings);
    expect(large(['1.200'], { decimal_mark: ',' })).toEqual({ passed: ['1.200'], warnings: [] });
    expect(large(['1.200', '9,50'])).toEqual({ passed: ['1.200'], warnings: [] });
    expect(large(['1.200'])).toEqual({ passed: [], warnings: [expect.stringMatching(/"x".*decimal_mark/)] });
  });
});

describe('a monitor', () => {
  const job = {
    price: 10,
    place: { city: 'Köln', zip: '1' },
    stages: [{ id: 's', name: 'Call' }],
    note: 'x',
  };
  const edits = {
    price: { price: 200 },
    city: { place: { city: 'Bonn', zip: '1' } },
    zip: { place: { city: 'Köln', zip: '2' } },
    noPlace: { place: null },
    stage: { stages: [{ id: 's', name: 'Offer' }] },
    cleared: { note: '' },
    filled: { bonus: 5 },
  };
  const differences = diff(
    [...Object.keys(edits).map((id) => ({ ...job, id })), { ...job, id: 'gone', price: 300 }],
    [...Object.entries(edits).map(([id, edit]) => ({ ...job, id, ...edit })), { ...job, id: 'new' }],
  );
  const watch = (fieldName, operator?) => ({ fields: [{ fieldName, operator }] });
  const dear = { field: 'price', operator: 'GREATER_THAN', value: 100 };
  const inBonn = { field: 'place.city', operator: 'EQUALS', value: 'Bonn' };

  test.each([
    ['watches a field', watch('price', 'changed'), ['price']],
    ['watches for every change type by default', watch('price'), ['new', 'price', 'gone']],
    ['watches a nested path', watch('place.city', 'changed'), ['city', 'noPlace']],
    ['watches all below a path', watch('place', 'changed'), ['zip', 'city', 'noPlace']],
    ['watches through an array', watch('stages.name', 'changed'), ['stage']],
    ['does not take a prefix for a parent', watch('pri', 'changed'), []],
    ['counts a new record or value as added', watch('bonus', 'added'), ['new', 'filled']],
    ['counts a lost record or value as removed', watch('note', 'removed'), ['cleared', 'gone']],
    ['picks change types', { change_types: ['added', 'removed'] }, ['new', 'gone']],
    ['tests new values, and the last ones of a removed record', when(dear), ['price', 'gone']],
    [
      'tests a path through an array',
      when({ field: 'stages.name', operator: 'EQUALS', value: 'Offer' }),
      ['stage'],
    ],
    ['tests any field', when({ type: 'ANY', operator: 'CONTAINS', value: 'bonn' }), ['city']],
    ['needs all under AND', { conditions: { logicalOperator: 'AND', conditions: [dear, inBonn] } }, []],
    [
      'needs one under OR',
      { conditions: { logicalOperator: 'OR', conditions: [dear, inBonn] } },
      ['city', 'price', 'gone'],
    ],
    ['needs each of its parts', { ...watch('price', 'changed'), ...when(dear) }, ['price']],
  ])('%s', (_name, monitor, ids) => {
    expect(apply(monitor, differences).ids).toEqual(ids);
  });

  test('that is absent or empty passes every difference whole', () => {
    expect(applyMonitor(null, differences, { now }).differences).toEqual(differences);
    expect(applyMonitor({}, differences, { now }).differences).toEqual(differences);
  });

  test("works on Kadoa's differences, which have no paths", () => {
    const bare = differences.map(({ paths, ...difference }) => difference);
    expect(apply(watch('place.city', 'changed'), bare).ids).toEqual(['city', 'noPlace']);
  });
});
