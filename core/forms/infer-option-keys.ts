import { countryNamed } from './countries.js';
import type { OptionKey, QuestionKey } from './model.js';
import { LANGUAGES, mentioning } from './vocabulary.js';
import { exactly, fold, mentions } from './words.js';

type Vocabulary = [OptionKey, RegExp][];

/** A refusal to say comes in too many wordings to be matched whole. */
const vocabularyOf = (...keys: OptionKey[]): Vocabulary =>
  keys.map((key) => {
    const labels = LANGUAGES.flatMap(({ options }) => options[key] ?? []);
    return [key, key === 'NOT_SPECIFIED' ? mentions(...labels) : exactly(...labels)];
  });

const SOURCES = vocabularyOf('SOURCE_OTHER', 'SOURCE_OTHER_JOB_BOARD');
const ASKS_FOR_SOURCE = mentioning('asksForSource');

const VOCABULARIES: Partial<Record<QuestionKey, Vocabulary>> = {
  GENDER: vocabularyOf('MALE', 'FEMALE', 'NON_BINARY', 'NOT_SPECIFIED'),
  PHONE_NUMBER_TYPE: vocabularyOf('MOBILE', 'LANDLINE', 'HOME', 'WORK', 'MAILING'),
  RESIDENCE_TYPE: vocabularyOf('HOME', 'WORK', 'MAILING'),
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
