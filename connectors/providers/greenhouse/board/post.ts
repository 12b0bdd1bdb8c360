/** A job post's form, as the Job Board API describes it. */
import { z } from 'zod';

const idSchema = z.union([z.number(), z.string()]);

const questionSchema = z.object({
  label: z.string(),
  required: z.boolean().nullish(),
  description: z.string().nullish(),
  fields: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      values: z.array(z.object({ label: z.string(), value: idSchema })).nullish(),
    }),
  ),
});

const demographicQuestionSchema = z.object({
  id: idSchema,
  label: z.string(),
  required: z.boolean().nullish(),
  type: z.string(),
  answer_options: z.array(z.object({ id: idSchema, label: z.string(), free_form: z.boolean().nullish() })),
});

export const postSchema = z.object({
  questions: z.array(questionSchema),
  education: z.string().nullish().catch(null),
  employment: z.string().nullish().catch(null),
  location_questions: z.array(questionSchema).nullish(),
  compliance: z
    .array(z.object({ description: z.string().nullish(), questions: z.array(questionSchema).nullish() }))
    .nullish(),
  demographic_questions: z
    .object({
      header: z.string().nullish(),
      description: z.string().nullish(),
      questions: z.array(demographicQuestionSchema),
    })
    .nullish(),
  data_compliance: z
    .array(
      z.object({
        requires_consent: z.boolean().nullish(),
        requires_processing_consent: z.boolean().nullish(),
        requires_retention_consent: z.boolean().nullish(),
        retention_period: z.number().nullish(),
        demographic_data_consent_applies: z.boolean().nullish(),
      }),
    )
    .nullish(),
});

/** The answer to an application. It is not documented, and a refusal can come with HTTP 200. */
export const replySchema = z.object({
  success: z.unknown().optional(),
  error: z.unknown().optional(),
  reason: z.unknown().optional(),
});

export type Post = z.infer<typeof postSchema>;
export type PostQuestion = z.infer<typeof questionSchema>;
export type DemographicQuestion = z.infer<typeof demographicQuestionSchema>;

/** A question's id in our form is its field's name. These have none, so they get one. */
export const demographicId = (id: string | number): string => `demographic_${id}`;
export const freeFormId = (id: string | number, option: string | number): string =>
  `${demographicId(id)}_${option}_text`;
export const isConsentId = (id: string): boolean => id.startsWith('gdpr_');

/** Some routes answer with one list, under a key that is not documented. */
export const wrappedList = z
  .record(z.string(), z.unknown())
  .transform((body) => Object.values(body).find(Array.isArray) as unknown)
  .pipe(z.array(z.unknown()));
