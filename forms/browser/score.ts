/** Tells an application form from the search, newsletter, contact and login forms around it. */
import { inferQuestionKeys } from '../../core/forms/infer-question-keys.js';
import { fold, foldIdentifier, mentions } from '../../core/forms/words.js';
import { questionTypeOf } from './field-types.js';
import { NEXT } from './page/buttons.js';
import type { PageForm } from './page/types.js';

/** A form with this score is taken at once. */
export const CERTAIN = 5;
/** A form with this score is taken if nothing on the page leads to a better one. */
export const PLAUSIBLE = 2;

const APPLYING = mentions(
  'apply|applica(tion|nt)s?|candida\\w+|\\w*bewerb\\w+|postul\\w+|solicitud|sollicit\\w+|aplicar',
);
const OTHER_PURPOSE = mentions(
  'search\\w*|filters?|newsletter|subscri\\w+|alerts?|notify|log ?in|sign ?(in|up)|comments?|share|refer|demo|talent (community|network|pool)',
  'suchen?|abonn\\w+|recherche\\w*|buscar|suscri\\w+',
);
const CONTACTING = mentions(
  'contact|kontakt\\w*|contacto|subject|betreff|sujet|objet|asunto|message|nachricht|mensaje',
);
const ASKS_CANDIDATES = mentions(
  'resume|cv|cover letter|linkedin|salary|lebenslauf|anschreiben|gehalt\\w*|motivation',
);

export function scoreOf({ fields, actions, names }: PageForm): number {
  const keys = new Set(inferQuestionKeys(fields.map((field) => ({ ...field, type: questionTypeOf(field) }))));
  const purpose = `${fold(actions)} ${foldIdentifier(names)}`;
  const labels = fields.map((field) => fold(field.label));
  const uploads = fields.some((field) => questionTypeOf(field) === 'FILE');
  const aboutAJob = uploads || labels.some((label) => ASKS_CANDIDATES.test(label));
  const hasEmail = keys.has('EMAIL') || fields.some((field) => field.inputType === 'email');
  const steps = NEXT.test(actions);
  // "Apply" also applies filters.
  const applies = APPLYING.test(purpose) && (hasEmail || aboutAJob || steps);

  const signs: [boolean, number][] = [
    [aboutAJob, 3],
    [applies, 3],
    [steps, 2],
    [hasEmail, 1],
    [keys.has('FULL_NAME') || keys.has('FIRST_NAME') || keys.has('LAST_NAME'), 1],
    [fields.length >= 6, 1],
    [OTHER_PURPOSE.test(purpose), uploads ? -1 : -4],
    [!aboutAJob && !applies && !steps && [purpose, ...labels].some((text) => CONTACTING.test(text)), -2],
  ];
  return fields.length === 0 ? 0 : signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
}
