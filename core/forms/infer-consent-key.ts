/** The key of a box to tick. A profile may tick it unseen, so any sign of a refusal leaves it without one. */
import type { QuestionKey } from './model.js';
import { being, inEachLanguage, mentioning, wordsFor } from './vocabulary.js';
import { fold, mentions } from './words.js';

const MARKETING = mentioning('marketing');
const BARE_AGREEMENT = being('bareAgreement');

const CONSENTS = inEachLanguage((mentioned, language) => {
  const [denies, statement, wish] = (['denies', 'statement', 'wish'] as const).map((term) =>
    wordsFor(term, [language]),
  );
  return {
    pool: mentioned('talentPool'),
    terms: mentioned('terms'),
    denies: mentioned('denies'),
    clause: mentioned('clause'),
    // `Without this consent we cannot…` refuses nothing.
    decides: mentions(`(?<!(this|your) )(${statement}|${wish})`),
    refuses: mentions(`(${denies}) (${statement})`),
  };
});
type Consent = (typeof CONSENTS)[number];

/** A negation counts up to the end of the clause that names the consent, and wherever the candidate decides. */
function isRefusal(sentence: string, { pool, terms, denies, clause, decides }: Consent): boolean {
  const clauses = sentence.split(/[,:(]/).flatMap((part) => fold(part).split(clause));
  const upTo = (count: number): string => fold(clauses.slice(0, count).join(' '));
  const topics = [pool, terms].filter((topic) => topic.test(fold(sentence)));
  const isNamedBefore = (at: number): boolean => topics.every((topic) => topic.test(upTo(at)));
  return clauses.some(
    (text, at) =>
      denies.test(text) && (!isNamedBefore(at) || decides.test(text) || text.trim().split(' ').length <= 3),
  );
}

/** `section` says what a bare "I agree" agrees to. */
export function consentKey(label: string, section = ''): QuestionKey | undefined {
  const statement = BARE_AGREEMENT.test(fold(label)) ? `${section}. ${label}` : label;
  const text = fold(statement);
  const spoken = CONSENTS.filter(({ pool, terms }) => pool.test(text) || terms.test(text));
  if (spoken.length === 0 || MARKETING.test(text)) return undefined;
  // `Non accetto la privacy` names its subject in English.
  if (CONSENTS.some(({ refuses }) => refuses.test(text))) return undefined;
  const sentences = statement.split(/[.!?;]\s+(?=\p{Lu})|\n/u);
  if (spoken.some((words) => sentences.some((sentence) => isRefusal(sentence, words)))) return undefined;
  return spoken.some(({ pool }) => pool.test(text)) ? 'APPLICANT_POOL_CONSENT' : 'TERMS_AND_CONDITIONS';
}
