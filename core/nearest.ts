import { closest, distance } from 'fastest-levenshtein';

/** The known name that a word is most like, and whether it is near enough to be a slip of the finger. */
export function nearestName(word: string, known: readonly string[]): { name: string; isNear: boolean } {
  const name = closest(word.toLowerCase(), known);
  return { name, isNear: distance(word.toLowerCase(), name) <= Math.max(1, Math.floor(name.length / 3)) };
}
