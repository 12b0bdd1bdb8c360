import { expect, test } from '@jest/globals';
import { prefillAnswers, withQueryParams } from '../../../core/forms/index.js';
import { answersOf, question } from './helpers.js';

test('fills by unified key, keeps given answers, and leaves out what does not fit or show', () => {
  const form = [
    question('name', 'TEXT', { unified_key: 'FULL_NAME' }),
    question('mail', 'TEXT', { unified_key: 'EMAIL' }),
    question('gender', 'SINGLE_SELECT', {
      unified_key: 'GENDER',
      options: [{ id: 'w', label: 'Weiblich', unified_key: 'FEMALE' }],
    }),
    question('code', 'SINGLE_SELECT', {
      unified_key: 'PHONE_COUNTRY_CODE',
      options: ['France (+33)', 'Germany (+49)'],
    }),
    question('born', 'DATE', { unified_key: 'BIRTH_DATE' }),
    question('city', 'TEXT', { unified_key: 'RESIDENCE_CITY', when: ['gender', 'm'] }),
  ];
  const profile = {
    FIRST_NAME: 'Ada',
    LAST_NAME: 'Lovelace',
    EMAIL: 'a@example.com',
    GENDER: 'FEMALE',
    PHONE_COUNTRY_CODE: '+49',
    BIRTH_DATE: 'December',
    RESIDENCE_CITY: 'London',
  };
  expect(prefillAnswers(form, profile, answersOf({ mail: 'b@example.com' }))).toEqual(
    answersOf({ mail: 'b@example.com', name: 'Ada Lovelace', gender: 'w', code: 'Germany (+49)' }),
  );
});

test.each([
  ['https://a.test/j', { s: 'a b&c' }, 'https://a.test/j?s=a+b%26c'],
  ['https://a.test/j?id=a%20b&flag#apply', { id: '2', s: 'x' }, 'https://a.test/j?id=a%20b&flag&s=x#apply'],
  ['https://a.test/j?4711', {}, 'https://a.test/j?4711'],
])("query parameters join %s and keep the URL's own", (url, params, expected) => {
  expect(withQueryParams(url, params)).toBe(expected);
});
