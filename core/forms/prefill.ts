import {
  questionsOf,
  type Answer,
  type Block,
  type Question,
  type QuestionAnswer,
  type QuestionKey,
} from './model.js';
import { answerFault, isBlank } from './validate.js';
import { visibleAnswers } from './visibility.js';
import { fold } from './words.js';

/** What is known of a candidate. For a select, give an option's unified key (`FEMALE`, `DE`) or its label. */
export type Profile = Partial<Record<QuestionKey, Answer>>;

function joined(...parts: (Answer | undefined)[]): string | undefined {
  return parts.every((part) => typeof part === 'string') ? parts.join(' ') : undefined;
}

/** Wholes follow from their parts. The reverse would be a guess: where does a first name end? */
function withWholes(profile: Profile): Profile {
  const { PHONE_COUNTRY_CODE: code } = profile;
  const diallingCode = typeof code === 'string' && code.startsWith('+') ? code : undefined;
  return {
    ...profile,
    FULL_NAME: profile.FULL_NAME ?? joined(profile.FIRST_NAME, profile.LAST_NAME),
    FULL_PHONE_NUMBER: profile.FULL_PHONE_NUMBER ?? joined(diallingCode, profile.PHONE_NATIONAL_NUMBER),
  };
}

function optionFor({ options }: Question, value: Answer): string | undefined {
  // A consent may be a list of one option.
  if (value === true && options?.length === 1) return options[0]?.id;
  if (typeof value !== 'string') return undefined;
  const byKey = options?.filter((option) => option.unified_key === value) ?? [];
  const isNamed = (label: string): boolean =>
    fold(label) === fold(value) || /\+\d+/.exec(label)?.[0] === value;
  const matches = byKey.length > 0 ? byKey : options?.filter((option) => isNamed(option.label));
  return matches?.length === 1 ? matches[0]?.id : undefined;
}

function answerFor(question: Question, value: Answer): Answer | undefined {
  if (question.question_type === 'SINGLE_SELECT') return optionFor(question, value);
  if (question.question_type !== 'MULTI_SELECT') return value;
  return [value].flat().flatMap((item) => optionFor(question, item) ?? []);
}

/**
 * The given answers, plus one from the profile for each visible question that has a unified key and no
 * answer yet. A value that does not fit its question is left out, for the candidate to answer.
 */
export function prefillAnswers(
  form: readonly Block[],
  profile: Profile,
  given: readonly QuestionAnswer[] = [],
): QuestionAnswer[] {
  const values = withWholes(profile);
  const answered = new Set(given.map((answer) => answer.question_id));
  const filled = questionsOf(form).flatMap((question) => {
    const value = question.unified_key ? values[question.unified_key] : undefined;
    if (value == null || answered.has(question.question_id)) return [];
    const answer = answerFor(question, value);
    // An oversized file stays in, so that validation can say so rather than call it missing.
    if (answer === undefined || isBlank(answer) || answerFault(question, answer, Infinity)) return [];
    return [{ question_id: question.question_id, answer }];
  });
  const visible = visibleAnswers(form, [...given, ...filled]);
  return [...given, ...visible.filter((answer) => !answered.has(answer.question_id))];
}
