/** What career sites say about a posting or an application. */
import { fold, mentions } from '../../core/forms/words.js';
import { WORDINGS, type Wording } from './wording/index.js';

const LANGUAGES = WORDINGS.map((wording) => (term: keyof Wording) => mentions(...[wording[term]].flat())).map(
  (mentioned) => ({
    offline: mentioned('offline'),
    confirmed: mentioned('confirmed'),
    thanked: mentioned('thanked'),
    refused: mentioned('refused'),
    invalid: mentioned('invalid'),
    broke: mentioned('broke'),
    unfinished: mentioned('unfinished'),
    asksToLogIn: mentioned('asksToLogIn'),
    supposes: mentioned('supposes'),
    denies: mentioned('denies'),
  }),
);

export type Phrase = Exclude<keyof (typeof LANGUAGES)[number], 'supposes' | 'denies'>;

/** The words that match, in the first sentence that states them as a fact. */
export function findPhrase(lines: readonly string[], phrase: Phrase): string | undefined {
  const isPraise = phrase === 'confirmed' || phrase === 'thanked';
  for (const sentence of lines.flatMap((line) => line.split(/(?<=[.!?])\s+/)).map(fold)) {
    const readings = LANGUAGES.flatMap(({ [phrase]: pattern, supposes, denies }) => {
      const match = pattern.exec(sentence);
      if (!match) return [];
      const upToMatch = sentence.slice(0, match.index + match[0].length);
      return [
        { words: match[0], isFact: !supposes.test(upToMatch) && !(isPraise && denies.test(upToMatch)) },
      ];
    });
    // Spanish and Portuguese share sentences, and the one that sees a denial is right.
    if (readings.length > 0 && readings.every(({ isFact }) => isFact)) return readings[0]?.words;
  }
  return undefined;
}
