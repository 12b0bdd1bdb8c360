/** A unified job's `screening_questions` as a form, so that one set of rules shows and checks both. */
import { z } from 'zod';
import { questionTypeSchema, type Block, type Form } from './model.js';

const jobSchema = z.object({
  screening_questions: z
    .array(
      z.object({
        id: z.string(),
        title: z.string().nullish(),
        description: z.string().nullish(),
        required: z.boolean().nullish(),
        format: z
          .object({
            type: z.string(),
            options: z.array(z.object({ id: z.string(), name: z.string().nullable() })).nullish(),
            must_be_true: z.literal(true).optional(),
          })
          .nullish(),
        precondition_question_id: z.string().nullish(),
        precondition_options: z
          .union([z.array(z.string()), z.tuple([z.boolean()]).transform(([value]) => value)])
          .nullish()
          .catch(null),
      }),
    )
    .nullish(),
});

export function screeningForm(job: object): Form {
  return (jobSchema.parse(job).screening_questions ?? []).map((question): Block => {
    const {
      id,
      title,
      description,
      format,
      precondition_question_id: parent,
      precondition_options: wanted,
    } = question;
    const display_when = parent && wanted != null ? { question_id: parent, answer_equals: wanted } : null;
    if (format?.type === 'INFORMATION')
      return { block_type: 'INFORMATION', category: null, text: description ?? title ?? '', display_when };
    return {
      block_type: 'QUESTION',
      question_id: id,
      label: title ?? description ?? id,
      description: (title && description) ?? null,
      required: question.required === true,
      ...(format?.must_be_true && { must_be_true: true }),
      category: null,
      question_type: questionTypeSchema.catch('TEXT').parse(format?.type),
      unified_key: null,
      options: format?.options?.map(({ id, name }) => ({ id, label: name ?? id, unified_key: null })) ?? null,
      display_when,
    };
  });
}
