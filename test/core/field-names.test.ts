import { expect, test } from '@jest/globals';
import { sight } from '../../core/integrations/field-names.js';

const typo = [{ setting: 'omit_fields', name: 'tax_idd', isSeen: false }];
const page = (last) => [...Array(19).fill({ id: 1 }), last];

test("a nearer name in any of a later page's first rows replaces the suggestion", () => {
  const first = sight(typo, page({ id: 2 }));
  expect(first).toMatchObject([{ nearest: 'id' }]);
  expect(sight(first, page({ tax_id: '1' }), { pagesBefore: 1 })).toMatchObject([{ nearest: 'tax_id' }]);
});

test('the name itself is found on any page, however late', () => {
  const first = sight(typo, page({ id: 2 }));
  expect(sight(first, page({ tax_idd: '1' }), { pagesBefore: 500 })).toMatchObject([{ isSeen: true }]);
});
