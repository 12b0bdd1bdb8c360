import { expect, test } from '@jest/globals';
import { judge } from '../../forms/browser/verdict.js';

const filled = { name: 'email', label: 'Email', widget: 'text', value: 'ada@example.com', invalid: false };
const nothing = {
  fields: [],
  lines: [],
  needsPassword: false,
  captcha: false,
  button: undefined,
  path: '/apply',
};
const before = {
  ...nothing,
  fields: [filled],
  lines: ['Thank you for applying to Acme'],
  button: { ref: 1, role: 'submit' },
};

function statusAfter(text, now = {}, observed = {}) {
  const verdict = judge({
    pressed: 'submit',
    before,
    now: { ...nothing, lines: [text], ...now },
    statuses: [200],
    sentNothing: false,
    ...observed,
  });
  return verdict?.status ?? verdict;
}

test.each([
  ['Your application for Data Analyst has been received.', 'submitted'],
  ['Application sent! If you have not received an email, try again later.', 'submitted'],
  ['Vielen Dank für deine Bewerbung', 'submitted'],
  ['Thank you for your message. It has been sent.', 'submitted'],
  ['Thank you for applying to Acme', undefined],
  ['Once your application is submitted, we will write to you.', undefined],
  ['No application was received.', undefined],
  ['Your application was not submitted.', 'rejected'],
  ['Ihre Bewerbung konnte nicht gesendet werden.', 'rejected'],
  ["Votre candidature n'a pas pu être envoyée.", 'rejected'],
  ['No se pudo enviar tu candidatura.', 'rejected'],
  ['Thanks for your interest. This position has been filled.', 'offline'],
  ['Thank you. Something went wrong.', 'unknown'],
  ['Thank you for applying! Please confirm your email to finish.', 'unknown'],
])('"%s" means %s', (text, status) => {
  expect(statusAfter(text)).toBe(status);
});

test('the state of the form and the network count as well as the words', () => {
  expect(statusAfter('Thanks!', { fields: [filled] })).toBeUndefined();
  expect(statusAfter('Thanks!', { fields: [{ ...filled, value: '' }] })).toBe('submitted');
  expect(statusAfter('', { fields: [{ ...filled, invalid: true }] })).toBe('rejected');
  expect(statusAfter('Email is required', { fields: [filled] })).toBe('rejected');
  expect(statusAfter('', { fields: [filled], captcha: true })).toBe('captcha');
  expect(statusAfter('', { needsPassword: true })).toBe('login');
  expect(statusAfter('Kiitos', { path: '/thanks' })).toBe('submitted');
  expect(statusAfter('Application sent', {}, { statuses: [], sentNothing: true })).toBeUndefined();
  expect(statusAfter('Application sent', {}, { statuses: [undefined] })).toBe('unknown');
  expect(statusAfter('Thank you!', { button: { ref: 2, role: 'submit' } }, { pressed: 'next' })).toBe(
    'next_step',
  );
});
