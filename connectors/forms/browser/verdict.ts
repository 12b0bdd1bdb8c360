/** Decides from the page before and after a press whether the application went through. */
import type { SubmitResult } from '../driver.js';
import { labelOf } from './field-types.js';
import { listed } from './fill.js';
import { CAPTCHA, LOGIN } from './locate.js';
import type { Button, Field } from './page/types.js';
import { BROKE, CONFIRMED, findPhrase, OFFLINE, REFUSED, THANKED, UNFINISHED } from './phrases.js';

export interface Sight {
  fields: Field[];
  needsPassword: boolean;
  lines: string[];
  captcha: boolean;
  button: Button | undefined;
  path: string;
}

interface Observation {
  pressed: Button['role'];
  before: Sight;
  now: Sight;
  /** Of the requests that may hold the application. Undefined for one that got no answer. */
  statuses: (number | undefined)[];
  sentNothing: boolean;
}

const THANKS_PATH = /thank|confirmation|success|danke|merci|gracias/i;
const unknown = (reason: string): SubmitResult => ({ status: 'unknown', reason });
const identityOf = ({ name, label }: Field): string => `${name} ${label}`;

/** Undefined while the page has not said. Only text that is new since the press counts. */
export function judge({
  pressed,
  before,
  now,
  statuses,
  sentNothing,
}: Observation): SubmitResult | 'next_step' | undefined {
  const said = (phrase: RegExp): string | undefined =>
    findPhrase(
      now.lines.filter((line) => !before.lines.includes(line)),
      phrase,
    );
  const old = new Set(before.fields.map(identityOf));
  const remaining = now.fields.filter((field) => old.has(identityOf(field)));
  const stillFilled = remaining.some((field) => field.widget === 'text' && field.value !== '');

  const last = statuses.at(-1);
  if (statuses.length > 0 && (last === undefined || last >= 500)) {
    return unknown(
      last
        ? `The application was sent, and the answer was HTTP ${last}.`
        : 'The application was sent, and no answer came.',
    );
  }
  const refusedByStatus = last !== undefined && last >= 400;
  const trouble = said(REFUSED) ?? said(BROKE) ?? said(OFFLINE);
  const confirmed = said(CONFIRMED);
  if (said(UNFINISHED) && pressed === 'submit')
    return unknown(`The site wants more from the candidate: "${said(UNFINISHED)}".`);
  if (confirmed && (trouble || refusedByStatus)) {
    return unknown(
      `The site both confirms the application and says ${trouble ? `"${trouble}"` : `HTTP ${last}`}.`,
    );
  }
  if (confirmed && !sentNothing) return { status: 'submitted', evidence: `The page says "${confirmed}".` };

  if (now.captcha && !before.captcha) return CAPTCHA;
  if (last === 401 || (now.needsPassword && !said(THANKED))) return LOGIN;
  if (refusedByStatus)
    return { status: 'rejected', reason: `The site refused the application with HTTP ${last}.` };
  const moved =
    now.fields.length > remaining.length ||
    (remaining.length === 0 && now.button?.ref !== before.button?.ref);
  if (pressed === 'next' && now.button && moved) return 'next_step';

  const marked = remaining.filter((field) => field.invalid && stillFilled);
  if (marked.length > 0)
    return { status: 'rejected', reason: `The site marks ${listed(marked.map(labelOf))} as invalid.` };
  if (said(OFFLINE)) return { status: 'offline', reason: 'The site says that the posting is closed.' };
  if (said(REFUSED)) return { status: 'rejected', reason: `The site says "${said(REFUSED)}".` };
  if (trouble) return unknown(`The site says "${trouble}", but not whether it kept the application.`);

  if (stillFilled || sentNothing) return undefined;
  if (said(THANKED))
    return { status: 'submitted', evidence: `The form has gone, and the page says "${said(THANKED)}".` };
  const page = now.path !== before.path && !THANKS_PATH.test(before.path) && THANKS_PATH.exec(now.path)?.[0];
  return page && remaining.length === 0
    ? { status: 'submitted', evidence: `The site moved on to its "${page}" page.` }
    : undefined;
}
