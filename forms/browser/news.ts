/** What a page says that it did not say before a press. */
import { createHash } from 'node:crypto';
import type { QuestionAnswer } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import { LANGUAGES } from './wording/index.js';

export interface News {
  /** Without the job's title, in which "Maintenance" warns of nothing. */
  lines: string[];
  /** Equal for the same page to another candidate, about another job. Undefined if it says nothing. */
  fingerprint?: string;
}

/** A page may greet the candidate by any word of a short answer. */
export function namesIn(answers: readonly QuestionAnswer[]): Set<string> {
  const texts = answers.flatMap(({ answer }) =>
    typeof answer === 'string' ? [fold(answer).split(' ')] : [],
  );
  return new Set(texts.filter((words) => words.length <= 5).flat());
}

/** `titles` are the headings of the posting's page, and `person` the answers that name the candidate. */
export function newsIn(
  before: string[],
  now: string[],
  titles: string[],
  person: readonly QuestionAnswer[],
): News {
  const old = new Set(before);
  const masks = titles.filter(
    (title) => title.length > 3 && !LANGUAGES.some(({ application }) => application.test(fold(title))),
  );
  const lines = now
    .filter((line) => !old.has(line))
    .map((line) => masks.reduce((masked, title) => masked.replaceAll(title, 'it'), line));
  const names = namesIn(person);
  const words = fold(lines.join(' ').replace(/\S+@\S+/g, '0'))
    .split(' ')
    .map((word) => (names.has(word) || /\d/.test(word) ? '#' : word));
  const text = words.join(' ').replace(/#( #)+/g, '#');
  return {
    lines,
    fingerprint: /\p{L}/u.test(text) ? createHash('sha256').update(text).digest('hex') : undefined,
  };
}
