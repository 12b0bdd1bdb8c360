/** The words of every language as patterns over folded text. */
import { german } from './languages/de.js';
import { english } from './languages/en.js';
import { spanish } from './languages/es.js';
import { french } from './languages/fr.js';
import { italian } from './languages/it.js';
import type { Language } from './languages/language.js';
import { dutch } from './languages/nl.js';
import { polish } from './languages/pl.js';
import { portuguese } from './languages/pt.js';
import { exactly, mentions } from './words.js';

export type Term = keyof Language['words'];

export const LANGUAGES = [english, german, french, spanish, italian, dutch, portuguese, polish];

export const wordsFor = (term: Term, languages = LANGUAGES): string =>
  languages.flatMap(({ words }) => words[term] ?? []).join('|');

export const mentioning = (term: Term): RegExp => mentions(wordsFor(term));
export const being = (term: Term): RegExp => exactly(wordsFor(term));
export const startingWith = (term: Term): RegExp => new RegExp(`^(?:${wordsFor(term)})\\b`);

/** For words that mean one thing in one language and another in the next, as "no" and "se" do. */
export const inEachLanguage = <T>(make: (mentioned: (term: Term) => RegExp, language: Language) => T): T[] =>
  LANGUAGES.map((language) => make((term) => mentions(wordsFor(term, [language])), language));
