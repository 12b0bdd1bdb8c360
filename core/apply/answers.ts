import { InputError } from '../errors.js';
import {
  isFile,
  questionsOf,
  type Answer,
  type FileAnswer,
  type Form,
  type QuestionAnswer,
} from '../forms/model.js';
import { validateAnswers, type AnswerProblem } from '../forms/validate.js';
import { visibleAnswers } from '../forms/visibility.js';
import type { Retry } from './application.js';

export class AnswersError extends InputError {
  constructor(readonly problems: AnswerProblem[]) {
    super(problems.map(({ message }) => message).join(' '));
  }
}

export function assertValidAnswers(form: Form, answers: QuestionAnswer[], maxFileBytes: number): void {
  const problems = validateAnswers(form, answers, { maxFileBytes });
  if (problems.length > 0) throw new AnswersError(problems);
}

export function withoutFileData(answer: Answer): Exclude<Answer, FileAnswer> | { name: string } {
  return isFile(answer) ? { name: answer.name } : answer;
}

/**
 * The stored answers with an operator's corrections. A stored answer goes if the form no longer shows its
 * question. A correction always stays, so that validation can object to it.
 */
export function correctAnswers(
  form: Form,
  stored: readonly QuestionAnswer[],
  corrections: Retry['screening_question_answers'],
): QuestionAnswer[] {
  const corrected = new Set(corrections.map(({ question_id }) => question_id));
  const isKept = ({ question_id }: QuestionAnswer) => !corrected.has(question_id);
  const given = corrections.flatMap(({ question_id, answer }) =>
    answer === null ? [] : [{ question_id, answer }],
  );
  return [...visibleAnswers(form, [...stored.filter(isKept), ...given]).filter(isKept), ...given];
}

/** The answers that give the candidate's name. */
export function personIn(
  form: Form,
  answers: readonly QuestionAnswer[],
): (QuestionAnswer & { answer: string })[] {
  return questionsOf(form).flatMap(({ question_id, unified_key: key }) => {
    const answer = answers.find((given) => given.question_id === question_id)?.answer;
    const isName = key === 'FIRST_NAME' || key === 'LAST_NAME' || key === 'FULL_NAME';
    return isName && typeof answer === 'string' ? [{ question_id, answer }] : [];
  });
}

export function nameIn(form: Form, answers: readonly QuestionAnswer[]): string {
  return personIn(form, answers)
    .map(({ answer }) => answer)
    .join(' ');
}
