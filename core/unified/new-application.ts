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
        remote_id: z.string().nullable().catch(null),
        title: z.string().nullable().catch(null),
        format: z
          .object({ type: z.string().optional(), options: z.array(named).optional() })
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

/** An answer as the provider's own form wants it. */
export interface FormAnswer {
  /** The provider's id of the question. */
  question: string;
  type: string | undefined;
  /** A choice is the provider's id of the option. */
  answer: NewAtsApplication['screening_question_answers'][number]['answer'];
}

/** Empty if the job's questions are not synced, and the answers can only go as text. */
export function formAnswersOf({ job, request }: ApplyInput): FormAnswer[] {
  return request.screening_question_answers.flatMap(({ question_id, answer }): FormAnswer[] => {
    const { remote_id: question, format } =
      job.screening_questions.find(({ id }) => id === question_id) ?? {};
    if (!question) return [];
    const { type, options } = format ?? {};
    const remoteIdOf = (choice: string) => options?.find(({ id }) => id === choice)?.remote_id ?? choice;
    if (Array.isArray(answer)) return [{ question, type, answer: answer.map(remoteIdOf) }];
    if (typeof answer !== 'string') return [{ question, type, answer }];
    // The unified API takes a date with a time, and forms take none.
    const given = type === 'DATE' ? answer.slice(0, 10) : remoteIdOf(answer);
    return [{ question, type, answer: type === 'MULTI_SELECT' ? [given] : given }];
  });
}

const sourceSchema = z.object({ name: text, unified_key: text, id: text }).catch({});

/** Where the applicant came from: a name, or the provider's own id. */
export function sourceOf(request: NewAtsApplication): { name?: string; id?: string } {
  const { name, unified_key, id } = sourceSchema.parse(request.source);
  return { name: name ?? unified_key ?? undefined, id: id ?? undefined };
}

/** Names each field of the request that is not empty, nor in this file's schema, nor among those that were `sent`. */
export function warnOfExtras(
  provider: string,
  request: NewAtsApplication,
  sent: string[] = [],
): Applied['warnings'] {
  const { shape } = newAtsApplicationSchema;
  const extras = (given: object, known: object, prefix = '') =>
    Object.entries(given).flatMap(([key, value]) => (key in known || value == null ? [] : prefix + key));
  return [...extras(request, shape), ...extras(request.candidate, shape.candidate.shape, 'candidate.')]
    .filter((field) => !sent.includes(field))
    .map((field) => noPlaceFor(provider, field));
}

/** Names those of the candidate's fields that are given, though the provider has no place for them. */
export function warnOfUnsent(
  provider: string,
  { candidate }: NewAtsApplication,
  fields: (keyof typeof newAtsApplicationSchema.shape.candidate.shape)[],
): Applied['warnings'] {
  return fields
    .filter((field) => [candidate[field] ?? []].flat().length > 0)
    .map((field) => noPlaceFor(provider, `candidate.${field}`));
}

export function noPlaceFor(provider: string, what: string): Applied['warnings'][number] {
  return { message: `${provider} has no place for ${what}, so it was not sent.` };
}
