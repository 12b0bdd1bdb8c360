/** Settles the keys that depend on a form's other fields. */
import type { FieldClues } from './field-clues.js';
import * as words from './key-vocabulary.js';
import { essence } from './key-vocabulary.js';
import type { QuestionKey } from './model.js';
import { mentioning } from './vocabulary.js';
import { fold } from './words.js';

type Fields = readonly FieldClues[];
type Keys = (QuestionKey | undefined)[];

const DENIES = mentioning('denies');
/** `+33`, with or without its country. */
const DIALLING_CODE = /^[^\d+]{0,40}\+\d{1,4}[^\d+]{0,40}$/;

const isAddress = (key?: QuestionKey): boolean => key?.startsWith('RESIDENCE_') ?? false;
const isAboutOthers = ({ label, section = '' }: FieldClues): boolean =>
  words.NOT_THE_CANDIDATE.test(fold(`${section} ${label}`));

/** Form builders split "Name" into two boxes, captioned "First" and "Last". */
function findHalvesOfName(fields: Fields, keys: Keys): void {
  const labels = fields.map((field) => fold(field.label));
  const last = labels.indexOf('last');
  const first = labels.findLastIndex(
    (label, at) => at < last && at >= last - 2 && /^(first|name)$/.test(label),
  );
  if (first >= 0 && !words.NOT_THE_CANDIDATE.test(fold(fields[last]?.section ?? ''))) {
    [keys[first], keys[last]] = ['FIRST_NAME', 'LAST_NAME'];
  }
}

function findHouseNumber(fields: Fields, keys: Keys): void {
  for (const [at, { label, type }] of fields.entries()) {
    const isByStreet = keys[at - 1] === 'RESIDENCE_STREET_NAME' || keys[at + 1] === 'RESIDENCE_STREET_NAME';
    if (isByStreet && words.NUMBER.test(fold(label)) && type !== 'FILE') keys[at] = 'RESIDENCE_HOUSE_NUMBER';
  }
}

/** Straight after a postcode, a bare `Lieu` is its town. */
function findTown(fields: Fields, keys: Keys): void {
  const at = keys.indexOf('RESIDENCE_ZIP_CODE') + 1;
  const isPlace = at > 0 && fields[at]?.type === 'TEXT' && words.PLACE.test(essence(fields[at].label));
  if (isPlace && !keys.includes('RESIDENCE_CITY')) keys[at] ??= 'RESIDENCE_CITY';
}

/** A picker before a phone box holds the dialling code, whichever of the two the page labels. */
function findDiallingCode(fields: Fields, keys: Keys): void {
  for (const [at, picker] of fields.entries()) {
    const box = fields[at + 1];
    if (box?.type !== 'TEXT' || isAboutOthers(box) || isAboutOthers(picker)) continue;
    const sharesLabel = fold(box.label) === fold(picker.label);
    const isPhone =
      keys[at + 1] === 'FULL_PHONE_NUMBER' ||
      (!keys[at + 1] && (sharesLabel || words.NUMBER.test(fold(box.label))) && box.inputType === 'tel');
    const showsCode = [picker.value, picker.placeholder].some((text) => DIALLING_CODE.test(text ?? ''));
    // A phone box of its own may start out as "+33" too.
    const isWholeNumber = picker.type === 'TEXT' && keys[at] === 'FULL_PHONE_NUMBER' && !sharesLabel;
    const listsCountries = sharesLabel && (picker.optionLabels?.length ?? 0) > 20;
    const isPicker =
      keys[at] === 'PHONE_COUNTRY_CODE' ||
      (['TEXT', 'SINGLE_SELECT'].includes(picker.type) && !isWholeNumber && (showsCode || listsCountries));
    if (isPhone && isPicker) [keys[at], keys[at + 1]] = ['PHONE_COUNTRY_CODE', 'FULL_PHONE_NUMBER'];
  }
}

/** Where no upload asks for the résumé alone, it goes with the other documents. */
function findResume(fields: Fields, keys: Keys): void {
  if (keys.includes('RESUME')) return;
  const uploads = fields.filter(({ type }) => type === 'FILE');
  const namesIt = (text = ''): boolean => words.RESUME.test(fold(text)) && !DENIES.test(fold(text));
  const isGeneral = ({ label }: FieldClues): boolean => words.ATTACHMENTS.test(essence(label));
  const upload =
    uploads.find(({ label }) => words.DOSSIER.test(essence(label))) ??
    uploads.find((field) => namesIt(field.label) && !isAboutOthers(field)) ??
    uploads.find((field) => isGeneral(field) && (uploads.length === 1 || namesIt(field.description)));
  if (upload) keys[fields.indexOf(upload)] = 'RESUME';
}

/** For a label in a language that we do not read. */
function findEmail(fields: Fields, keys: Keys): void {
  const [box, ...others] = fields.filter(({ inputType }) => inputType === 'email');
  if (!box || others.length > 0 || keys.includes('EMAIL') || isAboutOthers(box)) return;
  if (!words.QUALIFIED.test(fold(box.label))) keys[fields.indexOf(box)] ??= 'EMAIL';
}

/** A start with an end after it is that of an earlier job or a course. */
function dropPastStarts(fields: Fields, keys: Keys): void {
  for (const [at, { label }] of fields.entries()) {
    const ends = fields.slice(at + 1, at + 3).some((next) => words.END.test(essence(next.label)));
    if (ends && words.BARE_START.test(essence(label))) keys[at] = undefined;
  }
}

/** A later section that asks for an address again, or for one straight after a firm, means another's. */
function dropOthersAddresses(fields: Fields, keys: Keys): void {
  const isStreet = (key?: QuestionKey): boolean => /FULL_STRING|LINE_1|STREET/.test(key ?? '');
  const own = fields[keys.indexOf('EMAIL')]?.section;
  const given: Keys = [];
  for (const section of new Set(fields.map((field) => field.section))) {
    const members = [...fields.entries()].filter(
      ([at, field]) => field.section === section && isAddress(keys[at]),
    );
    const postal = members.filter(([, { label }]) => !words.WHEREABOUTS.test(essence(label)));
    const repeats = members.some(([at]) =>
      given.some((key) => key === keys[at] || (isStreet(key) && isStreet(keys[at]))),
    );
    const before = postal[0] && fields[postal[0][0] - 1];
    const followsFirm =
      section !== own && before?.section === section && words.ORGANISATION.test(essence(before?.label ?? ''));
    if (repeats || followsFirm) for (const [at] of members) keys[at] = undefined;
    else given.push(...postal.map(([at]) => keys[at]));
  }
}

/** Some labels mean a whole alone and a part beside the other parts. */
function keyAmong(key: QuestionKey, field: FieldClues, others: Keys): QuestionKey | null {
  const label = essence(field.label);
  const has = (other: QuestionKey): boolean => others.includes(other);
  switch (key) {
    case 'FULL_NAME':
      if (has('FIRST_NAME') === has('LAST_NAME')) {
        return has('FIRST_NAME') && words.NAME_OR_LAST_NAME.test(label) ? null : key;
      }
      if (has('FIRST_NAME')) return words.NAME_OR_LAST_NAME.test(label) ? 'LAST_NAME' : key;
      return words.NAME_OR_FIRST_NAME.test(label) ? 'FIRST_NAME' : key;
    case 'FULL_PHONE_NUMBER':
      return has('PHONE_COUNTRY_CODE') ? 'PHONE_NATIONAL_NUMBER' : key;
    case 'RESIDENCE_FULL_STRING':
      if (!has('RESIDENCE_CITY') && !has('RESIDENCE_ZIP_CODE')) return key;
      if (!words.WHEREABOUTS.test(label)) return 'RESIDENCE_LINE_1';
      return has('RESIDENCE_CITY') ? null : 'RESIDENCE_CITY';
    case 'RESIDENCE_STREET_NAME':
      return has('RESIDENCE_HOUSE_NUMBER') ? key : 'RESIDENCE_LINE_1';
    default:
      return key;
  }
}

const RULES = [
  findHalvesOfName,
  findHouseNumber,
  findTown,
  findDiallingCode,
  findResume,
  findEmail,
  dropPastStarts,
  dropOthersAddresses,
];

/** `alone` has the key that each field would have by itself. */
export function keysAmongNeighbours(fields: Fields, alone: Keys): (QuestionKey | null)[] {
  const keys = [...alone];
  for (const rule of RULES) rule(fields, keys);
  const labels = fields.map((field) => fold(field.label));
  return fields.map((field, index) => {
    const key = keys[index];
    // A second `Email` is somebody else's, under a heading that we did not understand.
    const repeated = labels.some((label, at) => at < index && label === labels[index] && keys[at] === key);
    return key && !repeated ? keyAmong(key, field, keys) : null;
  });
}
