/** Unified keys for a form's fields. Users fill keyed questions unseen, so a wrong key is worse than none. */
import type { FieldClues } from './field-clues.js';
import { consentKey } from './infer-consent-key.js';
import { keysAmongNeighbours } from './infer-neighbour-keys.js';
import { inferOptionKeys } from './infer-option-keys.js';
import { changesQuestion, keyFromWording, keysNamedIn } from './infer-wording-key.js';
import * as words from './key-vocabulary.js';
import { essence, keyCalled, without } from './key-vocabulary.js';
import type { QuestionKey, QuestionType } from './model.js';
import { fold, foldIdentifier } from './words.js';

const SELECTS: QuestionType[] = ['SINGLE_SELECT', 'MULTI_SELECT'];

/** The types that a key's value can answer. Any other key needs `TEXT`. */
const TYPES: Partial<Record<QuestionKey, QuestionType[]>> = {
  RESUME: ['FILE'],
  BIRTH_DATE: ['DATE', 'TEXT'],
  EXPECTED_START_DATE: ['DATE', 'TEXT'],
  GENDER: [...SELECTS, 'TEXT'],
  PHONE_NUMBER_TYPE: [...SELECTS, 'TEXT'],
  RESIDENCE_TYPE: SELECTS,
  PHONE_COUNTRY_CODE: ['SINGLE_SELECT', 'TEXT'],
  RESIDENCE_COUNTRY: ['SINGLE_SELECT', 'TEXT'],
  RESIDENCE_STATE: ['SINGLE_SELECT', 'TEXT'],
  RESIDENCE_ZIP_CODE: ['TEXT', 'NUMBER'],
  RESIDENCE_HOUSE_NUMBER: ['TEXT', 'NUMBER'],
};

export const fitsType = (key: QuestionKey, type: QuestionType): boolean =>
  (TYPES[key] ?? ['TEXT']).includes(type);

const partsOf = (label: string): string[] => label.split(/ [/|] /).map(essence);
const keysOfParts = (label: string): (QuestionKey | undefined)[] => partsOf(label).map(keyCalled);

/** An upload takes the résumé if that is one of the things that it asks for. */
function asksForResume(label: string): boolean {
  if (partsOf(label).some((part) => keyCalled(without(part, words.FILE_FORMATS)) === 'RESUME')) return true;
  return words.RESUME.test(essence(label)) && !words.QUALIFIED.test(fold(label));
}

function keyFromLabel({ label, type }: FieldClues): QuestionKey | undefined {
  const withAsides = keyCalled(fold(label)) ?? keyCalled(without(fold(label), words.FILLER));
  // `Street, No.` is not `Street no.`
  if (withAsides === 'RESIDENCE_HOUSE_NUMBER' && /street ?[,/&+]/i.test(label)) return 'RESIDENCE_LINE_1';
  if (withAsides) return withAsides;
  if (type === 'FILE' && asksForResume(label)) return 'RESUME';
  // An aside may be a hint, `Phone (with country code)`, or change the question, `City (of birth)`.
  const aside = fold(label.match(/\(.*?\)/g)?.join(' ') ?? '');
  const isPhone = keyCalled(essence(label)) === 'FULL_PHONE_NUMBER';
  if (changesQuestion(isPhone ? aside.replace('preferred', '') : aside)) return undefined;
  // `Address (street and number)`.
  const part = keyCalled(essence(label)) === 'RESIDENCE_FULL_STRING' ? keyCalled(aside) : undefined;
  if (part?.startsWith('RESIDENCE_')) return part;
  const [key, ...inOtherLanguages] = keysOfParts(label);
  if (key && inOtherLanguages.every((other) => other === key)) return key;
  return type === 'FILE' ? undefined : keyFromWording(label);
}

function keyFromOptions({ label, optionLabels = [] }: FieldClues): QuestionKey | undefined {
  const withCodes = optionLabels.filter((option) =>
    /\+\d{1,4}\)?$|^\P{L}*\+\d{1,4}\)? [-(]? ?\p{Lu}|\(00\d{1,3}\)$/u.test(option),
  );
  if (withCodes.length > optionLabels.length / 2 && withCodes.some((option) => /(\+|00)\d\d/.test(option)))
    return 'PHONE_COUNTRY_CODE';
  // A longer question may be about other people's gender.
  const mayAskGender = fold(label).split(' ').length <= 3 || keysNamedIn(label).includes('GENDER');
  if (!mayAskGender || optionLabels.length > 12 || words.QUALIFIED.test(fold(label))) return undefined;
  const genders = inferOptionKeys({ label, unified_key: 'GENDER' }, optionLabels);
  return genders.includes('MALE') && genders.includes('FEMALE') ? 'GENDER' : undefined;
}

/** For a label that we cannot read, such as one in another language. */
function keyFromMarkup({ label, name = '', autocomplete = '' }: FieldClues): QuestionKey | undefined {
  if (words.QUALIFIED.test(fold(label))) return undefined;
  // We can read `PayPal email`, and it says more than `Email`.
  if (/\be ?mail\b/.test(essence(label))) return undefined;
  // `PLZ / Ort` asks for two things in one field.
  if (new Set(keysOfParts(label).filter(Boolean)).size > 1) return undefined;
  const declared = words.AUTOCOMPLETE.get(autocomplete.toLowerCase().trim().split(/\s+/).at(-1) ?? '');
  if (declared) return declared;
  const key = keyCalled(without(foldIdentifier(name), words.IDENTIFIER_FILLER));
  // Fields named `name`, `location` or `country` hold all sorts of things, and so do long questions.
  const vague = key === 'FULL_NAME' || key?.startsWith('RESIDENCE_');
  return label === '' || (!vague && essence(label).split(' ').length <= 4) ? key : undefined;
}

/** Whether the field's label, name or heading says that it is about somebody or something else. */
export function isAboutOthers(field: FieldClues, key: QuestionKey): boolean {
  const { label, name = '', autocomplete = '', section = '' } = field;
  // In the markup, `partner` is as often the CRM's word for any person.
  const context = [fold(label), foldIdentifier(name).replace(/^partner /, ''), fold(autocomplete)];
  // `Apply for Product Manager` does not introduce a manager's details.
  if (!words.APPLYING.test(fold(section))) context.push(fold(section));
  // An organisation has neither, so its mention, as in `An equal opportunity employer`, changes nothing.
  const others = key === 'GENDER' || key === 'BIRTH_DATE' ? words.OTHER_PERSON : words.NOT_THE_CANDIDATE;
  return context.some((text) => others.test(text));
}

function keyAlone(field: FieldClues): QuestionKey | undefined {
  const { label, type, name = '', section = '', optionLabels = [] } = field;
  if (type === 'BOOLEAN') return consentKey(label, section);
  // A list of one option is a box to tick.
  if (type.endsWith('_SELECT') && optionLabels.length === 1)
    return consentKey(`${label} ${optionLabels[0]}`, section);
  // A name that signs a statement is not one to fill in unseen.
  if (/\bsignature\b/.test(foldIdentifier(name))) return undefined;

  let key = keyFromOptions(field) ?? keyFromLabel(field) ?? keyFromMarkup(field);
  if (key === 'RESIDENCE_COUNTRY' && keyCalled(fold(section)) === 'FULL_PHONE_NUMBER')
    key = 'PHONE_COUNTRY_CODE';
  // As text, `Availability` may as well ask for hours or weekdays.
  if (
    partsOf(label).every((part) => words.BARE_START.test(part)) &&
    (type === 'DATE' || /dat[aeu]|fecha/.test(fold(label)))
  )
    key ??= 'EXPECTED_START_DATE';
  return key && fitsType(key, type) && !isAboutOthers(field, key) ? key : undefined;
}

/** A key or null for each field, in order. Pass a whole form: `Nom` beside `Prénom` is a last name. */
export function inferQuestionKeys(fields: readonly FieldClues[]): (QuestionKey | null)[] {
  // A heading over the whole form or over the résumé may be a job title, such as `Product Manager`.
  const resume = fields.find((field) => keyAlone({ ...field, section: '' }) === 'RESUME');
  const isOwn = (section?: string): boolean =>
    section === resume?.section || (fields.length > 2 && fields.every((field) => field.section === section));
  const keys = fields.map((field) => keyAlone(isOwn(field.section) ? { ...field, section: '' } : field));
  return keysAmongNeighbours(fields, keys);
}

/** Whether a field belongs to an equal-opportunity survey. */
export function inferCategory({ label = '', name = '', section = '' }: Partial<FieldClues>): 'EEO' | null {
  const texts = [fold(label), foldIdentifier(name), fold(section)];
  return texts.some((text) => words.EQUAL_OPPORTUNITY.test(text)) ? 'EEO' : null;
}
