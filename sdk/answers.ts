// `syncline/sdk/answers`: shows and checks a job's screening questions. It runs in a browser too.
import type { Answer } from '../core/forms/model.js';
import { screeningForm } from '../core/forms/screening.js';
import { validateAnswers, type AnswerProblem } from '../core/forms/validate.js';
import type { NewAtsApplication } from '../core/unified/new-application.js';

export { screeningForm };
export { visibleAnswers, visibleBlocks } from '../core/forms/visibility.js';
export type { Answer, Block, Form, Question, QuestionAnswer } from '../core/forms/model.js';
export type { AnswerProblem };

type Given = NewAtsApplication['screening_question_answers'][number];

/** Only the server can fetch a `data_url`, so such a file passes here. */
function asAnswer(answer: Given['answer']): Answer {
  if (typeof answer !== 'object' || answer === null || Array.isArray(answer)) return answer;
  const { name, content_type, data, data_url } = answer;
  return {
    name,
    content_type: content_type ?? 'application/octet-stream',
    data: data ?? (data_url ? 'AA==' : ''),
  };
}

/** Everything that is wrong with the answers to a unified job's questions. Empty if they can be sent. */
export function checkAnswers(
  job: { screening_questions?: readonly { id: string; format?: object | null }[] | null },
  answers: readonly Given[] = [],
): AnswerProblem[] {
  const limits = (job.screening_questions ?? []).flatMap(({ format }) =>
    format && 'max_file_size_bytes' in format && typeof format.max_file_size_bytes === 'number'
      ? format.max_file_size_bytes
      : [],
  );
  const filled = (job.screening_questions ?? []).flatMap(({ id, format }) =>
    format && 'filled_from_candidate' in format ? id : [],
  );
  return validateAnswers(
    screeningForm(job),
    answers.map(({ question_id, answer }) => ({ question_id, answer: asAnswer(answer) })),
    { maxFileBytes: limits.length > 0 ? Math.max(...limits) : undefined },
  ).filter(({ question_id, code }) => code !== 'REQUIRED' || !filled.includes(question_id));
}
