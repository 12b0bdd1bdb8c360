/** Pairs the fields on the page with the questions of the stored form. */
import { z } from 'zod';
import type { Question } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import { labelOf } from './field-types.js';
import type { Field } from './page/types.js';

export const recipeSchema = z.object({
  /** The name of each question's field, by the question's id. */
  names: z.record(z.string(), z.string()),
  /** Whether a name alone identifies a question. On most sites `question_3` may ask something else tomorrow. */
  trustNames: z.boolean(),
  /** Questions whose answers may find no field. */
  mayBeAbsent: z.array(z.string()),
  /** Absent from a form that 0.2.0 read, which has a question for each box of a date, and its own labels. */
  joinsRows: z.boolean().optional(),
  /** The page's label, by the id of each question that a language model has given another. */
  labels: z.record(z.string(), z.string()).optional(),
});

export type Recipe = z.infer<typeof recipeSchema>;

function isCalled(field: Field, name = ''): boolean {
  const innermost = /([^[\]]+)[[\]]*$/.exec(field.name)?.[1];
  return name !== '' && [field.name, field.id, innermost].includes(name);
}

function canAnswer({ question_type: type }: Question, { widget }: Field): boolean {
  if (widget === 'file' || widget === 'upload') return type === 'FILE';
  if (widget === 'text') return type === 'TEXT' || type === 'NUMBER' || type === 'DATE';
  return type !== 'FILE' && (type !== 'BOOLEAN' || widget === 'checkbox');
}

export function matchFields(
  fields: Field[],
  questions: Question[],
  { names, trustNames, joinsRows, labels: onPage = {} }: Recipe,
): Map<Field, Question> {
  const sameName = (field: Field, question: Question): boolean =>
    isCalled(field, names[question.question_id]);
  const labels = new Map<Field | Question, string>([
    ...fields.map((field) => [field, fold(labelOf(field))] as const),
    ...questions.map((question) => [question, fold(onPage[question.question_id] ?? question.label)] as const),
  ]);
  const sameLabel = (field: Field, question: Question): boolean => labels.get(field) === labels.get(question);
  const isOld = !joinsRows && !trustNames;
  // What 0.2.0 took for a label may now describe the field, or be the label of another.
  const isDescribed = (field: Field, { label }: Question): boolean =>
    field.description.split('\n').some((line) => fold(line) === fold(label));
  const isNamedElsewhere = (question: Question): boolean => fields.some((field) => sameName(field, question));
  const tests: (typeof sameName)[] = [
    (field, question) => sameName(field, question) && (trustNames || sameLabel(field, question)),
    (field, question) => isOld && sameName(field, question) && isDescribed(field, question),
    (field, question) => sameLabel(field, question) && !(isOld && isNamedElsewhere(question)),
  ];
  const pairs = new Map<Field, Question>();
  const free = new Set(questions);
  for (const test of tests) {
    for (const field of fields.filter((field) => !pairs.has(field))) {
      const question = [...free].find((question) => canAnswer(question, field) && test(field, question));
      if (!question) continue;
      pairs.set(field, question);
      free.delete(question);
    }
  }
  return pairs;
}
