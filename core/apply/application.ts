/** Applications and the QA queue, as the API takes and shows them. */
import { z } from 'zod';
import { formSchema, questionAnswerSchema, type FileAnswer, type QuestionAnswer } from '../forms/model.js';

export const emailSchema = z.email({ pattern: z.regexes.unicodeEmail, error: 'Give an email address' });

export const queryParamsSchema = z
  .record(z.string(), z.string())
  .optional()
  .describe("Added to the posting's URL, whose own parameters win a clash");

const { answer: answerSchema } = questionAnswerSchema.shape;

/** No question of any type accepts it. */
const MISSHAPEN: FileAnswer = { name: '', content_type: '', data: '' };

/**
 * A request's `screening_question_answers`. An answer of no known shape is left for the form's check to refuse,
 * which names its question and lists every other problem too.
 */
export function givenAnswersSchema<Answer extends z.ZodType>(shapes: Answer) {
  const answer = z.preprocess((given) => (shapes.safeParse(given).success ? given : MISSHAPEN), shapes);
  return z.array(z.object({ question_id: z.string(), answer }));
}

export const newApplicationSchema = z.object({
  submission_token: z.string(),
  candidate_email: emailSchema,
  screening_question_answers: givenAnswersSchema(answerSchema),
  query_params: queryParamsSchema,
  additional_clicks: z
    .literal(0, 'Syncline does not simulate page views. Leave this field out, or send 0')
    .nullish(),
  additional_clicks_scatter_duration: z.int().nullish().describe('Has no effect'),
});

/** What a candidate entered. It is only ever stored sealed. */
export interface Entry {
  answers: QuestionAnswer[];
  queryParams?: Record<string, string>;
  /** The names of the attachments for which the form has no place. */
  unused?: string[];
}

export const statusSchema = z.enum(['PENDING', 'SUBMITTED', 'FAILED']);

export const applicationSchema = z.object({
  id: z.string(),
  job_posting_id: z.string(),
  status: statusSchema,
  created_at: z.iso.datetime(),
  updated_at: z.iso.datetime(),
});
export type Application = z.output<typeof applicationSchema>;

export const statusUpdateSchema = applicationSchema.extend({
  outcome_unknown: z.boolean().describe('It failed, and the employer may have it all the same'),
});

export const historySchema = z.array(z.object({ at: z.iso.datetime(), text: z.string() }));

/** Questions by their labels. It holds no answer, so it outlives the candidate's data. */
const proofSchema = z.object({
  matched: z.array(z.string()).describe('The answers that were found in the requests that the page made'),
  unconfirmed: z
    .array(z.string())
    .describe('Those that the form held, and that went out in a shape that cannot be compared'),
  defaults: z
    .array(z.string())
    .optional()
    .describe("Unanswered questions that went out with the page's own answer, which the form showed"),
  other_fields: z
    .array(z.string())
    .optional()
    .describe('The names of all else that the page sent with the answers, such as its hidden fields'),
});
export type Proof = z.output<typeof proofSchema>;

export const KNOWN_PAGE = 'The site showed the page that an operator has marked as its confirmation.';

export const receiptSchema = z.object({
  evidence: z.string(),
  proof: proofSchema.nullable().describe('Null if the application went through an API'),
  has_screenshot: z.boolean(),
});
export type Receipt = z.output<typeof receiptSchema>;

export const qaItemSchema = z.object({
  id: z.string().describe("The application's"),
  job_posting_id: z.string(),
  posting_url: z.string(),
  career_site_label: z.string(),
  cause: z.enum([
    'rejected',
    'form_changed',
    'misread',
    'captcha',
    'login',
    'offline',
    'kept_failing',
    'unknown',
  ]),
  reason: z.string(),
  outcome_unknown: z.boolean().describe('The employer may already have the application'),
  entered_at: z.iso.datetime(),
  deadline: z.iso.datetime(),
  has_screenshot: z.boolean(),
});
export type QaItem = z.output<typeof qaItemSchema>;

export const qaCaseSchema = qaItemSchema.extend({
  candidate_email: z.string(),
  query_params: z.record(z.string(), z.string()),
  application_form: formSchema.describe("The posting's current form, which a retry must satisfy"),
  screening_question_answers: z.array(
    questionAnswerSchema.extend({
      answer: z.union([
        z.string(),
        z.array(z.string()),
        z.number(),
        z.boolean(),
        z.object({ name: z.string() }).describe('A file'),
      ]),
    }),
  ),
  problems: z
    .array(z.object({ question_id: z.string(), code: z.string(), message: z.string() }))
    .describe('What a retry must correct'),
  history: historySchema,
  posting_archived: z.boolean().describe('A retry then needs confirm_archived'),
  same_page: z
    .int()
    .describe(
      'How many applications, this one included, remember_page would settle. 0 if it has no page to remember',
    ),
});
export type QaCase = z.output<typeof qaCaseSchema>;

const decisionSchema = z.strictObject({
  note: z
    .string()
    .max(2000, 'Shorten it to 2,000 characters')
    .optional()
    .describe("Kept in the application's history, unencrypted"),
});

export const markSubmittedSchema = decisionSchema.extend({
  remember_page: z
    .boolean()
    .default(false)
    .describe(
      "The page is this career site's confirmation, also for those that wait on it and for later ones",
    ),
});

export const failSchema = decisionSchema.extend({
  confirm_not_received: z
    .boolean()
    .default(false)
    .describe('You have made sure that it did not arrive. Without it, an unknown outcome stays unknown'),
});

export const retrySchema = decisionSchema.extend({
  screening_question_answers: givenAnswersSchema(answerSchema.nullable())
    .default([])
    .describe('Corrections. Null removes an answer, and the others stay'),
  confirm_not_received: z.boolean().default(false).describe('Needed if the outcome is unknown'),
  confirm_archived: z
    .boolean()
    .default(false)
    .describe('Needed if the posting was archived by hand, or has left its feed'),
});
export type Retry = z.output<typeof retrySchema>;
