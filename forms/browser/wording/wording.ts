import type { Words } from '../../../core/forms/languages/language.js';

/** What career sites say about a posting or an application, in one language. */
export interface Wording {
  offline: Words;
  confirmed: Words;
  /** Counts only once the form has gone or been emptied. */
  thanked: Words;
  /** In the path of the page that follows an application. */
  thanksPath: Words;
  /** The site says that it has not taken the application. */
  refused: Words;
  /** The site objects to an answer. */
  invalid: Words;
  /** Something broke, which leaves open whether the application was stored first. */
  broke: Words;
  /** The application waits for something that only the candidate can do. */
  unfinished: Words;
  asksToLogIn: Words;
  /** "Open until the position is filled" states no fact. */
  supposes: Words;
  denies: Words;
}
