/** Kombo's request to create an application. Keys that are not named here pass through to Kombo itself. */
import { z } from 'zod';
import { isFile } from '../forms/model.js';

const text = z.string().min(1).nullish();
const contactType = z.enum(['PERSONAL', 'WORK', 'OTHER']);

const fileSchema = z.object({
  name: z.string().min(1),
  content_type: text,
  data: z.base64('Give the file in base64').min(1).nullish(),
  data_url: z.url({ protocol: /^https?$/ }).nullish(),
});
export type NewFile = z.output<typeof fileSchema>;

const ONE_SOURCE = [
  ({ data, data_url }: NewFile) => !data !== !data_url,
  'Give either data or data_url',
] as const;

export const newFileSchema = fileSchema.refine(...ONE_SOURCE);
export const newAttachmentSchema = fileSchema
  .extend({ type: z.enum(['CV', 'COVER_LETTER', 'OTHER']) })
  .refine(...ONE_SOURCE);
export type NewAttachment = z.output<typeof newAttachmentSchema>;

export const newAtsApplicationSchema = z.looseObject({
  candidate: z.looseObject({
    first_name: z.string().trim().min(1),
    last_name: z.string().trim().min(1),
    email_address: z.email({ pattern: z.regexes.unicodeEmail }),
    company: text,
    title: text,
    phone_number: text,
    additional_email_addresses: z
      .array(z.object({ type: contactType, email_address: z.string() }))
      .optional(),
    additional_phone_numbers: z.array(z.object({ type: contactType, phone_number: z.string() })).optional(),
    location: z
      .object({ country: z.string(), city: text, state: text, street_1: text, zip_code: text })
      .nullish(),
    social_links: z.array(z.object({ url: z.string() })).optional(),
  }),
  stage_id: text,
  attachments: z.array(newAttachmentSchema).default([]),
  screening_question_answers: z
    .array(
      z.object({
        question_id: z.string(),
        answer: z.union([z.string(), z.array(z.string()), z.number(), z.boolean(), newFileSchema]),
      }),
    )
    .default([]),
});
export type NewAtsApplication = z.output<typeof newAtsApplicationSchema>;

const named = z.object({ id: z.string(), remote_id: z.string().nullable(), name: z.string().nullable() });

/** What applying needs of the unified job. */
export const targetJobSchema = named.extend({
  remote_id: z.string(),
  stages: z.array(named.extend({ index: z.number().nullable().catch(null) })).catch([]),
  screening_questions: z
    .array(
      z.object({
        id: z.string(),
        title: z.string().nullable().catch(null),
        format: z
          .object({ options: z.array(named).optional() })
          .nullable()
          .catch(null),
      }),
    )
    .catch([]),
});

/** The input of a provider's `apply` write. */
export const applyInputSchema = z.object({ job: targetJobSchema, request: newAtsApplicationSchema });
export type ApplyInput = z.output<typeof applyInputSchema>;

/** The result of that write. */
export interface Applied {
  data: object;
  warnings: { message: string }[];
}

export function addressLine({ location }: Partial<NewAtsApplication['candidate']>): string | undefined {
  const { street_1, zip_code, city, state, country } = location ?? {};
  return [street_1, zip_code, city, state, country].filter(Boolean).join(', ') || undefined;
}

/** The attachments, and the files among the answers. */
export function filesOf({
  attachments,
  screening_question_answers: answers,
}: NewAtsApplication): NewAttachment[] {
  const answered = answers.flatMap(({ answer }) =>
    isFile(answer) ? [{ ...answer, type: 'OTHER' as const }] : [],
  );
  return [...attachments, ...answered];
}

/** The answers as text, for an API that has no field for them. */
export function answersAsText({ job, request }: ApplyInput): string {
  const lines = request.screening_question_answers.map(({ question_id, answer }) => {
    const question = job.screening_questions.find(({ id }) => id === question_id);
    const wordsFor = (value: string | number | boolean) =>
      question?.format?.options?.find(({ id }) => id === value)?.name ??
      (typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value));
    const said = isFile(answer) ? answer.name : [answer].flat().map(wordsFor).join(', ');
    return `${question?.title ?? question_id}\n${said}`;
  });
  return lines.join('\n\n');
}

/** Names each field of the request that is neither in this file's schema nor empty. */
export function warnOfExtras(provider: string, request: NewAtsApplication): Applied['warnings'] {
  const { shape } = newAtsApplicationSchema;
  const extras = (given: object, known: object, prefix = '') =>
    Object.entries(given).flatMap(([key, value]) => (key in known || value == null ? [] : prefix + key));
  return [...extras(request, shape), ...extras(request.candidate, shape.candidate.shape, 'candidate.')].map(
    (field) => ({ message: `${provider} has no place for ${field}, so it was not sent.` }),
  );
}
