/** Spreads a date over the three boxes that a page has for it. */
import type { Answer, Question } from '../../core/forms/model.js';
import type { Field } from './page/types.js';

/** The year and the month come first, since they may decide which days are offered. */
const ORDER = ['year', 'month', 'day'] as const;

function textIn({ datePart, choices, inputType, maxLength, placeholder }: Field, digits: string): string {
  if (choices.length > 0) {
    const numbered = choices.find(({ label }) => parseInt(label, 10) === Number(digits));
    const named = datePart === 'month' && choices.length === 12 ? choices[Number(digits) - 1] : undefined;
    return (numbered ?? named)?.label ?? digits;
  }
  if (datePart === 'year') return maxLength === 2 || /^yy$/i.test(placeholder) ? digits.slice(2) : digits;
  return inputType === 'number' ? String(Number(digits)) : digits;
}

/** Each box with its text or its option's label, which is undefined unless `date` is an ISO date. */
export function spreadDate({ boxes = [] }: Field, date?: Answer): [box: Field, text: string | undefined][] {
  const digits = typeof date === 'string' ? /^(\d{4})-(\d\d)-(\d\d)/.exec(date)?.slice(1) : undefined;
  return ORDER.flatMap((part, at) =>
    boxes
      .filter((box) => box.datePart === part)
      .map((box): [Field, string | undefined] => [box, digits?.[at] && textIn(box, digits[at])]),
  );
}

/** Each box is entered, read back and proved as an answer of its own. */
export const asText = (date: Question): Question => ({ ...date, question_type: 'TEXT' });
