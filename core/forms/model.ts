/** An application form and its answers, in the shapes of Kombo's AI Apply API. */
import { z } from 'zod';
import { countryCodes } from './country-codes.js';

export const questionTypeSchema = z.enum([
  'TEXT',
  'NUMBER',
  'BOOLEAN',
  'FILE',
  'DATE',
  'SINGLE_SELECT',
  'MULTI_SELECT',
]);

export const questionKeySchema = z.enum([
  'FIRST_NAME',
  'LAST_NAME',
  'FULL_NAME',
  'EMAIL',
  'GENDER',
  'BIRTH_DATE',
  'RESUME',
  'EXPECTED_START_DATE',
  'APPLICANT_POOL_CONSENT',
  'TERMS_AND_CONDITIONS',
  'PHONE_NUMBER_TYPE',
  'FULL_PHONE_NUMBER',
  'PHONE_COUNTRY_CODE',
  'PHONE_NATIONAL_NUMBER',
  'PHONE_EXTENSION',
  'RESIDENCE_TYPE',
  'RESIDENCE_FULL_STRING',
  'RESIDENCE_COUNTRY',
  'RESIDENCE_CITY',
  'RESIDENCE_STATE',
  'RESIDENCE_HOUSE_NUMBER',
  'RESIDENCE_STREET_NAME',
  'RESIDENCE_LINE_1',
  'RESIDENCE_LINE_2',
  'RESIDENCE_ZIP_CODE',
]);

export const optionKeySchema = z.enum([
  'MALE',
  'FEMALE',
  'NON_BINARY',
  'NOT_SPECIFIED',
  'HOME',
  'WORK',
  'MAILING',
  'MOBILE',
  'LANDLINE',
  'SOURCE_OTHER',
  'SOURCE_OTHER_JOB_BOARD',
  ...countryCodes,
]);

export const fileAnswerSchema = z.object({
  name: z.string(),
  content_type: z.string(),
  data: z.string().describe('The bytes of the file, in base64'),
});

const answerSchema = z.union([z.string(), z.array(z.string()), z.number(), z.boolean(), fileAnswerSchema]);

/** One item of `screening_question_answers`. */
export const questionAnswerSchema = z.object({ question_id: z.string(), answer: answerSchema });

const conditionSchema = z.object({ question_id: z.string(), answer_equals: answerSchema });
const optionSchema = z.object({ id: z.string(), label: z.string(), unified_key: optionKeySchema.nullable() });
const categorySchema = z.literal('EEO').nullable();

const questionSchema = z.object({
  block_type: z.literal('QUESTION'),
  question_id: z.string(),
  label: z.string(),
  description: z.string().nullable(),
  required: z.boolean(),
  must_be_true: z.literal(true).optional().describe('A box that must be ticked, so `false` is refused'),
  category: categorySchema,
  question_type: questionTypeSchema,
  unified_key: questionKeySchema.nullable(),
  options: z.array(optionSchema).nullable(),
  display_when: conditionSchema.nullable(),
});

const informationSchema = z.object({
  block_type: z.literal('INFORMATION'),
  category: categorySchema,
  text: z.string(),
  display_when: conditionSchema.nullable(),
});

export interface Section {
  block_type: 'SECTION';
  label: string;
  children: Block[];
}

const blockSchema: z.ZodType<Block, Block> = z.lazy(() =>
  z.discriminatedUnion('block_type', [
    questionSchema,
    informationSchema,
    z.object({ block_type: z.literal('SECTION'), label: z.string(), children: z.array(blockSchema) }),
  ]),
);

// OpenAPI can describe a recursive schema only by a name.
z.globalRegistry.add(blockSchema, { id: 'FormBlock' });

export const formSchema = z.array(blockSchema);

export type QuestionType = z.infer<typeof questionTypeSchema>;
export type QuestionKey = z.infer<typeof questionKeySchema>;
export type OptionKey = z.infer<typeof optionKeySchema>;
export type FileAnswer = z.infer<typeof fileAnswerSchema>;
export type Answer = z.infer<typeof answerSchema>;
export type QuestionAnswer = z.infer<typeof questionAnswerSchema>;
export type Condition = z.infer<typeof conditionSchema>;
export type Question = z.infer<typeof questionSchema>;
export type Information = z.infer<typeof informationSchema>;
export type Block = Question | Information | Section;
export type Form = Block[];

/** Every question, in the order of display. */
export function questionsOf(form: readonly Block[]): Question[] {
  return form.flatMap((block) => {
    if (block.block_type === 'SECTION') return questionsOf(block.children);
    return block.block_type === 'QUESTION' ? [block] : [];
  });
}

export function isFile(answer: unknown): answer is Pick<FileAnswer, 'name'> {
  return typeof answer === 'object' && answer !== null && 'name' in answer;
}
