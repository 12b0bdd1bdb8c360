/** Tells an application form from the search, newsletter, contact and login forms around it. */
import { inferQuestionKeys } from '../../core/forms/infer-question-keys.js';
import { mentioning, wordsFor } from '../../core/forms/vocabulary.js';
import { fold, foldIdentifier, mentions } from '../../core/forms/words.js';
import { questionTypeOf } from './field-types.js';
import type { PageForm } from './page/types.js';
import { NEXT, OTHER_ACTION, says } from './page/words.js';

/** A form with this score is taken at once. */
export const CERTAIN = 5;
/** A form with this score is taken if nothing on the page leads to a better one. */
export const PLAUSIBLE = 2;

const APPLYING = mentioning('applying');
const OTHER_PURPOSE = mentioning('otherPurpose');
const TALENT_POOL = mentioning('talentPool');
const CONTACTING = mentioning('contacting');
const ASKS_CANDIDATES = mentions('linkedin|salary|gehalt\\w*', wordsFor('resume'), wordsFor('coverLetter'));

export function scoreOf({ fields, actions, names }: PageForm): number {
  const keys = new Set(inferQuestionKeys(fields.map((field) => ({ ...field, type: questionTypeOf(field) }))));
  const purpose = `${fold(actions)} ${foldIdentifier(names)}`;
  const labels = fields.map((field) => fold(field.label));
  const uploads = fields.some((field) => questionTypeOf(field) === 'FILE');
  const aboutAJob = uploads || labels.some((label) => ASKS_CANDIDATES.test(label));
  const hasEmail = keys.has('EMAIL') || fields.some((field) => field.inputType === 'email');
  const steps = says(actions, NEXT);
  // "Apply" also applies filters.
  const applies = APPLYING.test(purpose) && (hasEmail || aboutAJob || steps);
  const hasName = keys.has('FULL_NAME') || keys.has('FIRST_NAME') || keys.has('LAST_NAME');
  // A search may take a résumé too, and a job alert a name as well.
  if (!hasEmail && !hasName && !steps && !applies) return 0;
  if (!says(actions, APPLYING) && (says(actions, OTHER_ACTION) || TALENT_POOL.test(purpose))) return 0;

  const signs: [boolean, number][] = [
    [aboutAJob, 3],
    [applies, 3],
    [steps, 2],
    [hasEmail, 1],
    [hasName, 1],
    [fields.length >= 6, 1],
    [OTHER_PURPOSE.test(purpose), uploads ? -1 : -4],
    [!aboutAJob && !applies && !steps && [purpose, ...labels].some((text) => CONTACTING.test(text)), -2],
  ];
  return fields.length === 0 ? 0 : signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
