import { expect, test } from '@jest/globals';
import { inferOptionKeys } from '../../../core/forms/infer-option-keys.js';
import { inferQuestionKeys } from '../../../core/forms/infer-question-keys.js';

const keysOf = (...fields) =>
  inferQuestionKeys(
    fields.map((field) => ({ type: 'TEXT', ...(typeof field === 'string' ? { label: field } : field) })),
  );

test.each([
  [
    'FIRST_NAME',
    [
      'Legal first name',
      'Vorname',
      'Prénom :',
      'Nombre de pila',
      { label: 'Voornaam', autocomplete: 'given-name' },
      { label: 'Etunimi', name: 'candidate[firstName]' },
    ],
  ],
  ['EMAIL', ['Your e-mail address', 'E-Mail-Adresse', 'Courriel', 'Correo electrónico']],
  [
    'FULL_PHONE_NUMBER',
    ['Phone (with country code)', 'Handynummer', 'Numéro de téléphone', 'Teléfono móvil'],
  ],
  ['RESIDENCE_ZIP_CODE', ['ZIP code', 'Postal', 'PLZ', 'Code postal', 'Código postal']],
  [
    'RESUME',
    [
      'Resume/CV',
      'Lebenslauf hochladen',
      'Importer un CV',
      'Adjunta tu currículum',
      'Déposez votre CV en PDF',
    ].map((label) => ({
      label,
      type: 'FILE',
    })),
  ],
])('finds %s', (key, fields) => {
  expect(fields.flatMap((field) => keysOf(field))).toEqual(fields.map(() => key));
});

test.each([
  'Preferred first name',
  'Company name',
  'City (of birth)',
  'Which country would you like to work in?',
  'Nom de votre entreprise',
  'Geburtsort',
  'Resume',
  { label: "Your manager's email", autocomplete: 'email' },
  { label: 'Phone', section: 'Emergency contact' },
  { label: 'Email', name: 'references[0][email]' },
  { label: 'How do you pronounce your name?', name: 'name' },
  { label: 'Email of a colleague', autocomplete: 'email' },
  { label: 'PLZ / Ort', autocomplete: 'postal-code' },
  { label: 'Name', name: 'survey[signature]' },
  { label: 'PayPal email', autocomplete: 'email' },
  { label: 'Cover letter', name: 'resume_2', type: 'FILE' },
  { label: 'Send me marketing, as the privacy policy describes', type: 'BOOLEAN' },
  { label: 'Guests', type: 'SINGLE_SELECT', optionLabels: ['+1', '+2'] },
])('gives no key to %j', (field) => {
  expect(keysOf(field)).toEqual([null]);
});

test('reads a label by its neighbours', () => {
  expect(keysOf('Nom')).toEqual(['FULL_NAME']);
  expect(keysOf('Prénom', 'Nom')).toEqual(['FIRST_NAME', 'LAST_NAME']);
  expect(keysOf('Nombre', 'Apellidos')).toEqual(['FIRST_NAME', 'LAST_NAME']);
  expect(keysOf('Name', 'Last')).toEqual(['FIRST_NAME', 'LAST_NAME']);
  expect(keysOf('Country code', 'Phone')).toEqual(['PHONE_COUNTRY_CODE', 'PHONE_NATIONAL_NUMBER']);
  expect(keysOf('Straße', 'Hausnummer')).toEqual(['RESIDENCE_STREET_NAME', 'RESIDENCE_HOUSE_NUMBER']);
  expect(keysOf('Email', 'Email')).toEqual(['EMAIL', null]);
});

test('a job title above the form is not another person', () => {
  const fields = ['Name', 'Email', 'Phone'].map((label) => ({ label, section: 'Product Manager' }));
  expect(keysOf(...fields)).toEqual(['FULL_NAME', 'EMAIL', 'FULL_PHONE_NUMBER']);
});

test('keys options by their question', () => {
  const keys = (unified_key, labels) => inferOptionKeys({ label: '', unified_key }, labels);
  expect(keys('GENDER', ['Männlich', 'Femme', 'No binario', 'Prefer not to say', 'Other'])).toEqual([
    'MALE',
    'FEMALE',
    'NON_BINARY',
    'NOT_SPECIFIED',
    null,
  ]);
  expect(keys('RESIDENCE_COUNTRY', ['Deutschland', 'Espagne', 'USA', 'Atlantis'])).toEqual([
    'DE',
    'ES',
    'US',
    null,
  ]);
  expect(keys(null, ['Alabama', 'Georgia', 'Ohio'])).toEqual([null, null, null]);
});

test.each([
  ['Date of birth (dd.mm.yyyy)', 'BIRTH_DATE'],
  ['City (of birth)', null],
  ['Street, house no.', 'RESIDENCE_LINE_1'],
  ['Verify email', 'EMAIL'],
  ['Phone 1', 'FULL_PHONE_NUMBER'],
  ['Phone 2', null],
  ['When is your earliest starting date?', 'EXPECTED_START_DATE'],
])('"%s" has the key %s', (label, key) => {
  expect(keysOf(label)).toEqual([key]);
});
