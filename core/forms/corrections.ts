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

const questionCorrectionSchema = z.strictObject({
  label: z
    .string()
    .trim()
    .min(1, 'Give the question a label')
    .max(2000, 'Shorten the label to 2,000 characters')
    .optional(),
  question_type: questionTypeSchema.optional(),
  unified_key: questionKeySchema.nullable().optional(),
  required: z.boolean().optional(),
  dropped: z.boolean().optional().describe('The question is not asked, and its field is left empty'),
});
export type QuestionCorrection = z.output<typeof questionCorrectionSchema>;

export const correctionsSchema = z.object({
  questions: z.record(z.string(), questionCorrectionSchema).describe('By question id'),
  button: z.string().nullable(),
  confirmations: z
    .int()
    .describe('How many pages operators have marked as the confirmation of its career site'),
});

export const correctionRequestSchema = z.strictObject({
  questions: z
    .record(z.string(), questionCorrectionSchema.nullable())
    .default({})
    .describe("By question id. Each replaces the question's correction, and null removes it"),
  button: z
    .string()
    .trim()
    .min(1, 'Give the caption, or null')
    .max(200, 'Shorten the caption to 200 characters')
    .nullish()
    .describe('The caption of the button that sends the form'),
  forget_confirmations: z.boolean().default(false).describe('Unmarks those pages'),
  accept_review: z.boolean().default(false).describe("The posting's reasons for review are harmless"),
});
export type CorrectionRequest = z.input<typeof correctionRequestSchema>;

/** A site's corrections, each question's under its subject. */
export interface SiteCorrections {
  fields: ReadonlyMap<string, QuestionCorrection>;
  button: string | null;
  /** The fingerprints of the pages that confirm an application. */
  confirmations: string[];
}

export interface Subject {
  question: Question;
  /** What makes a field the same on another posting, where its id and name may differ. */
  key: string;
  /** Under which 0.2.0 stored a correction. */
  earlierKey: string;
  /** The question without which its label may mean anything. */
  follows?: Question;
}

/** With it, a key still fits into an index. */
const LONGEST_CHAIN = 3;

const FOLLOW_UP =
  /^(if|wenn|falls|si|se|indien|zo|jesli|jezeli)\b|\b(specify|explain|details?|other|why|which|comments?)\b/;

export function subjectsOf(asRead: Form): Subject[] {
  const questions = questionsOf(asRead);
  const nameOf = ({ label, question_id }: Question) => (fold(label) || question_id).slice(0, 200);
  const names = questions.map((question) => `${nameOf(question)}|${question.question_type}`);
  const seen = new Map<string, number>();
  const numbered = (key: string) => `${key}|${seen.set(key, (seen.get(key) ?? 0) + 1).get(key)}`;
  const contexts = new Map<Question, string[]>();
  return questions.map((question, index) => {
    const name = names[index] ?? '';
    const parent = questions.find(({ question_id }) => question_id === question.display_when?.question_id);
    const above = questions[index - 1];
    const followsChoice =
      above &&
      (above.options !== null || above.question_type === 'BOOLEAN') &&
      !question.unified_key &&
      question.question_type === 'TEXT';
    const isAmbiguous =
      followsChoice || FOLLOW_UP.test(nameOf(question)) || names.indexOf(name) !== names.lastIndexOf(name);
    const follows = parent ?? (isAmbiguous ? above : undefined);
    const shownBy = [question.display_when?.answer_equals ?? []]
      .flat()
      .map((value) => parent?.options?.find(({ id }) => id === value)?.label ?? JSON.stringify(value));
    const context = follows
      ? [`${nameOf(follows)}=${fold(shownBy.join())}`.slice(0, 240), ...(contexts.get(follows) ?? [])].slice(
          0,
          LONGEST_CHAIN,
        )
      : [];
    contexts.set(question, context);
    const key = numbered(`question ${name}|${context.join('|')}`);
    return { question, key, earlierKey: numbered(`field ${name}`), follows };
  });
}

/** By question id. An API says itself what it takes and requires, so there only the label and the key apply. */
export function correctionsTo(
  asRead: Form,
  driver: string,
  { fields }: SiteCorrections,
): Record<string, QuestionCorrection> {
  const entries = subjectsOf(asRead).flatMap(({ question: { question_id: id }, key, earlierKey }) => {
    const correction = fields.get(key) ?? fields.get(earlierKey);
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
export function corrected(asRead: Form, driver: string, site: SiteCorrections): Form {
  const corrections = correctionsTo(asRead, driver, site);
  const gone = new Set<string | undefined>();
  return mapQuestions(asRead, (question) => {
    const { question_id: id, display_when: condition } = question;
    const { dropped, ...changes } = (Object.hasOwn(corrections, id) && corrections[id]) || {};
    if (dropped || gone.has(condition?.question_id)) {
      gone.add(id);
      return [];
    }
    const asked = { ...question, ...changes };
    // On a page, a yes or no that is required is a box to tick.
    const isConfirmation = driver === 'browser' && asked.question_type === 'BOOLEAN' && asked.required;
    return [isConfirmation ? { ...asked, must_be_true: true } : asked];
  });
}

/** A driver finds each field by the label that the page has for it. */
export function forDriver(asRead: Form, published: Form): { form: Form; published: Form; waived: string[] } {
  const asked = new Map(questionsOf(published).map((question) => [question.question_id, question]));
  return {
    form: mapQuestions(asRead, (question) => [
      { ...question, question_type: (asked.get(question.question_id) ?? question).question_type },
    ]),
    published,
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
): [Subject, QuestionCorrection | null][] {
  const subjects = subjectsOf(asRead);
  return Object.entries(changes).map(([id, correction]) => {
    const subject = subjects.find(({ question }) => question.question_id === id);
    if (!subject)
      throw new InputError(
        `questions.${id}: The form has no such question. Use an id from the posting's form_as_read.`,
      );
    const { question } = subject;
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

export const affectedSchema = z.object({
  posting_id: z.string(),
  url: z.string(),
  label: z.string().describe('As it was read'),
  follows: z
    .string()
    .nullable()
    .describe('The question that it belongs to, if its label alone does not identify it'),
});
export type Affected = z.output<typeof affectedSchema>;
