import { describe, expect, test } from '@jest/globals';
import { inferQuestionKeys } from '../../../core/forms/infer-question-keys.js';

const keysOf = (...fields) =>
  inferQuestionKeys(
    fields.map((field) => ({ type: 'TEXT', ...(typeof field === 'string' ? { label: field } : field) })),
  );
const keyed = (labels, type) => labels.map((label) => [label, keysOf({ label, type })[0]]);
const all = (labels, key) => labels.map((label) => [label, key]);

test.each(
  Object.entries({
    BIRTH_DATE: [
      'Birth date, exactly as on your passport',
      'Could you share your date of birth?',
      'An welchem Tag wurden Sie geboren?',
      'Pouvez-vous préciser votre date de naissance ?',
      '¿Cuándo naciste?',
      'Scrivi qui la tua data di nascita',
      'Vul hier je geboortedatum in',
      'Quando você nasceu?',
      'Podaj swoją datę urodzenia',
    ],
    RESIDENCE_CITY: [
      'Village or town',
      'Dorp of stad',
      'Which city are you living in right now?',
      'In welcher Gemeinde wohnst du?',
      'Commune où vous habitez',
      '¿En qué localidad resides?',
      'In che comune abiti?',
      'In welk dorp woon je?',
      'Cidade onde você mora',
      'W jakiej miejscowości mieszkasz?',
    ],
    EXPECTED_START_DATE: [
      'Start date',
      'How soon could you join the team?',
      'What would be your ideal starting date?',
      'Zu welchem Termin könntest du bei uns einsteigen?',
      'Nächstmöglicher Eintritt',
      'À quelle date pourriez-vous nous rejoindre ?',
      '¿A partir de qué fecha podrías incorporarte?',
      'Da che data potresti iniziare?',
      'Per wanneer zou je aan de slag kunnen?',
      'Qual a sua disponibilidade para início?',
      'Kiedy mógłbyś rozpocząć?',
    ],
    FULL_PHONE_NUMBER: [
      'Phone/Mobile',
      'Phone number, including country code',
      'On which number can we reach you?',
      'Unter welcher Nummer können wir dich erreichen?',
      'N° de téléphone',
      'Op welk nummer kunnen we je bereiken?',
    ],
    EMAIL: [
      'E-Mail wiederholen',
      "What's the best email to reach you at?",
      'Email - we never share it',
      'Conferma e-mail',
    ],
    FULL_NAME: ['Name as it appears on your passport', 'Full name (as in passport)', 'Wie heißt du?'],
  }),
)('a sentence asks for %s', (key, labels) => {
  expect(keyed(labels, 'TEXT')).toEqual(all(labels, key));
});

test('a sentence that asks for something else, or for more, has no key', () => {
  const labels = [
    'Place and date of birth',
    "Your child's date of birth",
    'Date of birth of the account holder',
    'Geburtsdatum des Kindes',
    'Date et lieu de naissance',
    'Luogo e data di nascita',
    'Which city would you like to work in?',
    'What do you like about the city where you live?',
    'How far is the town where you live from our depot?',
    'Why did you choose the city you live in?',
    'City, State',
    'Login name',
    'City of birth',
    'Country of issue',
    'Email of applicant’s lawyer',
    'Country (passport)',
    'City/Country',
    'Email or phone',
    'Name or number',
    'Your email and phone number',
    'Your phone number at work',
    'Address, if different',
    'When did you start your last job?',
    'When did you start programming?',
    'When could you join an interview?',
    'Salary expectations and earliest start date',
    'Gehaltsvorstellung und frühester Eintritt',
    'Availability',
    'What is your email marketing budget?',
    'Name: a project that you are proud of',
    'Country, where you studied',
  ];
  expect(keyed(labels, 'TEXT')).toEqual(all(labels, null));
});

describe('a box to tick', () => {
  test.each([
    [
      'APPLICANT_POOL_CONSENT',
      [
        'You may keep my CV and get in touch if something suitable turns up',
        'Bewahrt meine Unterlagen auf und meldet euch, wenn eine Stelle frei wird',
        'Retain my application and contact me when a vacancy arises',
        'Meine Unterlagen dürfen für passende Stellen gespeichert werden.',
        'Gardez mon dossier et écrivez-moi si un poste se libère',
        'Conservad mi CV por si surge una vacante',
        'Conservate il mio CV per posizioni simili',
        'Bewaar mijn gegevens voor passende vacatures',
        'Autorizo manter o meu currículo no banco de talentos',
        'Zachowajcie moje CV na potrzeby podobnych ofert',
        'Add me to the talent pool. This does not affect my application.',
      ],
    ],
    [
      'TERMS_AND_CONDITIONS',
      [
        'I accept the privacy policy. Without this consent we cannot go on.',
        'We will not sell anything about you. I accept the terms of use.',
        'I accept the privacy policy and know that my details will not be passed on',
        "J'accepte la politique de confidentialité. Mes données ne seront pas vendues.",
        'Acepto la política de privacidad. Mis datos no se cederán a terceros.',
        "Accetto l'informativa. I dati non saranno ceduti a terzi.",
        'Ik accepteer de privacyverklaring. Mijn gegevens worden niet verkocht.',
        'Aceito a política de privacidade. Os dados não serão vendidos.',
        'Akceptuję regulamin. Dane nie będą nikomu sprzedawane.',
      ],
    ],
    [
      null,
      [
        'I do not accept the privacy policy',
        'I have read the privacy policy. I do not agree with it.',
        'No, thanks. Future roles are of little interest.',
        "I accept the privacy policy, but don't keep me for future roles",
        'Tick to opt out of the talent pool',
        'Ich akzeptiere die Datenschutzerklärung nicht',
        'Dass meine Daten für künftige Stellen gespeichert werden, möchte ich auf keinen Fall',
        'Non accetto la privacy',
        'Je ne souhaite pas que mon dossier rejoigne le vivier',
        'Delete my application instead of keeping it for future roles',
        'Contact me about this position',
        'I have applied for other positions here',
        'Send me job alerts for similar roles',
      ],
    ],
  ])('has the key %s', (key, labels) => {
    expect(keyed(labels, 'BOOLEAN')).toEqual(all(labels, key));
  });

  test('that only agrees takes its subject from its heading', () => {
    const under = (section) => keysOf({ label: 'I agree', type: 'BOOLEAN', section }, 'Email');
    expect([under('Privacy policy')[0], under('Night work')[0]]).toEqual(['TERMS_AND_CONDITIONS', null]);
  });
});

test('a start date before an end date is a past one', () => {
  expect(keysOf('Startdatum', 'Enddatum')).toEqual([null, null]);
});

test("an address straight after a firm is the firm's", () => {
  const stay = ['Firm', 'Address', 'City'].map((label) => ({ label, section: 'Until now' }));
  expect(keysOf('Name', 'Email', ...stay)).toEqual(['FULL_NAME', 'EMAIL', null, null, null]);
  expect(keysOf('Email', 'Company', 'Address')).toEqual(['EMAIL', null, 'RESIDENCE_FULL_STRING']);
});

test('options tell a gender from a salutation', () => {
  const list = (label, ...optionLabels) => keysOf({ label, type: 'SINGLE_SELECT', optionLabels })[0];
  expect(list('I identify as', 'Woman', 'Man', 'Another')).toBe('GENDER');
  expect(list('Anrede', 'Frau', 'Herr')).toBeNull();
  expect(list('Which patients would you rather care for?', 'Female', 'Male', 'Either')).toBeNull();
  expect(list('Preferred interviewer', 'Woman', 'Man')).toBeNull();
});

test('the résumé goes with other documents only if no upload asks for it alone', () => {
  const uploads = (...labels) => keysOf(...labels.map((label) => ({ label, type: 'FILE' })));
  expect(uploads('CV, cover letter and certificates')).toEqual(['RESUME']);
  expect(uploads('Documents', 'CV')).toEqual([null, 'RESUME']);
  expect(uploads('Cover letter (not your CV)')).toEqual([null]);
});
