/** Says what looks wrong in a finished reading, in words for an operator. */
import { keysNamedIn } from '../../core/forms/infer-wording-key.js';
import {
  essence,
  NOT_THE_CANDIDATE,
  OTHER_PERSON,
  PLACE,
  QUALIFIED,
} from '../../core/forms/key-vocabulary.js';
import { questionsOf, type Form, type Question, type QuestionKey } from '../../core/forms/model.js';
import { mentioning, wordsFor } from '../../core/forms/vocabulary.js';
import { exactly, fold } from '../../core/forms/words.js';
import type { Entry } from './catalog.js';
import { quoted } from './doubts.js';
import { labelOf } from './field-types.js';
import { BARE_AGREEMENT, EXAMPLE } from './page/words.js';

const NO_QUESTION = exactly(
  ...(['instruction', 'howToAnswer', 'status', 'prompt', 'day', 'month', 'year'] as const).map((term) =>
    wordsFor(term),
  ),
);
/** An identifier, or a text without a word. */
const NO_WORDING = /^\S*(_|\[|\p{Ll}\d{2})\S*$|^\P{L}+$/iu;
const MOST_WITHOUT_MARKS = 5;
const STANDARD = mentioning('standard');
const OPEN_QUESTION = mentioning('openQuestion');
const MARKETING = mentioning('marketing');
const CONSENT_TOPICS = [mentioning('terms'), mentioning('talentPool')];
/** A form has reason to ask for these twice: to confirm one, for a second number, or in a survey. */
const REPEATABLE = /^(EMAIL|GENDER|FULL_PHONE_NUMBER|PHONE_\w+|TERMS_AND_CONDITIONS)$/;

/** The questions of each section. One that a condition shows is often listed once for each option. */
function groupsOf(form: Form): Question[][] {
  const own = form.filter((block) => block.block_type === 'QUESTION');
  const inner = form.flatMap((block) => (block.block_type === 'SECTION' ? groupsOf(block.children) : []));
  return [own.filter((question) => !question.display_when), ...inner];
}

function aboutLabels(form: Form): string[] {
  const twice = groupsOf(form).flatMap((group) =>
    group.filter(({ label, unified_key: key }, index) =>
      group.slice(0, index).some((other) => other.label === label && !(key && other.unified_key)),
    ),
  );
  const odd = questionsOf(form).filter(
    ({ label, question_type: type }) =>
      NO_QUESTION.test(fold(label)) ||
      NO_WORDING.test(label) ||
      EXAMPLE.test(label) ||
      (type === 'BOOLEAN' &&
        BARE_AGREEMENT.test(fold(label)) &&
        !CONSENT_TOPICS.some((topic) => topic.test(fold(label)))),
  );
  return [
    ...twice.map(({ label }) => `Two questions are called ${quoted(label)}.`),
    ...odd
      .filter(({ label }) => label)
      .map(({ label }) => `The label ${quoted(label)} does not say what is asked.`),
  ];
}

function looksStandard(
  { label, question_type: type }: Question,
  has: (key: QuestionKey) => boolean,
): boolean {
  const text = fold(label);
  if (type === 'BOOLEAN') return !MARKETING.test(text) && CONSENT_TOPICS.some((topic) => topic.test(text));
  const named = keysNamedIn(label);
  if (type.endsWith('_SELECT')) return named.includes('GENDER') && !has('GENDER') && !OTHER_PERSON.test(text);
  const isAskedElsewhere = named.length > 0 && named.every(has);
  if (!['TEXT', 'DATE'].includes(type) || isAskedElsewhere || NOT_THE_CANDIDATE.test(text)) return false;
  if (named.includes('BIRTH_DATE')) return true;
  // `Preferred city` has no key on purpose, and nor has a question that wants prose.
  if (QUALIFIED.test(text) || OPEN_QUESTION.test(text) || text.split(' ').length > 12) return false;
  return STANDARD.test(text) || (PLACE.test(essence(label)) && !has('RESIDENCE_CITY'));
}

function aboutKeys(questions: Question[]): string[] {
  const keys = questions.map((question) => question.unified_key);
  const has = (key: QuestionKey): boolean => keys.includes(key);
  const hasUpload = questions.some(({ question_type: type }) => type === 'FILE');
  const twice = questions.filter(
    ({ unified_key: key, display_when }, index) =>
      key && !display_when && !REPEATABLE.test(key) && keys.indexOf(key) < index,
  );
  const hasName = has('FULL_NAME') || (has('FIRST_NAME') && has('LAST_NAME'));
  return [
    ...(has('EMAIL') ? [] : ["No question was recognised as the candidate's email."]),
    ...(hasName ? [] : ["No question was recognised as the candidate's whole name."]),
    ...(hasUpload && !has('RESUME') ? ['No upload was recognised as the résumé.'] : []),
    ...twice.map(
      ({ label, unified_key: key }) => `${quoted(label)} has the key ${key}, as an earlier question does.`,
    ),
    ...questions
      .filter((question) => !question.unified_key && looksStandard(question, has))
      .map(({ label }) => `${quoted(label)} looks like a standard question, but has no unified key.`),
  ];
}

/** It looks only at the form, so it shares few of the reader's mistakes. */
export function doubtsAboutForm(form: Form): string[] {
  const questions = questionsOf(form);
  const lacksMarks = questions.length > MOST_WITHOUT_MARKS && !questions.some(({ required }) => required);
  return [
    ...aboutLabels(form),
    ...aboutKeys(questions),
    ...(lacksMarks ? ['No question is required, so the page may mark them in a way that was not read.'] : []),
  ];
}

/** What the page showed, and the form does not. */
export function doubtsAboutField({ field, options }: Entry): string[] {
  const label = quoted(labelOf(field));
  const isUnread = field.widget === 'dropdown' && field.inputType === '' && options.length === 0;
  return [
    ...(field.label === ''
      ? [field.name ? `${label} is a field's name, not its label.` : 'A question has no label.']
      : []),
    ...(field.hasMixedMarks ? [`The page marks ${label} both as required and as optional.`] : []),
    ...(isUnread ? [`The options of ${label} could not be read, so it is asked as text.`] : []),
  ];
}
