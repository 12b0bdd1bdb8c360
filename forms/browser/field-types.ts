/** What kind of answer a field takes, and how the page wants it written. */
import type { Answer, QuestionType } from '../../core/forms/model.js';
import { foldIdentifier } from '../../core/forms/words.js';
import type { Field } from './page/types.js';
import { DATE_PATTERN } from './page/words.js';

const ISO_LENGTHS: Record<string, number> = { month: 7, date: 10, 'datetime-local': 16 };

const datePatternOf = ({ placeholder, label, description }: Field): string | undefined =>
  DATE_PATTERN.exec(`${placeholder} ${label} ${description}`)?.[0];

export function questionTypeOf(field: Field, optionCount = field.choices.length): QuestionType {
  const { widget, inputType } = field;
  if (widget === 'file' || widget === 'upload') return 'FILE';
  if (widget === 'checkbox') return 'BOOLEAN';
  if (optionCount > 0) return field.multiple ? 'MULTI_SELECT' : 'SINGLE_SELECT';
  if (inputType === 'number' || inputType === 'range') return 'NUMBER';
  return inputType in ISO_LENGTHS || (inputType && datePatternOf(field)) ? 'DATE' : 'TEXT';
}

/** A date keeps the day that it was written with, whatever its time zone. */
export function textFor(field: Field, type: QuestionType, answer: Exclude<Answer, object>): string {
  const text = String(answer);
  if (type !== 'DATE') return text;
  const length = ISO_LENGTHS[field.inputType];
  if (length) return (text.includes('T') ? text : `${text}T00:00`).slice(0, length);
  const [year = '', month = '', day = ''] = text.slice(0, 10).split('-');
  return (datePatternOf(field) ?? 'yyyy-mm-dd').replace(/[a-z]+/gi, (part) => {
    if (part.length === 4) return year;
    return /^m/i.test(part) ? month : day;
  });
}

export function labelOf({ label, name }: Field): string {
  return label || foldIdentifier(name);
}
