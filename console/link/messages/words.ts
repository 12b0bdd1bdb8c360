/** The page's words, in the visitor's language. */
import { createContext, useContext } from 'react';
import { humanize } from '../../parts/words.js';
import { de } from './de.js';
import { en, type Catalogue, type Message } from './en.js';
import { fr } from './fr.js';
import { GUIDES } from './guides.js';

const CATALOGUES = { en, de, fr } satisfies Record<string, Catalogue>;
export type Language = keyof typeof CATALOGUES;
export type Values = Record<string, string | number | string[] | undefined>;

/** The link's, or else the first of the browser's that there is. */
export function languageOf(wishes: readonly (string | null | undefined)[]): Language {
  const known = (tag?: string): tag is Language => Object.hasOwn(CATALOGUES, tag ?? '');
  return wishes.map((wish) => wish?.toLowerCase().split(/[-_]/)[0]).find(known) ?? 'en';
}

export function wordsIn(language: Language, product?: string) {
  const catalogue: Catalogue = CATALOGUES[language];
  const number = (count: number) => count.toLocaleString(language);
  const list = (items: string[], type: 'conjunction' | 'disjunction' = 'conjunction') =>
    new Intl.ListFormat(language, { type }).format(items);

  /** `{name}` takes a value, and `count` chooses between a message's forms. */
  function t(key: keyof Catalogue, values: Values = {}): string {
    const message = catalogue[key];
    const isOne = new Intl.PluralRules(language).select(Number(values.count)) === 'one';
    const text = typeof message === 'string' ? message : isOne ? message.one : message.other;
    return text.replace(/\{(\w+)\}/g, (_, name: string, at: number) => {
      if (name === 'product') {
        const beginsSentence = /(^|[.?] )$/.test(text.slice(0, at));
        return (
          product ?? t('someone').replace(/^./, (first) => (beginsSentence ? first.toUpperCase() : first))
        );
      }
      const value = values[name] ?? '';
      return Array.isArray(value) ? list(value) : typeof value === 'number' ? number(value) : value;
    });
  }

  /** A provider of the user's own can have any names, so one without a message is shown as it is spelt. */
  const named = (group: 'field' | 'data' | 'input' | 'word') => (name: string) => {
    const short = name.replace(
      /^(hris|ats|lms)_|^(home_address|location|employments)\.(?!raw)|\.raw$|^custom_fields\./,
      '',
    );
    const message = (catalogue as Record<string, Message | undefined>)[`${group}.${short}`];
    return typeof message === 'string' ? message : humanize(short.replaceAll('.', ' '));
  };

  return {
    language,
    t,
    number,
    list,
    field: named('field'),
    data: named('data'),
    input: named('input'),
    word: named('word'),
    /** For what a provider's definition says in English. */
    guide: (text: string) =>
      (language !== 'en' && Object.hasOwn(GUIDES, text) && GUIDES[text]?.[language]) || text,
  };
}

export const WordsContext = createContext(wordsIn('en'));
export const useWords = () => useContext(WordsContext);
