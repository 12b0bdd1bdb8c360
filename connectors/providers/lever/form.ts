/** A posting's application form: as unified questions, and filled in. */
import { z } from 'zod';
import { FORMATS, type Question } from '../../../core/unified/ats.js';
import {
  addressLine,
  type FormAnswer,
  type NewAtsApplication,
} from '../../../core/unified/new-application.js';
import * as f from '../../engine/fields.js';

export const pathOfForm = (postingId: string) => `/postings/${encodeURIComponent(postingId)}/apply`;

const fieldSchema = z.object({
  id: f.reference,
  name: f.text,
  text: f.text,
  description: f.text,
  type: f.text,
  required: f.flag,
  options: f.list(z.object({ text: z.string(), optionId: f.text })),
});
type Field = z.output<typeof fieldSchema>;

export const formSchema = z.object({
  personalInformation: f.list(fieldSchema),
  urls: f.list(fieldSchema),
  customQuestions: f.list(z.object({ id: f.id, fields: f.list(fieldSchema) })),
  eeoQuestions: z.record(z.string(), fieldSchema).catch({}),
});
type Form = z.output<typeof formSchema>;

const TYPES = {
  text: FORMATS.line,
  university: FORMATS.line,
  textarea: FORMATS.paragraph,
  code: FORMATS.paragraph,
  number: FORMATS.number,
  date: FORMATS.date,
  'yes-no': FORMATS.yesNo,
  dropdown: FORMATS.oneChoice,
  'multiple-choice': FORMATS.oneChoice,
  'multiple-select': FORMATS.choices,
  'file-upload': FORMATS.file,
};

/** The fields that the request's candidate and CV fill, and that are therefore no questions. */
const STANDARD: Record<string, (candidate: NewAtsApplication['candidate']) => string | null | undefined> = {
  fullName: ({ first_name, last_name }) => `${first_name} ${last_name}`,
  email: ({ email_address }) => email_address,
  phone: ({ phone_number }) => phone_number,
  currentCompany: ({ company }) => company,
  currentLocation: addressLine,
};
export const RESUME = 'personal:resume';

const keyOf = {
  personal: ({ name }: Field) => `personal:${name}`,
  url: ({ name }: Field) => `url:${name}`,
  custom: (cardId: string, { id }: Field, index: number) => id ?? `${cardId}:${index}`,
  eeo: (name: string) => `eeo:${name}`,
};

function asked(id: string, { text, description, required, type, options }: Field): Question {
  return {
    id,
    title: text,
    description: description || null,
    required,
    format: f.translate(TYPES, type),
    options: options.map((option) => ({ id: option.optionId ?? option.text, name: option.text })),
  };
}

export function questionsIn(form: Form): Question[] {
  return [
    ...form.personalInformation
      .filter((field) => !f.translate(STANDARD, field.name) && keyOf.personal(field) !== RESUME)
      .map((field) => asked(keyOf.personal(field), field)),
    ...form.urls.map((field) => asked(keyOf.url(field), field)),
    ...form.customQuestions.flatMap(({ id, fields }) =>
      fields.map((field, index) => asked(keyOf.custom(id, field, index), field)),
    ),
    ...Object.entries(form.eeoQuestions).map(([name, field]) => ({
      ...asked(keyOf.eeo(name), field),
      category: 'EEO' as const,
    })),
  ];
}

/** A file's answer must be its upload's URI by now. A card's fields go by their position, so each is sent. */
export function fillIn(form: Form, candidate: NewAtsApplication['candidate'], answers: FormAnswer[]): object {
  function valueOf(key: string) {
    const { answer = null, type } = answers.find(({ question }) => question === key) ?? {};
    if (typeof answer === 'boolean') return answer ? 'yes' : 'no';
    return type === 'DATE' && typeof answer === 'string' ? Date.parse(answer) : answer;
  }
  const given = (fields: { name: string | null; value: unknown }[]) =>
    fields.filter(({ value }) => value != null);
  return {
    personalInformation: given(
      form.personalInformation.map((field) => ({
        name: field.name,
        value: f.translate(STANDARD, field.name)?.(candidate) ?? valueOf(keyOf.personal(field)),
      })),
    ),
    urls: given(form.urls.map((field) => ({ name: field.name, value: valueOf(keyOf.url(field)) }))),
    customQuestions: form.customQuestions.map(({ id, fields }) => ({
      id,
      fields: fields.map((field, index) => ({ value: valueOf(keyOf.custom(id, field, index)) })),
    })),
    eeoResponses: Object.fromEntries(
      Object.keys(form.eeoQuestions).map((name) => [name, valueOf(keyOf.eeo(name)) ?? undefined]),
    ),
  };
}
