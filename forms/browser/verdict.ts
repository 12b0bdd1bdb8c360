/** Decides from the page before and after a press whether the application went through. */
import type { SubmitResult } from '../driver.js';
import { listed } from './doubts.js';
import { labelOf } from './field-types.js';
import { CAPTCHA, LOGIN } from './locate.js';
import type { Button, Field } from './page/types.js';
import { findPhrase, type Phrase } from './phrases.js';
import { WORDINGS } from './wording/index.js';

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

const THANKS_PATH = new RegExp(WORDINGS.flatMap(({ thanksPath }) => thanksPath).join('|'), 'i');
const unknown = (reason: string): SubmitResult => ({ status: 'unknown', reason });
const identityOf = ({ name, label }: Field): string => `${name} ${label}`;

interface Changes {
  /** Looks only at text that is new since the press. */
  said: (phrase: Phrase) => string | undefined;
  remaining: Field[];
  stillFilled: boolean;
  movedOn: boolean;
}

function changesIn({ before, now }: Observation): Changes {
  const lines = now.lines.filter((line) => !before.lines.includes(line));
  const old = new Set(before.fields.map(identityOf));
  const remaining = now.fields.filter((field) => old.has(identityOf(field)));
  return {
    said: (phrase: Phrase) => findPhrase(lines, phrase),
    remaining,
    stillFilled: remaining.some((field) => field.widget === 'text' && field.value !== ''),
    movedOn:
      now.fields.length > remaining.length ||
      (remaining.length === 0 && now.button?.ref !== before.button?.ref),
  };
}

function failureIn(observation: Observation): SubmitResult | undefined {
  const { before, now, statuses } = observation;
  const { said, remaining, stillFilled } = changesIn(observation);
  const status = statuses.at(-1) ?? 200;
  const rejected = (reason: string): SubmitResult => ({ status: 'rejected', reason });
  const marked = stillFilled ? remaining.filter((field) => field.invalid) : [];

  if (now.captcha && !before.captcha && !said('thanked')) return CAPTCHA;
  if (status === 401 || (now.needsPassword && !said('thanked'))) return LOGIN;
  if (status >= 400) return rejected(`The site refused the application with HTTP ${status}.`);
  if (marked.length > 0) return rejected(`The site marks ${listed(marked.map(labelOf))} as invalid.`);
  if (said('offline')) return { status: 'offline', reason: 'The site says that the posting is closed.' };
  const refusal = said('refused') ?? (remaining.length > 0 ? said('invalid') : undefined);
  if (refusal) return rejected(`The site says "${refusal}".`);
  const trouble = said('broke') ?? said('invalid');
  return trouble
    ? unknown(`The site says "${trouble}", but not whether it kept the application.`)
    : undefined;
}

/** Success that the page shows without naming the application. */
function quietSuccessIn(observation: Observation): SubmitResult | undefined {
  const { before, now, sentNothing } = observation;
  const { said, remaining, stillFilled } = changesIn(observation);
  if (stillFilled || sentNothing) return undefined;
  const thanks = said('thanked');
  if (thanks)
    return {
      status: 'submitted',
      evidence: `The answers have left the form, and the page says "${thanks}".`,
    };
  const page = remaining.length === 0 && !THANKS_PATH.test(before.path) && THANKS_PATH.exec(now.path)?.[0];
  return page ? { status: 'submitted', evidence: `The site moved on to its "${page}" page.` } : undefined;
}

/** Undefined while the page has not said. */
export function judge(observation: Observation): SubmitResult | 'next_step' | undefined {
  const { pressed, now, statuses, sentNothing } = observation;
  const { said, movedOn } = changesIn(observation);
  const status = statuses.length > 0 ? statuses.at(-1) : 200;
  if (status === undefined) return unknown('The application was sent, and no answer came.');
  if (status >= 500) return unknown(`The application was sent, and the answer was HTTP ${status}.`);
  if (pressed === 'next' && now.button && movedOn && status < 400) return 'next_step';

  const unfinished = said('unfinished');
  if (unfinished) return unknown(`The site wants more from the candidate: "${unfinished}".`);
  const confirmed = said('confirmed');
  if (!confirmed) return failureIn(observation) ?? quietSuccessIn(observation);
  const doubt = status >= 400 ? `HTTP ${status}` : (said('refused') ?? said('broke'));
  if (doubt) return unknown(`The site confirms the application, but also says "${doubt}".`);
  return sentNothing ? undefined : { status: 'submitted', evidence: `The page says "${confirmed}".` };
}
