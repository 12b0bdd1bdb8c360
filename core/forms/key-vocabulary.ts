/** The patterns that give a field its unified key. They match folded text. */
import { questionKeySchema, type QuestionKey } from './model.js';
import { being, LANGUAGES, mentioning, wordsFor } from './vocabulary.js';
import { exactly, fold, mentions } from './words.js';

const LABELS = questionKeySchema.options.flatMap((key): [QuestionKey, RegExp][] => {
  const labels = LANGUAGES.flatMap(({ keys }) => keys[key] ?? []);
  return labels.length > 0 ? [[key, exactly(...labels)]] : [];
});

export const keyCalled = (text: string): QuestionKey | undefined =>
  LABELS.find(([, pattern]) => pattern.test(text))?.[0];

export const FILLER = new RegExp(mentioning('filler'), 'g');
export const OTHER_PERSON = mentioning('otherPerson');
export const ORGANISATION = mentioning('organisation');
export const NOT_THE_CANDIDATE = mentions(wordsFor('otherPerson'), wordsFor('organisation'));
export const QUALIFIED = mentioning('qualified');
export const NAME_OR_LAST_NAME = being('nameOrLastName');
export const NAME_OR_FIRST_NAME = being('nameOrFirstName');
export const NUMBER = being('number');
export const RESUME = mentioning('resume');
export const DOSSIER = being('dossier');
export const APPLYING = mentioning('applying');
export const ATTACHMENTS = being('attachments');
export const WHEREABOUTS = mentioning('whereabouts');
export const PLACE = being('whereabouts');
export const BARE_START = being('bareStart');
export const END = being('end');

export const without = (text: string, filler: RegExp): string =>
  text.replace(filler, '').replace(/ +/g, ' ').trim();

/** A label without its asides and its filler. */
export const essence = (label: string): string => without(fold(label.replace(/\(.*?\)/g, '')), FILLER);

/** From here on, the label of an upload only says which files it takes. */
export const FILE_FORMATS = new RegExp(`\\b((${wordsFor('formatsLead')}) )*(pdf|docx?|word|max)\\b.*`);

/** Words of an identifier that say whose form it is, not what the field holds. */
export const IDENTIFIER_FILLER =
  /\b(job|application|applicant|candidate|user|form|fields?|systemfield|input|txt|data|attributes|bewerber|file)\b/g;

export const AUTOCOMPLETE = new Map<string, QuestionKey>([
  ['given-name', 'FIRST_NAME'],
  ['family-name', 'LAST_NAME'],
  ['name', 'FULL_NAME'],
  ['email', 'EMAIL'],
  ['sex', 'GENDER'],
  ['bday', 'BIRTH_DATE'],
  ['tel', 'FULL_PHONE_NUMBER'],
  ['tel-country-code', 'PHONE_COUNTRY_CODE'],
  ['tel-national', 'PHONE_NATIONAL_NUMBER'],
  ['tel-extension', 'PHONE_EXTENSION'],
  ['street-address', 'RESIDENCE_LINE_1'],
  ['address-line1', 'RESIDENCE_LINE_1'],
  ['address-line2', 'RESIDENCE_LINE_2'],
  ['address-level1', 'RESIDENCE_STATE'],
  ['address-level2', 'RESIDENCE_CITY'],
  ['postal-code', 'RESIDENCE_ZIP_CODE'],
  ['country', 'RESIDENCE_COUNTRY'],
  ['country-name', 'RESIDENCE_COUNTRY'],
]);

export const EQUAL_OPPORTUNITY = mentions(
  'eeoc?|equal (employment )?opportunity|self identif\\w+|demographic\\w*|race|racial|ethnic\\w*|hispanic|veteran|disability status|sexual orientation|transgender',
);
