/** Says what looks wrong in a finished reading, in words for an operator. */
import { fitsType } from '../../core/forms/infer-question-keys.js';
import { essence, NOT_THE_CANDIDATE, QUALIFIED } from '../../core/forms/key-vocabulary.js';
import { questionsOf, type Form, type Question, type QuestionKey } from '../../core/forms/model.js';
import { being, mentioning, wordsFor } from '../../core/forms/vocabulary.js';
import { exactly, fold } from '../../core/forms/words.js';
import type { Entry } from './catalog.js';
import { quoted } from './doubts.js';
import { labelOf } from './field-types.js';

const NO_QUESTION = exactly(
  ...(
    ['instruction', 'howToAnswer', 'status', 'prompt', 'bareAgreement', 'day', 'month', 'year'] as const
  ).map((term) => wordsFor(term)),
);
/** An example answer, an identifier, or a text without a word. */
const NO_WORDING = /^\S+@\S+$|^https?:|^(e\.g\.|z\. ?b\.|ex\.)|^\S*(_|\[|\p{Ll}\d{2})\S*$|^\P{L}+$/iu;
const STANDARD = mentioning('standard');
const OPEN_QUESTION = mentioning('openQuestion');
const MARKETING = mentioning('marketing');
const CONSENT_TOPICS = [mentioning('terms'), mentioning('talentPool')];
const PLACE = being('whereabouts');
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
    ({ label }) => NO_QUESTION.test(fold(label)) || NO_WORDING.test(label),
  );
  return [
    ...twice.map(({ label }) => `Two questions are called ${quoted(label)}.`),
    ...odd
      .filter(({ label }) => label)
      .map(({ label }) => `The label ${quoted(label)} does not say what is asked.`),
  ];
}

function looksStandard({ label, question_type: type }: Question): boolean {
  const text = fold(label);
  if (type === 'BOOLEAN') return !MARKETING.test(text) && CONSENT_TOPICS.some((topic) => topic.test(text));
  if (!fitsType('BIRTH_DATE', type) || NOT_THE_CANDIDATE.test(text) || OPEN_QUESTION.test(text)) return false;
  // `Phone 2` and `Preferred city` have no key on purpose.
  const isOther = QUALIFIED.test(text.replace(/(of|de|di) \w+|urodzenia/, '')) || /\d$/.test(text);
  return !isOther && text.split(' ').length <= 12 && (STANDARD.test(text) || PLACE.test(essence(label)));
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
      .filter((question) => !question.unified_key && looksStandard(question))
      .map(({ label }) => `${quoted(label)} looks like a standard question, but has no unified key.`),
  ];
}

/** It looks only at the form, so it shares few of the reader's mistakes. */
export function doubtsAboutForm(form: Form): string[] {
  return [...new Set([...aboutLabels(form), ...aboutKeys(questionsOf(form))])];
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
