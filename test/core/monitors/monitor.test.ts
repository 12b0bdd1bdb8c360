import { expect, test } from '@jest/globals';
import { chosenKeyFields } from '../../../core/changes/keys.js';
import { monitorSchema } from '../../../core/monitors/monitor.js';
import { parseInput } from '../../../core/validation.js';

const when = (operator, value?) => ({ conditions: { conditions: [{ field: 'price', operator, value }] } });

test("Kadoa's monitoring object parses to itself, and either flag makes a key", () => {
  const monitor = {
    fields: [
      { fieldName: 'sku', operator: 'changed', isKeyField: true },
      { fieldName: 'shop', operator: 'added', isKey: true },
      { fieldName: 'price', operator: 'changed', isKeyField: false },
    ],
    conditions: {
      logicalOperator: 'OR',
      conditions: [{ type: 'SINGLE', field: 'price', operator: 'LESS_THAN', value: '$10' }],
    },
  };
  expect(monitorSchema.parse(monitor)).toStrictEqual(monitor);
  expect(chosenKeyFields({ key_fields: [], monitor })).toEqual(['sku', 'shop']);
});

test.each([
  [
    when('GREATER_THAN', 'cheap'),
    'conditions.conditions.0.value: GREATER_THAN on "price" needs a number, not "cheap"',
  ],
  [when('EQUALS'), 'conditions.conditions.0.value: EQUALS on "price" needs a value'],
  [when('EQUALS', ['a']), 'EQUALS on "price" needs one value; only IN and NOT_IN take a list'],
  [when('BEFORE', '2025-02-30'), 'BEFORE on "price" needs a date such as 2025-01-15, not "2025-02-30"'],
  [when('WITHIN_LAST_DAYS', -1), 'WITHIN_LAST_DAYS on "price" needs a number of days, not -1'],
  [when('MATCHES_REGEX', '('), 'MATCHES_REGEX on "price" needs a pattern in RE2 syntax'],
  [when('MATCHES_REGEX', '(a)\\1'), 'which has no lookaround or backreferences'],
  [when('MATCHES_REGEX', '(a{30}){30}'), 'MATCHES_REGEX on "price" needs a simpler pattern'],
  [when('BIGGER', 1), 'conditions.conditions.0.operator: Invalid option: expected one of "CONTAINS"'],
  [
    { conditions: { conditions: [{ operator: 'IS_NULL' }] } },
    'conditions.conditions.0.field: Name the field',
  ],
  [{ conditions: { conditions: [] } }, 'monitor.conditions.conditions: Too small'],
  [{ fields: [{ fieldName: ' ' }] }, 'monitor.fields.0.fieldName: Name a field'],
  [{ fields: [{ fieldName: 'a', operator: 'edited' }] }, 'monitor.fields.0.operator: Invalid option'],
  [{ date_order: 'US' }, 'monitor.date_order: Invalid option: expected one of "MDY"|"DMY"'],
  [{ feilds: [] }, 'Unrecognized key: "feilds"'],
])('%j is refused', (monitor, message) => {
  expect(() => parseInput(monitorSchema, monitor, 'monitor')).toThrow(message);
});
