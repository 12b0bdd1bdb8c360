/** What career sites say about a posting or an application. */
import { fold } from '../../core/forms/words.js';
import { LANGUAGES } from './wording/index.js';

export type Phrase = 'offline' | 'refused' | 'invalid' | 'broke' | 'asksToLogIn' | 'reviews' | 'declares';

export interface Sentence {
  /** Folded. */
  text: string;
  /** A question, or words in quotation marks, state nothing. */
  isQuestion: boolean;
  /** Such as a job's title, place and hours. */
  isList: boolean;
}

/** Longer than any message, and a bound on the patterns' work. */
const LONGEST_SENTENCE = 600;

export function sentencesOf(lines: readonly string[]): Sentence[] {
  return lines
    .flatMap((line) => line.split(/(?<=(?<!\d)\.|[!?])\s+|;\s+(?=[^.]*\?)|(?<=\d\.)\s+(?=\p{Lu})/u))
    .map((raw) => ({
      text: fold(raw.slice(0, LONGEST_SENTENCE)),
      isQuestion: /\?\s*$|^\s*["“„«]/.test(raw),
      isList: / [·•|] /.test(raw),
    }))
    .filter(({ text }) => text !== '');
}

/** The words that match, in the first sentence that states them as a fact. */
export function findPhrase(lines: readonly string[], phrase: Phrase): string | undefined {
  for (const { text } of sentencesOf(lines)) {
    const readings = LANGUAGES.flatMap(({ [phrase]: pattern, supposes }) => {
      const match = pattern.exec(text);
      return match
        ? [{ words: match[0], isFact: !supposes.test(text.slice(0, match.index + match[0].length)) }]
        : [];
    });
    // Spanish and Portuguese share sentences, and the one that sees a condition is right.
    if (readings.length > 0 && readings.every(({ isFact }) => isFact)) return readings[0]?.words;
  }
  return undefined;
}

export function isConfirmButton(caption: string): boolean {
  const text = fold(caption);
  return text !== '' && LANGUAGES.some(({ confirmButton }) => confirmButton.exec(text)?.[0] === text);
}
