/** An operator's corrections to the forms of a career site. */
import { z } from 'zod';
import { InputError } from '../errors.js';
import {
  questionKeySchema,
  questionsOf,
  questionTypeSchema,
  type Form,
  type Question,
  type QuestionType,
} from './model.js';
import { fold } from './words.js';

export const questionCorrectionSchema = z.strictObject({
  label: z.string().trim().min(1).max(2000).optional(),
  question_type: questionTypeSchema.optional(),
  unified_key: questionKeySchema.nullable().optional(),
  required: z.boolean().optional(),
  dropped: z.boolean().optional().describe('The question is not asked, and its field is left empty'),
});
export type QuestionCorrection = z.output<typeof questionCorrectionSchema>;

export const correctionsSchema = z.object({
  questions: z.record(z.string(), questionCorrectionSchema).describe('By question id'),
  button: z.string().nullable(),
});

export const correctionRequestSchema = z.strictObject({
  questions: z
    .record(z.string(), questionCorrectionSchema.nullable())
    .default({})
    .describe("By question id. Each replaces the question's correction, and null removes it"),
  button: z
    .string()
    .trim()
    .min(1)
    .max(200)
    .nullish()
    .describe('The caption of the button that sends the form'),
  accept_review: z.boolean().default(false).describe("The posting's reasons for review are harmless"),
});
export type CorrectionRequest = z.input<typeof correctionRequestSchema>;

/** A site's corrections, each question's under its subject. */
export interface SiteCorrections {
  fields: ReadonlyMap<string, QuestionCorrection>;
  button: string | null;
}

/** What makes a field the same on another posting, where its id and name may differ. */
export function subjectsOf(asRead: Form): Map<Question, string> {
  const seen = new Map<string, number>();
  return new Map(
    questionsOf(asRead).map((question) => {
      const field = `field ${(fold(question.label) || question.question_id).slice(0, 200)}|${question.question_type}`;
      seen.set(field, (seen.get(field) ?? 0) + 1);
      return [question, `${field}|${seen.get(field)}`];
    }),
  );
}

/** By question id. An API says itself what it takes and requires, so there only the label and the key apply. */
export function correctionsTo(
  asRead: Form,
  driver: string,
  { fields }: SiteCorrections,
): Record<string, QuestionCorrection> {
  const entries = [...subjectsOf(asRead)].flatMap(([{ question_id: id }, subject]) => {
    const correction = fields.get(subject);
    if (!correction) return [];
    const { question_type, required, dropped, ...wording } = correction;
    return [[id, driver === 'browser' ? correction : wording] as const];
  });
  return Object.fromEntries(entries);
}

function mapQuestions(form: Form, change: (question: Question) => Question[]): Form {
  return form.flatMap((block): Form => {
    if (block.block_type === 'QUESTION') return change(block);
    if (block.block_type !== 'SECTION') return [block];
    const children = mapQuestions(block.children, change);
    return children.length > 0 || block.children.length === 0 ? [{ ...block, children }] : [];
  });
}

/** A question that only a dropped one could show goes with it. */
export function corrected(asRead: Form, corrections: Record<string, QuestionCorrection>): Form {
  const gone = new Set<string | undefined>();
  return mapQuestions(asRead, (question) => {
    const { question_id: id, display_when: condition } = question;
    const { dropped, ...changes } = (Object.hasOwn(corrections, id) && corrections[id]) || {};
    if (!dropped && !gone.has(condition?.question_id)) return [{ ...question, ...changes }];
    gone.add(id);
    return [];
  });
}

/** A driver finds each field by the label that the page has for it. */
export function forDriver(asRead: Form, published: Form): { form: Form; waived: string[] } {
  const asked = new Map(questionsOf(published).map((question) => [question.question_id, question]));
  return {
    form: mapQuestions(asRead, (question) => [
      { ...question, question_type: (asked.get(question.question_id) ?? question).question_type },
    ]),
    waived: questionsOf(asRead)
      .filter(({ question_id: id, required }) => required && !asked.get(id)?.required)
      .map(({ question_id: id }) => id),
  };
}

const KINDS: QuestionType[][] = [
  ['TEXT', 'NUMBER', 'DATE'],
  ['SINGLE_SELECT', 'MULTI_SELECT'],
];

/** The types whose answers the same control can take. */
export function typesFor({ question_type: type }: Question): QuestionType[] {
  return KINDS.find((kind) => kind.includes(type)) ?? [type];
}

/** The changes by subject. It refuses one that no driver could follow. */
export function bySubject(
  asRead: Form,
  driver: string,
  changes: Record<string, QuestionCorrection | null>,
): [subject: string, correction: QuestionCorrection | null][] {
  const subjects = [...subjectsOf(asRead)];
  return Object.entries(changes).map(([id, correction]) => {
    const [question, subject] = subjects.find(([{ question_id }]) => question_id === id) ?? [];
    if (!question || !subject)
      throw new InputError(
        `questions.${id}: The form has no such question. Use an id from the posting's form_as_read.`,
      );
    const { question_type: type, required, dropped } = correction ?? {};
    if (driver !== 'browser' && (type ?? required ?? dropped) !== undefined)
      throw new InputError(
        `questions.${id}: This form comes from an API, which says what it takes. Change only its label or unified_key.`,
      );
    if (type && !typesFor(question).includes(type))
      throw new InputError(
        `questions.${id}.question_type: Its control takes no ${type}. Give one of ${typesFor(question).join(', ')}.`,
      );
    return [subject, correction];
  });
}
