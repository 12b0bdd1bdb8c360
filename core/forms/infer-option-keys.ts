import { countryNamed } from './countries.js';
import type { OptionKey, QuestionKey } from './model.js';
import { exactly, fold, mentions } from './words.js';

type Vocabulary = [OptionKey, RegExp][];

const GENDERS: Vocabulary = [
  ['MALE', exactly('male|man|mannlich|mann|homme|masculin|hombre|masculino')],
  ['FEMALE', exactly('female|woman|weiblich|frau|femme|feminin|mujer|femenino')],
  ['NON_BINARY', exactly('non ?binary|divers|nicht ?binar|non binaire|no binari[oae]')],
  [
    'NOT_SPECIFIED',
    mentions(
      'decline|(prefer|rather) not|(do not|don t) (wish|want)|not specified|keine angabe',
      'ne (souhaite |prefere )?pas (repondre|preciser)|non precise|prefiero no|sin especificar',
    ),
  ],
];

const PHONE_TYPES: Vocabulary = [
  ['MOBILE', exactly('mobile( phone)?|cell( ?phone)?|mobil|handy|portable|movil|celular')],
  ['LANDLINE', exactly('land ?line|festnetz|fixe|fijo')],
];

const PLACES: Vocabulary = [
  ['HOME', exactly('home|privat|domicile|casa|particular')],
  ['WORK', exactly('work|business|arbeit|geschaftlich|travail|trabajo')],
  ['MAILING', exactly('mailing|postal|postanschrift|postale')],
];

const SOURCES: Vocabulary = [
  ['SOURCE_OTHER', exactly('other( please specify)?|sonstiges?|andere[rs]?|autres?|otr[oa]s?')],
  [
    'SOURCE_OTHER_JOB_BOARD',
    exactly(
      '(other |online )?job ?(board|site|portal)s?|(andere |sonstige )?(job|stellen)borse',
      '(autre )?site d emploi|(otro )?portal de empleo',
    ),
  ],
];

const ASKS_FOR_SOURCE = mentions(
  '(how|where) did you (first )?(hear|find|learn)|source|aufmerksam geworden|von uns erfahren',
  'comment (nous )?avez vous (connu|entendu|trouve)\\w*|como (nos )?(conociste|conocio|has conocido|te enteraste)',
);

const VOCABULARIES: Partial<Record<QuestionKey, Vocabulary>> = {
  GENDER: GENDERS,
  PHONE_NUMBER_TYPE: [...PHONE_TYPES, ...PLACES],
  RESIDENCE_TYPE: PLACES,
};

/** A key or null for each option label, in order. */
export function inferOptionKeys(
  question: { label: string; unified_key: QuestionKey | null },
  labels: readonly string[],
): (OptionKey | null)[] {
  const { unified_key: key } = question;
  const vocabulary = key ? VOCABULARIES[key] : ASKS_FOR_SOURCE.test(fold(question.label)) && SOURCES;
  if (vocabulary) {
    return labels.map((label) => vocabulary.find(([, words]) => words.test(fold(label)))?.[0] ?? null);
  }
  const countries = labels.map((label) => countryNamed(label) ?? null);
  const count = countries.filter(Boolean).length;
  // Georgia is a country only among countries.
  const listsCountries =
    key === 'RESIDENCE_COUNTRY' || key === 'PHONE_COUNTRY_CODE' || (count > 1 && count > labels.length / 2);
  return listsCountries ? countries : labels.map(() => null);
}
