import { describe, expect, test } from '@jest/globals';
import { validateAnswers, visibleAnswers, visibleBlocks } from '../../../core/forms/index.js';
import { answersOf, question, section } from './helpers.js';

const file = (data) => ({ name: 'cv.pdf', content_type: 'application/pdf', data });
const codes = (form, byId, options) =>
  validateAnswers(form, answersOf(byId), options).map(({ question_id, code }) => `${question_id} ${code}`);

test.each([
  ['TEXT', ['a'], [1, true, ['a']]],
  ['NUMBER', [0, -1.5], ['1', true]],
  ['BOOLEAN', [true, false], ['true', 0]],
  [
    'DATE',
    ['2024-02-29', '2021-12-31T23:59:59.000Z', '2021-12-31T10:00:00+02:00'],
    ['2023-02-29', '31.12.2021', 2021],
  ],
  [
    'FILE',
    [file('YQ=='), file('YWJj\nZGVm')],
    ['YQ==', file('data:application/pdf;base64,YQ=='), file(''), { ...file('YQ=='), name: '' }],
  ],
  ['SINGLE_SELECT', ['a'], ['c', ['a']]],
  ['MULTI_SELECT', [['a'], ['b', 'a']], ['a', ['a', 'c'], ['a', 'a']]],
])('checks a %s answer', (type, valid, invalid) => {
  const form = [question('q', type, { required: true, options: ['a', 'b'] })];
  for (const q of valid) expect(codes(form, { q })).toEqual([]);
  for (const q of invalid) expect(codes(form, { q })).toEqual(['q INVALID']);
  for (const byId of [{}, { q: ' ' }, { q: [] }]) expect(codes(form, byId)).toEqual(['q REQUIRED']);
});

test("a file's limit counts its decoded bytes", () => {
  const check = (text) => codes([question('cv', 'FILE')], { cv: file(btoa(text)) }, { maxFileBytes: 4 });
  expect([check('1234'), check('12345')]).toEqual([[], ['cv FILE_TOO_LARGE']]);
});

test('reports every problem, names its question and quotes no answer', () => {
  const form = [
    question('mail', 'TEXT', { unified_key: 'EMAIL' }),
    question('terms', 'BOOLEAN', { required: true, unified_key: 'TERMS_AND_CONDITIONS' }),
    question('city', 'TEXT'),
  ];
  const answers = [
    ...answersOf({ mail: 'secret', terms: false, city: 'a', other: 'b' }),
    ...answersOf({ city: 'c' }),
  ];
  expect(validateAnswers(form, answers).map(({ message }) => message)).toEqual([
    '"The mail" (mail) needs an email address.',
    '"The terms" (terms) must be accepted to apply.',
    '"The city" (city) is answered more than once; send one answer.',
    expect.stringContaining('no question other'),
  ]);
});

describe('conditions', () => {
  const form = [
    question('abroad', 'BOOLEAN'),
    section(
      'Outer',
      section(
        'Visa',
        question('permit', 'SINGLE_SELECT', {
          options: ['yes', 'no'],
          when: ['abroad', true],
          required: true,
        }),
        question('visa', 'TEXT', { when: ['permit', 'no'], required: true }),
      ),
    ),
    question('teams', 'MULTI_SELECT', { options: ['web', 'ios', 'ops'] }),
    {
      block_type: 'INFORMATION',
      category: null,
      text: 'Show us',
      display_when: { question_id: 'teams', answer_equals: ['web', 'ios'] },
    },
  ];
  const shown = (byId) =>
    visibleBlocks(form, answersOf(byId)).map((block) => block.question_id ?? block.label ?? block.text);

  test('only visible questions are required', () => {
    expect(codes(form, { abroad: false })).toEqual([]);
    expect(codes(form, { abroad: true })).toEqual(['permit REQUIRED']);
    expect(codes(form, { abroad: true, permit: 'no' })).toEqual(['visa REQUIRED']);
  });

  test('a hidden question hides its chain, whatever it was answered', () => {
    const stale = { abroad: false, permit: 'no', visa: 'work' };
    expect(codes(form, stale)).toEqual(['permit HIDDEN', 'visa HIDDEN']);
    expect(visibleAnswers(form, answersOf(stale))).toEqual(answersOf({ abroad: false }));
  });

  test('a section shows with its content, and a multi-select meets a condition with any option', () => {
    expect(shown({ teams: ['ops'] })).toEqual(['abroad', 'teams']);
    expect(shown({ abroad: true, teams: ['ops', 'ios'] })).toEqual(['abroad', 'Outer', 'teams', 'Show us']);
  });

  test('questions that wait for each other stay hidden', () => {
    const circle = [
      question('a', 'BOOLEAN', { when: ['b', true] }),
      question('b', 'BOOLEAN', { when: ['a', true] }),
    ];
    expect(visibleBlocks(circle, answersOf({ a: true, b: true }))).toEqual([]);
  });
});
