/** What a page says that it did not say before a press. */
import { createHash } from 'node:crypto';
import type { QuestionAnswer } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import type { PlacedText } from './page/types.js';
import { readReceipt } from './receipt.js';
import { LANGUAGES } from './wording/index.js';

export interface News {
  /** Without the job's title, in which "Maintenance" warns of nothing. */
  lines: string[];
  /** Equal for the same page to another candidate, about another job. Undefined if it says nothing. */
  fingerprint?: string;
}

/** The words of short answers, by any of which a page may greet the candidate. */
export function wordsOfAnswers(answers: readonly QuestionAnswer[]): Set<string> {
  const texts = answers.flatMap(({ answer }) =>
    typeof answer === 'string' || typeof answer === 'number' ? [fold(String(answer)).split(' ')] : [],
  );
  return new Set(texts.filter((words) => words.length <= 5).flat());
}

/** `titles` are the headings of the posting's page, and `person` the answers that name the candidate. */
export function newsIn(
  before: string[],
  now: PlacedText,
  titles: string[],
  person: readonly QuestionAnswer[],
): News {
  // A receipt in a list is a step of a progress bar, or of "how we hire".
  const ignored = new Set([...before, ...now.margins, ...now.listed.filter((line) => readReceipt([line]))]);
  const masks = titles.filter(
    (title) => title.length > 3 && !LANGUAGES.some(({ application }) => application.test(fold(title))),
  );
  const lines = now.lines
    .filter((line) => !ignored.has(line))
    .map((line) => masks.reduce((masked, title) => masked.replaceAll(title, 'it'), line));

  const names = wordsOfAnswers(person);
  // In prose a number is a reference or a date. In JSON, a short one is a status.
  const number = /^\s*[[{]/.test(lines[0] ?? '') ? /\d{4}/ : /\d/;
  const words = fold(lines.join(' ').replace(/[^\s@]{1,64}@\S+/g, '0000'))
    .split(' ')
    .map((word) => (names.has(word) || number.test(word) ? '#' : word));
  const text = words.join(' ').replace(/#( #)+/g, '#');
  return {
    lines,
    fingerprint: /\p{L}/u.test(text) ? createHash('sha256').update(text).digest('hex') : undefined,
  };
}
