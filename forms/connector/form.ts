/** A unified job as a form, and the form's answers as a unified application. */
import { buildQuestions, type Draft } from '../../core/forms/build.js';
import { fileAnswerSchema, questionsOf, type Form } from '../../core/forms/model.js';
import { screeningForm } from '../../core/forms/screening.js';
import { isBlank } from '../../core/forms/validate.js';
import { newAtsApplicationSchema, type NewAtsApplication } from '../../core/unified/new-application.js';
import { parseInput } from '../../core/validation.js';
import type { Submission } from '../driver.js';

const STANDARD: Draft[] = [
  { id: 'first_name', label: 'First name', type: 'TEXT', required: true },
  { id: 'last_name', label: 'Last name', type: 'TEXT', required: true },
  { id: 'email', label: 'Email', type: 'TEXT', required: true },
  { id: 'phone', label: 'Phone', type: 'TEXT', required: false },
  { id: 'resume', label: 'Resume/CV', type: 'FILE', required: false },
  { id: 'cover_letter', label: 'Cover letter', type: 'FILE', required: false },
];
const ATTACHMENTS = { resume: 'CV', cover_letter: 'COVER_LETTER' };
const SOURCE_PARAMETERS = ['lever-source', 'lever-source[]', 'utm_source', 'source'];

export function formOf(job: object): Form {
  const drafts = questionsOf(screeningForm(job)).map(
    ({
      question_id: id,
      label,
      description,
      question_type: type,
      required,
      options,
      display_when,
    }): Draft => ({
      id,
      label,
      description: description ?? undefined,
      type,
      required,
      options: options?.map(({ id, label }) => ({ id, label })),
      displayWhen: display_when ?? undefined,
    }),
  );
  return buildQuestions([...STANDARD, ...drafts]);
}

export function applicationOf({ answers, url }: Submission): NewAtsApplication {
  const given = answers.filter(({ answer }) => !isBlank(answer));
  const answerTo = (id: string) => given.find(({ question_id }) => question_id === id)?.answer;
  const source = SOURCE_PARAMETERS.map((name) => new URL(url).searchParams.get(name)).find(Boolean);
  return parseInput(newAtsApplicationSchema, {
    candidate: {
      first_name: answerTo('first_name'),
      last_name: answerTo('last_name'),
      email_address: answerTo('email'),
      phone_number: answerTo('phone'),
    },
    attachments: Object.entries(ATTACHMENTS).flatMap(([id, type]) => {
      const file = fileAnswerSchema.safeParse(answerTo(id)).data;
      return file ? [{ ...file, data: file.data.replace(/\s/g, ''), type }] : [];
    }),
    screening_question_answers: given.filter(
      ({ question_id }) => !STANDARD.some(({ id }) => id === question_id),
    ),
    ...(source && { source: { name: source } }),
  });
}
