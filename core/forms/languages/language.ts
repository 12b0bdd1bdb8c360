import type { OptionKey, QuestionKey } from '../model.js';

/** Alternatives of a regular expression over folded text: lower case, without accents or punctuation. */
export type Words = string | readonly string[];

/** What forms say in one language. */
export interface Language {
  /** BCP 47. The names of countries come from `Intl`. */
  code: string;
  /** A label has a key only if it says this and nothing more, so `Email of your referrer` has none. */
  keys: Partial<Record<QuestionKey, Words>>;
  /** A sentence that holds this asks for the key, unless the rest of it changes the question. */
  asks: Partial<Record<QuestionKey, Words>>;
  options: Partial<Record<OptionKey, Words>>;
  /** As they are written, for the parts of a row that the page does not name. */
  names: Record<'currency' | 'period' | 'diallingCode' | 'date' | 'day' | 'month' | 'year', string>;
  words: {
    /** Leaves a label's meaning as it is. It is dropped in every language, so it must mean nothing in any. */
    filler: Words;
    /** The field is not about the candidate. */
    otherPerson: Words;
    organisation: Words;
    /** The label asks for something near a standard field, whatever the markup calls it. */
    qualified: Words;
    /** Alone these ask for the whole name; beside the other half, for one half. */
    nameOrLastName?: Words;
    nameOrFirstName?: Words;
    /** Straight after a street, the house's. */
    number: Words;
    resume: Words;
    /** All of an application's documents. The résumé goes here if no upload asks for it. */
    dossier: Words;
    coverLetter: Words;
    talentPool: Words;
    terms: Words;
    marketing: Words;
    asksForSource: Words;
    /** Options of a long list that often bring up a further question. */
    oftenSpecial: Words;
    salaryOrYears: Words;

    /** Beside a standard field's name, it only says that the field is the candidate's own. */
    own: Words;
    /** Asks for a place, not for a postal address. */
    whereabouts: Words;
    /** "Or". */
    alternative: Words;
    /** Straight before or after a phrase of `asks`, it adds a second thing or another owner. */
    joins: Words;
    /** Starts an aside that says how to answer, as in "Name, as in your passport". */
    remark: Words;
    /** The sentence wants prose, or a yes or no. */
    openQuestion: Words;
    /** The day on which the candidate can start, unless an `end` follows. */
    bareStart: Words;
    end: Words;
    /** The start of something other than this job. */
    notAStart: Words;
    /** An upload that names no kind of document. */
    attachments: Words;
    /** With `denies`, it refuses what another clause offers. */
    wish: Words;
    /** Starts a new clause. */
    clause: Words;
    /** A field that mentions this and has no key is worth a look. */
    standard: Words;

    /** The boxes of a date. */
    day: Words;
    month: Words;
    year: Words;
    /** The lists beside an amount. `period` has their options too. */
    currency: Words;
    period: Words;

    required: Words;
    optional: Words;
    /** Says how to use a widget, not what is asked. */
    instruction: Words;
    /** Describes a question without being one, as "Tick all that apply" does. */
    howToAnswer: Words;
    /** A count of files or characters. */
    status: Words;
    /** Stands before a list of file formats or a size. */
    formatsLead: Words;
    /** An option that stands for no answer. */
    prompt: Words;
    noResults: Words;
    yesOrNo: Words;
    /** All that a checkbox says when its statement stands above it. */
    bareAgreement: Words;
    /** A checkbox that says this stands alone, whatever is beside it. */
    statement: Words;
    /** Tells people to leave a trap for robots alone. */
    honeypot: Words;
    /** An upload that fills in the other fields. */
    autofill: Words;

    upload: Words;
    addEntry: Words;
    saveEntry: Words;
    next: Words;
    submit: Words;
    apply: Words;
    /** Ends a form that is no application. */
    otherAction: Words;
    /** Stands in an application, but does not send it. */
    detour: Words;
    declineCookies: Words;
    dismissCookies: Words;

    applying: Words;
    otherPurpose: Words;
    contacting: Words;
    /** Followed by two numbers, as in "step 1 of 3". */
    step: Words;
    denies: Words;
  };
}
