/** Made-up answers that get a parse past a step's validation. They never leave the browser. */
import { inferQuestionKeys } from '../../core/forms/infer-question-keys.js';
import type { QuestionKey } from '../../core/forms/model.js';
import { mentioning } from '../../core/forms/vocabulary.js';
import { foldIdentifier } from '../../core/forms/words.js';
import type { Entry } from './catalog.js';
import { spreadDate } from './date-boxes.js';
import type { Explorer } from './explore.js';
import { questionTypeOf, textFor } from './field-types.js';

import type { Field } from './page/types.js';

/** Every placeholder that could identify an applicant holds this. */
export const PLACEHOLDER_MARK = /placeholderson|2025550123/i;

const FILE = { name: 'placeholderson.pdf', content_type: 'application/pdf', data: btoa('%PDF-1.4\n%%EOF\n') };
const EMAIL = 'placeholderson@example.com';
const PHONE = '+12025550123';
const BY_KEY: Partial<Record<QuestionKey, string>> = {
  EMAIL,
  FULL_PHONE_NUMBER: PHONE,
  RESIDENCE_ZIP_CODE: '10115',
};
const BY_CLUE: [RegExp, string][] = [
  [/mail/, EMAIL],
  [/\btel|phone|mobil/, PHONE],
  [/\burl\b|linked ?in|website|github|portfolio/, 'https://www.linkedin.com/in/placeholderson'],
  [/zip|postal/, '10115'],
  [mentioning('salaryOrYears'), '5'],
];

function textOf(field: Field): string {
  const type = questionTypeOf(field);
  const [key] = inferQuestionKeys([{ ...field, type }]);
  if (type === 'NUMBER') return field.min || '1';
  if (type === 'DATE') {
    const year = key === 'BIRTH_DATE' ? 1990 : new Date().getFullYear() + 1;
    return textFor(field, type, field.min || `${year}-01-15`);
  }
  if (field.inputType === 'time') return '09:00';
  const clues = foldIdentifier(`${field.inputType} ${field.name} ${field.label}`);
  const known = (key && BY_KEY[key]) ?? BY_CLUE.find(([words]) => words.test(clues))?.[1];
  return known ?? 'Placeholderson'.padEnd(field.minLength, ' text');
}

/** Single choices are still set from being explored. */
export async function fillPlaceholder(explorer: Explorer, entry: Entry): Promise<void> {
  const {
    live,
    options: [option],
  } = entry;
  const type = questionTypeOf(live);
  if (live.boxes) {
    for (const [box, text = ''] of spreadDate(live, textOf(live))) {
      // A list of years may not reach as far as the made-up one.
      const option = box.choices.find(({ label }) => label === text) ?? box.choices[0];
      await (option ? explorer.form.choose(box, option.label) : explorer.form.type(box, text));
    }
  } else if (type === 'FILE') await explorer.form.upload(live, FILE);
  else if (type === 'BOOLEAN') await explorer.set(entry, true);
  else if (option !== undefined && entry.field.multiple) await explorer.set(entry, option);
  else if (option === undefined && live.widget !== 'select') await explorer.form.type(live, textOf(live));
}
