import { normalizeSpace } from './equality.js';

/** A column's name without what means nothing in it. It goes through upper case first, so that ß meets SS. */
export const fold = (name: string) =>
  normalizeSpace(name.normalize('NFKC').replaceAll('_', ' ')).toUpperCase().toLowerCase();

/** The name as `known` spells it, whatever its case, padding or underscores; undefined if it is not there. */
export function findSpelling(name: string, known: readonly string[]): string | undefined {
  if (known.includes(name)) return name;
  const folded = fold(name);
  return known.find((other) => fold(other) === folded);
}
