/** Unified keys for a form's fields. Users fill keyed questions unseen, so a wrong key is worse than none. */
import * as words from './key-vocabulary.js';
import type { QuestionKey, QuestionType } from './model.js';
import { fold, foldIdentifier } from './words.js';

export interface FieldClues {
  label: string;
  type: QuestionType;
  /** The field's name or id in the markup or API. */
  name?: string;
  autocomplete?: string;
  section?: string;
  optionLabels?: readonly string[];
}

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

const without = (text: string, filler: RegExp): string => text.replace(filler, '').replace(/ +/g, ' ').trim();
const essence = (label: string): string => without(fold(label.replace(/\(.*?\)/g, '')), words.FILLER);
const keyCalled = (text: string): QuestionKey | undefined =>
  words.LABELS.find(([, pattern]) => pattern.test(text))?.[0];

function consentKey(label: string): QuestionKey | undefined {
  const spoken = words.CONSENTS.filter(({ pool, terms }) => pool.test(label) || terms.test(label));
  if (words.MARKETING.test(label) || spoken.some(({ denies }) => denies.test(label))) return undefined;
  if (spoken.some(({ pool }) => pool.test(label))) return 'APPLICANT_POOL_CONSENT';
  return spoken.length > 0 ? 'TERMS_AND_CONDITIONS' : undefined;
}

const partsOf = (label: string): string[] => label.split(/ [/|] /).map(essence);
const keysOfParts = (label: string): (QuestionKey | undefined)[] => partsOf(label).map(keyCalled);

/** An upload takes the résumé if that is one of the things that it asks for. */
function asksForResume(label: string): boolean {
  if (partsOf(label).some((part) => keyCalled(without(part, words.FILE_FORMATS)) === 'RESUME')) return true;
  return words.RESUME.test(essence(label)) && !words.QUALIFIED.test(fold(label));
}

function keyFromLabel({ label, type }: FieldClues): QuestionKey | undefined {
  const withAsides = keyCalled(fold(label)) ?? keyCalled(without(fold(label), words.FILLER));
  if (withAsides) return withAsides;
  if (type === 'FILE' && asksForResume(label)) return 'RESUME';
  // An aside may be a hint, `Phone (with country code)`, or change the question, `City (of birth)`.
  if (words.QUALIFIED.test(fold(label.match(/\(.*?\)/g)?.join(' ') ?? ''))) return undefined;
  const [key, ...inOtherLanguages] = keysOfParts(label);
  return inOtherLanguages.every((other) => other === key) ? key : undefined;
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

function keyAlone(field: FieldClues): QuestionKey | undefined {
  const { label, type, name = '', autocomplete = '', section = '', optionLabels = [] } = field;
  if (type === 'BOOLEAN') return consentKey(fold(label));
  // A list of one option is a box to tick.
  if (type.endsWith('_SELECT') && optionLabels.length === 1)
    return consentKey(fold(`${label} ${optionLabels[0]}`));
  // A name that signs a statement is not one to fill in unseen.
  if (/\bsignature\b/.test(foldIdentifier(name))) return undefined;
  // In the markup, `partner` is as often the CRM's word for any person.
  const context = [fold(label), foldIdentifier(name).replace(/^partner /, ''), fold(autocomplete)];
  // `Apply for Product Manager` does not introduce a manager's details.
  if (!words.APPLYING.test(fold(section))) context.push(fold(section));
  if (context.some((text) => words.NOT_THE_CANDIDATE.test(text))) return undefined;

  let key = keyFromLabel(field) ?? keyFromMarkup(field);
  const withCodes = optionLabels.filter((option) => /\+\d{1,4}\)?$|^\+\d{1,4} \(?\p{Lu}/u.test(option));
  const diallingCodes =
    withCodes.length > optionLabels.length / 2 && withCodes.some((option) => /\+\d\d/.test(option));
  if (diallingCodes || (key === 'RESIDENCE_COUNTRY' && /^(tele)?phone$/.test(fold(section)))) {
    key = 'PHONE_COUNTRY_CODE';
  }
  return key && (TYPES[key] ?? ['TEXT']).includes(type) ? key : undefined;
}

/** Some labels mean a whole alone and a part beside the other parts. */
function keyAmong(
  key: QuestionKey,
  field: FieldClues,
  others: Set<QuestionKey | undefined>,
): QuestionKey | null {
  const label = essence(field.label);
  switch (key) {
    case 'FULL_NAME':
      if (others.has('FIRST_NAME') === others.has('LAST_NAME')) {
        return others.has('FIRST_NAME') && words.NAME_OR_LAST_NAME.test(label) ? null : key;
      }
      if (others.has('FIRST_NAME')) return words.NAME_OR_LAST_NAME.test(label) ? 'LAST_NAME' : key;
      return words.NAME_OR_FIRST_NAME.test(label) ? 'FIRST_NAME' : key;
    case 'FULL_PHONE_NUMBER':
      return others.has('PHONE_COUNTRY_CODE') ? 'PHONE_NATIONAL_NUMBER' : key;
    case 'RESIDENCE_FULL_STRING':
      if (!others.has('RESIDENCE_CITY') && !others.has('RESIDENCE_ZIP_CODE')) return key;
      return /^(location|where )/.test(label) ? null : 'RESIDENCE_LINE_1';
    case 'RESIDENCE_STREET_NAME':
      return others.has('RESIDENCE_HOUSE_NUMBER') ? key : 'RESIDENCE_LINE_1';
    default:
      return key;
  }
}

/** A key or null for each field, in order. Pass a whole form: `Nom` beside `Prénom` is a last name. */
export function inferQuestionKeys(fields: readonly FieldClues[]): (QuestionKey | null)[] {
  // A heading over the whole form or over the résumé may be a job title, such as `Product Manager`.
  const resume = fields.find((field) => keyAlone({ ...field, section: '' }) === 'RESUME');
  const isOwn = (section?: string): boolean =>
    section === resume?.section || (fields.length > 2 && fields.every((field) => field.section === section));
  const keys = fields.map((field) => keyAlone(isOwn(field.section) ? { ...field, section: '' } : field));
  const labels = fields.map((field) => fold(field.label));
  // Form builders split "Name" into two boxes, captioned "First" and "Last".
  const last = labels.indexOf('last');
  const first = labels.findLastIndex(
    (label, at) => at < last && at >= last - 2 && /^(first|name)$/.test(label),
  );
  if (first >= 0 && !words.NOT_THE_CANDIDATE.test(fold(fields[last]?.section ?? ''))) {
    [keys[first], keys[last]] = ['FIRST_NAME', 'LAST_NAME'];
  }
  for (const [at, { label, type }] of fields.entries()) {
    const isByStreet = keys[at - 1] === 'RESIDENCE_STREET_NAME' || keys[at + 1] === 'RESIDENCE_STREET_NAME';
    if (isByStreet && words.NUMBER.test(fold(label)) && type !== 'FILE') keys[at] = 'RESIDENCE_HOUSE_NUMBER';
    if (type === 'FILE' && !keys.includes('RESUME') && words.DOSSIER.test(essence(label)))
      keys[at] = 'RESUME';
  }
  const present = new Set(keys);
  return fields.map((field, index) => {
    const key = keys[index];
    // A second `Email` is somebody else's, under a heading that we did not understand.
    const repeated = labels.some((label, at) => at < index && label === labels[index] && keys[at] === key);
    return key && !repeated ? keyAmong(key, field, present) : null;
  });
}

/** Whether a field belongs to an equal-opportunity survey. */
export function inferCategory({ label = '', name = '', section = '' }: Partial<FieldClues>): 'EEO' | null {
  const texts = [fold(label), foldIdentifier(name), fold(section)];
  return texts.some((text) => words.EQUAL_OPPORTUNITY.test(text)) ? 'EEO' : null;
}
