import { InputError } from '../errors.js';
import { isFile, type Answer, type FileAnswer, type Form, type QuestionAnswer } from '../forms/model.js';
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
