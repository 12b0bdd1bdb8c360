/** Decides from the page before and after a press whether the application went through. */
import { KNOWN_PAGE } from '../../core/apply/application.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import { listed } from './doubts.js';
import { labelOf } from './field-types.js';
import { CAPTCHA, LOGIN } from './locate.js';
import type { News } from './news.js';
import type { Button, Field } from './page/types.js';
import { findPhrase, type Phrase } from './phrases.js';
import { readReceipt } from './receipt.js';

export interface Sight {
  fields: Field[];
  needsPassword: boolean;
  lines: string[];
  captcha: boolean;
  button: Button | undefined;
}

interface Observation {
  pressed: Button['role'];
  before: Sight;
  now: Sight;
  /** Of the requests that may hold the application. Undefined for one that got no answer. */
  statuses: (number | undefined)[];
  sentNothing: boolean;
  news: News;
  /** Says that a known system has answered with its own success. */
  systemAnswer?: string;
  confirmations?: string[];
}

const unknown = (reason: string, page?: string): Outcome => ({ status: 'unknown', reason, page });
const identityOf = ({ name, label }: Field): string => `${name} ${label}`;

interface Changes {
  /** Looks only at text that is new since the press. */
  said: (phrase: Phrase) => string | undefined;
  remaining: Field[];
  /** Those that the site objects to. */
  marked: Field[];
  movedOn: boolean;
}

function changesIn({ before, now, news }: Observation): Changes {
  const old = new Set(before.fields.map(identityOf));
  const remaining = now.fields.filter((field) => old.has(identityOf(field)));
  const stillFilled = remaining.some((field) => field.widget === 'text' && field.value !== '');
  return {
    said: (phrase: Phrase) => findPhrase(news.lines, phrase),
    remaining,
    marked: stillFilled ? remaining.filter((field) => field.invalid) : [],
    movedOn:
      now.fields.length > remaining.length ||
      (remaining.length === 0 && now.button?.ref !== before.button?.ref),
  };
}

function failureIn(observation: Observation, page?: string): Outcome | undefined {
  const { before, now, statuses } = observation;
  const { said, remaining, marked } = changesIn(observation);
  const status = statuses.at(-1) ?? 200;
  const rejected = (reason: string): Outcome => ({ status: 'rejected', reason });

  // A page that follows an application may have either too, so they are a refusal only while the form stays.
  const isHeldUp = remaining.length > 0 || observation.sentNothing;
  if (now.captcha && !before.captcha)
    return isHeldUp ? CAPTCHA : unknown(`After the press: ${CAPTCHA.reason}`);
  if (status === 401) return LOGIN;
  if (now.needsPassword) return isHeldUp ? LOGIN : unknown(`After the press: ${LOGIN.reason}`, page);
  if (status >= 400) return rejected(`The site refused the application with HTTP ${status}.`);
  if (marked.length > 0) return rejected(`The site marks ${listed(marked.map(labelOf))} as invalid.`);
  if (said('offline')) return { status: 'offline', reason: 'The site says that the posting is closed.' };
  const refusal = said('refused') ?? (remaining.length > 0 ? said('invalid') : undefined);
  if (refusal) return rejected(`The site says "${refusal}".`);
  const trouble = said('broke') ?? said('invalid');
  return trouble
    ? unknown(`The site says "${trouble}", but not whether it kept the application.`, page)
    : undefined;
}

/** Undefined while the page has not said. A verdict with a `page` is a doubt, which the page may yet clear up. */
export function judge(observation: Observation): Outcome | 'next_step' | 'review_step' | undefined {
  const { pressed, now, statuses, sentNothing, news, systemAnswer, confirmations = [] } = observation;
  const { said, movedOn, remaining, marked } = changesIn(observation);
  const status = statuses.length > 0 ? statuses.at(-1) : 200;
  if (status === undefined) return unknown('The application was sent, and no answer came.');
  if (status >= 500) return unknown(`The application was sent, and the answer was HTTP ${status}.`);
  if (systemAnswer) return { status: 'submitted', evidence: systemAnswer };
  if (pressed === 'next' && now.button && movedOn && status < 400) return 'next_step';

  const receipt = readReceipt(news.lines);
  const isTaken = status < 400 && marked.length === 0;
  if (isTaken && !receipt?.isStated && remaining.length === 0 && said('reviews')) return 'review_step';
  const page = isTaken && !sentNothing ? news.fingerprint : undefined;
  if (page && confirmations.includes(page)) return { status: 'submitted', evidence: KNOWN_PAGE };
  if (!receipt) return failureIn(observation, page);
  if (!isTaken)
    return unknown(`The page says "${receipt.says}", but the site refused the request or a field.`);
  if (receipt.but !== undefined) {
    const but = receipt.but ? `but also "${receipt.but}"` : 'and goes on in words that may take that back';
    return unknown(`The page says "${receipt.says}", ${but}.`, page);
  }
  return sentNothing ? undefined : { status: 'submitted', evidence: `The page says "${receipt.says}".` };
}
