import type { Words } from '../../../core/forms/languages/language.js';

/** What career sites say about a posting or an application, in one language. */
export interface Wording {
  offline: Words;
  /** The site says that it has not taken the application. */
  refused: Words;
  /** The site objects to an answer. */
  invalid: Words;
  /** Something broke, which leaves open whether the application was stored first. */
  broke: Words;
  /** "Open until the position is filled" states no fact. */
  supposes: Words;
  asksToLogIn: Words;

  /** Tell a page's language from the others. */
  common: Words;
  /** A sentence with both of these states a receipt. */
  application: Words;
  arrived: Words;
  /** "Thank you for applying" only implies one: refusals begin that way too. */
  thanks: Words;
  /** Before a receipt's words, these make it a condition, a promise, or about another application. */
  hedges: Words;

  /** Near a receipt, this puts it in doubt, as does `denies` with `handled`, unless the sentence is `smallPrint`. */
  contradicts: Words;
  handled: Words;
  /** Near mere thanks, each of these does too, and so does a next sentence that is not about `nextSteps`. */
  denies: Words;
  warns: Words;
  nextSteps: Words;
  /** What true receipts go on to say, such as "we cannot answer everyone". */
  smallPrint: Words;
  /** These put a receipt in doubt wherever they stand. The application waits for the candidate, or does not count. */
  unfinished: Words;
  voided: Words;

  /** A review step asks for a last look, and has a button that says no more than `confirmButton`. */
  reviews: Words;
  confirmButton: Words;
  /** Pressing that button would say something in the candidate's name. */
  declares: Words;
}
