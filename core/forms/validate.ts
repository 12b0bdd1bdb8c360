import { z } from 'zod';
import {
  fileAnswerSchema,
  questionsOf,
  type Answer,
  type Block,
  type Question,
  type QuestionAnswer,
} from './model.js';
import { visibleQuestions } from './visibility.js';

export const MAX_FILE_BYTES = 10 * 1024 * 1024;

export interface AnswerProblem {
  question_id: string;
  code: 'REQUIRED' | 'INVALID' | 'FILE_TOO_LARGE' | 'HIDDEN' | 'UNKNOWN_QUESTION' | 'DUPLICATE';
  /** Names the question and the remedy. It never quotes the answer, so it is safe to log. */
  message: string;
}

type Fault = [code: AnswerProblem['code'], text: string];

const dateSchema = z.union([z.iso.date(), z.iso.datetime({ offset: true, local: true })]);
const emailSchema = z.email({ pattern: z.regexes.unicodeEmail });

/** `false` and `0` are answers; blank text and an empty selection are not. */
export function isBlank(answer: Answer): boolean {
  return typeof answer === 'string' ? answer.trim() === '' : Array.isArray(answer) && answer.length === 0;
}

export function mustBeTrue({
  question_type: type,
  required,
  must_be_true,
  unified_key: key,
}: Question): boolean {
  return type === 'BOOLEAN' && required && (must_be_true ?? key === 'TERMS_AND_CONDITIONS');
}

const unless = (valid: boolean, text: string): Fault | undefined => (valid ? undefined : ['INVALID', text]);

function fileFault(answer: Answer, maxBytes: number): Fault | undefined {
  const file = fileAnswerSchema.safeParse(answer).data;
  if (!file?.name.trim() || !file.content_type.trim()) {
    return ['INVALID', 'needs a file: an object with name, content_type and data.'];
  }
  // Some encoders wrap their lines.
  const digits = file.data.replace(/[\r\n]/g, '').replace(/={1,2}$/, '');
  if (/[^A-Za-z\d+/]/.test(digits) || digits.length % 4 === 1) {
    return ['INVALID', 'needs the file\'s data in plain base64, with no "data:" prefix.'];
  }
  const bytes = Math.floor((digits.length * 3) / 4);
  if (bytes > maxBytes) {
    return ['FILE_TOO_LARGE', `has a file of ${bytes} bytes; send one of at most ${maxBytes}.`];
  }
  return unless(bytes > 0, 'has an empty file.');
}

function describeOptions({ options }: Question): string {
  const shown = (options ?? []).slice(0, 5).map(({ id, label }) => `${id} for "${label}"`);
  return `(${shown.join(', ')}${(options ?? []).length > shown.length ? ', …' : ''})`;
}

export function answerFault(
  question: Question,
  answer: Answer,
  maxFileBytes = MAX_FILE_BYTES,
): Fault | undefined {
  const isOption = (id: Answer): boolean => question.options?.some((option) => option.id === id) ?? false;
  switch (question.question_type) {
    case 'TEXT':
      if (typeof answer !== 'string') return ['INVALID', 'needs a string.'];
      return unless(
        question.unified_key !== 'EMAIL' || emailSchema.safeParse(answer.trim()).success,
        'needs an email address.',
      );
    case 'NUMBER':
      return unless(Number.isFinite(answer), 'needs a number.');
    case 'BOOLEAN':
      if (typeof answer !== 'boolean') return ['INVALID', 'needs true or false.'];
      return unless(answer || !mustBeTrue(question), 'must be accepted to apply.');
    case 'DATE':
      return unless(dateSchema.safeParse(answer).success, 'needs an ISO 8601 date, such as 2030-12-31.');
    case 'FILE':
      return fileFault(answer, maxFileBytes);
    case 'SINGLE_SELECT':
      return unless(isOption(answer), `needs the id of one of its options ${describeOptions(question)}.`);
    case 'MULTI_SELECT':
      return unless(
        Array.isArray(answer) && answer.every(isOption) && new Set(answer).size === answer.length,
        `needs an array of its options' ids, each at most once ${describeOptions(question)}.`,
      );
  }
}

/** Everything that is wrong with the answers, in the form's order. Empty if they can be sent. */
export function validateAnswers(
  form: readonly Block[],
  answers: readonly QuestionAnswer[],
  { maxFileBytes = MAX_FILE_BYTES } = {},
): AnswerProblem[] {
  const questions = questionsOf(form);
  const visible = new Set(visibleQuestions(form, answers));

  function faultOf(question: Question): Fault | undefined {
    const [given, second] = answers.filter(({ question_id }) => question_id === question.question_id);
    if (second) return ['DUPLICATE', 'is answered more than once; send one answer.'];
    if (!given || isBlank(given.answer)) {
      return question.required && visible.has(question) ? ['REQUIRED', 'is required.'] : undefined;
    }
    if (!visible.has(question)) return ['HIDDEN', 'is hidden by the other answers; leave its answer out.'];
    return answerFault(question, given.answer, maxFileBytes);
  }

  const problems = questions.flatMap((question): AnswerProblem[] => {
    const { question_id, label } = question;
    const fault = faultOf(question);
    return fault ? [{ question_id, code: fault[0], message: `"${label}" (${question_id}) ${fault[1]}` }] : [];
  });
  const known = new Set(questions.map((question) => question.question_id));
  for (const question_id of new Set(answers.map((answer) => answer.question_id))) {
    if (known.has(question_id)) continue;
    const message = `This form has no question ${question_id}; use the ids of the form that came with the token.`;
    problems.push({ question_id, code: 'UNKNOWN_QUESTION', message });
  }
  return problems;
}
