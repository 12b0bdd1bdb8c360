/** An answer as it was entered into a form, kept to be checked before and after the form is sent. */
import type { FileAnswer, Question } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import type { Field } from './page/types.js';

export interface Placement {
  question: Question;
  field: Field;
  /** What was typed, or the labels of the chosen options. A ticked box has none. */
  texts: string[];
  file?: FileAnswer;
  /** The name and the values under which the form holds it, known once it is read back. */
  name: string;
  codes: string[];
  /** How many requests the page had made when this answer's step was sent off. */
  pressedAt?: number;
}

const PHONE_NUMBER = /^\+?[\d\s()./-]{7,}$/;
/** A widget may add or drop the country code and the trunk prefix, but not the end. */
const PHONE_END = 7;

/** Without the letters outside ASCII, which change with a page's charset. */
function gistOf(text: string): string {
  return text.replace(/&#\d+;|[^a-z\d]/gi, '').toLowerCase();
}

/** Whether `held` is `text`, allowing for case, spacing, punctuation, and what a site puts around it. */
export function holdsText(held: string, text: string): boolean {
  if (PHONE_NUMBER.test(text))
    return held.replace(/\D/g, '').includes(text.replace(/\D/g, '').slice(-PHONE_END));
  const [folded, gist] = [fold(text), gistOf(text)];
  if (gist.length <= 3) return ` ${fold(held)} `.includes(` ${folded} `);
  return gistOf(held).includes(gist) || fold(held).includes(folded);
}

/** A site sends dates and numbers in its own format, and a picked suggestion by its id. */
export function mayBeRewritten({ question, field, texts: [text = ''] }: Placement): boolean {
  return question.question_type !== 'TEXT' || field.suggests || /^[\d\s.,'’/-]+$/.test(text);
}
