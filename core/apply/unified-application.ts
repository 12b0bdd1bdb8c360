/** The unified ATS API's request to create an application, turned into answers to a form. */
import { z } from 'zod';
import { questionsOf, type FileAnswer, type Form, type QuestionAnswer } from '../forms/model.js';
import { prefillAnswers, type Profile } from '../forms/prefill.js';
import { validateAnswers } from '../forms/validate.js';
import { visibleQuestions } from '../forms/visibility.js';
import { UNIFIED_LISTS } from '../unified/model/index.js';
import { withBlanks } from '../unified/model/inspect.js';
import { AnswersError } from './answers.js';
import { emailSchema, givenAnswersSchema, queryParamsSchema, type Application } from './application.js';
import { isCoverLetter, standardFieldOf } from './unified-job.js';

const text = z.string().nullish();
const uploadSchema = z.object({ name: z.string(), content_type: text, data: text, data_url: text });
export type Upload = z.output<typeof uploadSchema>;

/** Fields that mean nothing to a web form, such as `stage_id` and `remote_fields`, are accepted and dropped. */
export const unifiedApplicationSchema = z.object({
  candidate: z.object({
    first_name: z.string(),
    last_name: z.string(),
    email_address: emailSchema,
    phone_number: text,
    gender: z.enum(['MALE', 'FEMALE', 'OTHER']).nullish(),
    availability_date: text,
    location: z
      .object({ country: z.string(), city: text, state: text, street_1: text, zip_code: text })
      .nullish(),
  }),
  attachments: z.array(uploadSchema.extend({ type: z.enum(['CV', 'COVER_LETTER', 'OTHER']) })).default([]),
  screening_question_answers: givenAnswersSchema(
    z.union([z.string(), z.array(z.string()), z.number(), z.boolean(), uploadSchema]),
  ).default([]),
  query_params: queryParamsSchema,
});
type Candidate = z.output<typeof unifiedApplicationSchema>['candidate'];

export interface Attachment {
  type: 'CV' | 'COVER_LETTER' | 'OTHER';
  file: FileAnswer;
}

function profileOf(candidate: Candidate, resume: FileAnswer | undefined): Profile {
  const { location } = candidate;
  return {
    FIRST_NAME: candidate.first_name,
    LAST_NAME: candidate.last_name,
    EMAIL: candidate.email_address,
    FULL_PHONE_NUMBER: candidate.phone_number ?? undefined,
    GENDER: candidate.gender ?? undefined,
    EXPECTED_START_DATE: candidate.availability_date?.slice(0, 10),
    RESIDENCE_COUNTRY: location?.country,
    RESIDENCE_CITY: location?.city ?? undefined,
    RESIDENCE_STATE: location?.state ?? undefined,
    RESIDENCE_LINE_1: location?.street_1 ?? undefined,
    RESIDENCE_ZIP_CODE: location?.zip_code ?? undefined,
    RESUME: resume,
  };
}

/** Valid answers, and the attachments for which the form has no place. An answer that is given wins. */
export function unifiedAnswers(
  form: Form,
  request: { candidate: Candidate; attachments: Attachment[]; given: QuestionAnswer[] },
  maxFileBytes: number,
): { answers: QuestionAnswer[]; unused: Attachment[] } {
  const fileOf = (type: Attachment['type']) => request.attachments.find((item) => item.type === type)?.file;
  const answers = prefillAnswers(form, profileOf(request.candidate, fileOf('CV')), request.given);

  const letter = fileOf('COVER_LETTER');
  const placeForLetter = visibleQuestions(form, answers).find(
    (question) =>
      isCoverLetter(question) && !answers.some(({ question_id }) => question_id === question.question_id),
  );
  if (letter && placeForLetter) answers.push({ question_id: placeForLetter.question_id, answer: letter });

  const problems = validateAnswers(form, answers, { maxFileBytes }).map((problem) => {
    const question = questionsOf(form).find(({ question_id }) => question_id === problem.question_id);
    const field = question && standardFieldOf(question);
    return field ? { ...problem, message: `${problem.message} It is filled from ${field}.` } : problem;
  });
  if (problems.length > 0) throw new AnswersError(problems);
  const unused = request.attachments.filter(({ file }) => !answers.some(({ answer }) => answer === file));
  return { answers, unused };
}

/** The candidate is the request's own, and is not stored in this shape. */
export function unifiedApplication(
  { id, job_posting_id: jobId, updated_at }: Application,
  candidate: Candidate,
) {
  const stamps = { id, changed_at: updated_at };
  const { first_name, last_name, email_address } = candidate;
  return withBlanks(UNIFIED_LISTS.ats_applications, {
    ...stamps,
    outcome: 'PENDING',
    job_id: jobId,
    job: { id: jobId, remote_id: jobId },
    candidate_id: id,
    candidate: withBlanks(UNIFIED_LISTS.ats_candidates, {
      ...stamps,
      remote_id: id,
      first_name,
      last_name,
      email_addresses: [{ email_address }],
    }),
  });
}
