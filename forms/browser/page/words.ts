/** The languages' words as patterns. These are built here, and reach the page as literals. */
import { english } from '../../../core/forms/languages/en.js';
import type { Language } from '../../../core/forms/languages/language.js';
import { being, LANGUAGES, mentioning, startingWith, wordsFor } from '../../../core/forms/vocabulary.js';
import { fold, foldIdentifier } from '../../../core/forms/words.js';

export { fold, foldIdentifier };

export function says(text: string, pattern: RegExp): boolean {
  return pattern.test(fold(text));
}

export const NEXT = startingWith('next');
export const SUBMIT = mentioning('submit');
export const APPLY = mentioning('apply');
export const OTHER_ACTION = mentioning('otherAction');
export const DETOUR = mentioning('detour');
export const UPLOAD_CAPTION = mentioning('upload');
export const ADD_ENTRY = mentioning('addEntry');
export const SAVE_ENTRY = being('saveEntry');
export const DECLINE_COOKIES = mentioning('declineCookies');
export const DISMISS_COOKIES = mentioning('dismissCookies');

export const INSTRUCTION = being('instruction');
export const HOW_TO_ANSWER = being('howToAnswer');
export const STATUS = being('status');
export const PROMPT = being('prompt');
export const NO_RESULTS = startingWith('noResults');
export const YES_OR_NO = being('yesOrNo');
export const BARE_AGREEMENT = being('bareAgreement');
export const STATEMENT = mentioning('statement');
export const HONEYPOT_LABEL = mentioning('honeypot');
export const AUTOFILL = mentioning('autofill');
export const RESUME = mentioning('resume');

export const ATTACHMENTS = mentioning('attachments');
/** Asks for files, and names no kind of document. */
export const ANY_FILES = new RegExp(
  `^((${wordsFor('filler')}) )*(${wordsFor('attachments')})( (${wordsFor('filler')}))*( (${wordsFor('alternative')}) .*)?$`,
);
export const DAY = being('day');
export const MONTH = being('month');
export const YEAR = being('year');
export const CURRENCY = mentioning('currency');
export const PERIOD = mentioning('period');
export const PART_NAMES: Record<string, Language['names']> & { en: Language['names'] } = {
  ...Object.fromEntries(LANGUAGES.map(({ code, names }) => [code, names])),
  en: english.names,
};

/** Names formats or a size, and nothing else. */
export const FILE_HINT = new RegExp(
  `^(?=.*\\b(pdf|docx?|\\d* ?[km][bo])\\b)((${wordsFor('formatsLead')}|pdf|docx?|word|rtf|txt|odt|pages|html|jpe?g|png|gif|zip|max|\\d*[km][bo]|\\d+)( |$))+$`,
);

/** `DD/MM/YYYY`, and its spellings in other languages. */
export const DATE_PATTERN =
  /\b(dd|tt|jj|gg|mm|yyyy|aaaa|jjjj|rrrr)([./-])(dd|tt|jj|gg|mm)\2(dd|tt|jj|gg|yyyy|aaaa|jjjj|rrrr)\b/i;
export const EXAMPLE = /^\S+@\S+$|^(https?:|www\.|\+\d|(e\. ?g|z\. ?b|p\. ?e[xj]|e[xsj]|bijv|np)[.:])/i;

// Marks are cut out of a label, so these match it as it is written.
export const REQUIRED_MARK = new RegExp(
  `^[*✱∗＊]+|[*✱∗＊]+(?=[\\s:]*(\\(.*\\))?$)|[([]\\s*(${wordsFor('required')})\\s*[)\\]]|(?<=[*✱]\\s*)(${wordsFor('required')})\\.?$`,
  'gi',
);
export const OPTIONAL_MARK = new RegExp(
  `[([]\\s*(${wordsFor('optional')})\\s*[)\\]]|\\s[-–—]\\s*(${wordsFor('optional')})$`,
  'gi',
);
export const LONE_MARK = new RegExp(
  `^[^\\p{L}\\p{N}]*(${wordsFor('required')}|${wordsFor('optional')})?[^\\p{L}\\p{N}]*$`,
  'iu',
);
