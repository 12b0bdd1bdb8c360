/** The key of a label that says more than a standard field's name, and still asks for nothing else. */
import { essence, FILLER, keyCalled, QUALIFIED, without } from './key-vocabulary.js';
import { questionKeySchema, type QuestionKey } from './model.js';
import { inEachLanguage, mentioning, startingWith, wordsFor } from './vocabulary.js';
import { exactly, fold, mentions } from './words.js';

const MOST_WORDS = 25;
/** More words than this around "the town where you live" ask something about that town. */
const MOST_AROUND_PLACE = 4;
const OWN = new RegExp(mentioning('own'), 'g');
const REMARK = startingWith('remark');
const SALARY_OR_YEARS = mentioning('salaryOrYears');
/** "As in your passport" says how to spell an answer, while "Passport country" asks for another. */
const SPELLED_AS = /\bpassport\b/;

/** Dutch `of` means "or", so a conjunction counts only beside a label of its own language. */
const ALTERNATIVES = inEachLanguage((_, language) => ({
  or: new RegExp(` (?:${wordsFor('alternative', [language])}) `, 'i'),
  labels: exactly(...Object.values(language.keys).flat()),
}));

const PHRASES = inEachLanguage((mentioned, language) => {
  const joins = wordsFor('joins', [language]);
  const context = {
    openQuestion: mentioned('openQuestion'),
    notAStart: mentioned('notAStart'),
    // "What's" leaves an s too.
    joined: new RegExp(`(?<!what )\\b(?:${joins}) _|_ (?:${joins})\\b`),
  };
  return questionKeySchema.options.flatMap((key) => {
    const phrases = [language.asks[key] ?? []].flat();
    return phrases.length > 0 ? [{ key, phrase: mentions(...phrases), ...context }] : [];
  });
}).flat();

/** The keys that up to three words of a text name. */
export function keysNamedIn(text: string): QuestionKey[] {
  const words = fold(text).split(' ');
  return words.flatMap(
    (_, at) => [3, 2, 1].map((count) => keyCalled(words.slice(at, at + count).join(' '))).find(Boolean) ?? [],
  );
}

/** Whether an aside asks for something else, as `of birth` does, and `as in your passport` does not. */
export const changesQuestion = (aside: string): boolean =>
  QUALIFIED.test(REMARK.test(aside) ? aside.replace(SPELLED_AS, '') : aside);

/** `Date of birth, written as in your ID card`. */
function keyBeforeRemark(label: string): QuestionKey | undefined {
  const [, head = '', tail = ''] = /^(.+?)(?:[,:?.]| [-–—]| (?=as )) ?(.+)$/.exec(label) ?? [];
  const key = keyCalled(essence(head));
  const remark = fold(tail);
  if (!key || !REMARK.test(remark) || changesQuestion(remark)) return undefined;
  return key;
}

/** `Hamlet, town or city`, or `Phone/Mobile`. */
function keyOfAlternatives(label: string): QuestionKey | undefined {
  const splitAt = (or: RegExp): string[] =>
    label
      .split(/[,/]/)
      .flatMap((part) => part.split(or))
      .map(essence);
  const spoken = ALTERNATIVES.find(
    ({ or, labels }) => or.test(label) && splitAt(or).some((part) => labels.test(part)),
  );
  const parts = spoken ? splitAt(spoken.or) : label.split('/').map(essence);
  const [key, ...others] = new Set(parts.flatMap((part) => keyCalled(part) ?? []));
  const isSynonym = (part: string): boolean =>
    keyCalled(part) !== undefined || (spoken !== undefined && !part.includes(' ') && !QUALIFIED.test(part));
  // `Name or number` and `Address or link` name something else.
  const isVague = key === 'FULL_NAME' || key === 'RESIDENCE_FULL_STRING';
  return others.length === 0 && !isVague && parts.every(isSynonym) ? key : undefined;
}

/** `Tell us how soon you could join the team`. */
function keyOfSentence(label: string): QuestionKey | undefined {
  const text = fold(label);
  const asked = PHRASES.filter(({ phrase }) => phrase.test(text));
  // "The town where you live" also holds "where you live".
  const parts = asked.filter(({ key }) => key !== 'RESIDENCE_FULL_STRING');
  const [first, ...rivals] = parts.length > 0 ? parts : asked;
  if (!first || rivals.some(({ key }) => key !== first.key) || text.split(' ').length > MOST_WORDS)
    return undefined;
  const { key, phrase, openQuestion, notAStart, joined } = first;
  const rest = text.replace(phrase, '_');
  if (openQuestion.test(text) || SALARY_OR_YEARS.test(rest)) return undefined;
  if (key === 'EXPECTED_START_DATE') return notAStart.test(text) ? undefined : key;
  const around = without(rest.replace('_', ''), FILLER).split(' ');
  if (key.startsWith('RESIDENCE_') && around.length > MOST_AROUND_PLACE) return undefined;
  const asksMore = keysNamedIn(rest).some((other) => other !== key && other !== 'RESIDENCE_FULL_STRING');
  return asksMore || joined.test(rest) || QUALIFIED.test(rest.replace(SPELLED_AS, '')) ? undefined : key;
}

/** `Country/Region of residence`. A `Login name` is not the candidate's name. */
function keyOfOwn(label: string): QuestionKey | undefined {
  const key = keyCalled(without(essence(label), OWN));
  return key === 'FULL_NAME' ? undefined : key;
}

export function keyFromWording(label: string): QuestionKey | undefined {
  return keyOfOwn(label) ?? keyBeforeRemark(label) ?? keyOfAlternatives(label) ?? keyOfSentence(label);
}
