/** Decides from the page before and after a press whether the application went through. */
import { KNOWN_PAGE } from '../../core/apply/application.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import { listed } from './doubts.js';
import { labelOf } from './field-types.js';
import type { SystemAnswer } from './known-systems.js';
import { CAPTCHA, LOGIN } from './locate.js';
import type { News } from './news.js';
import type { Button, Field, PlacedText } from './page/types.js';
import { findPhrase, type Phrase } from './phrases.js';
import { readReceipt, type ReceiptReading } from './receipt.js';

export interface Sight extends PlacedText {
  fields: Field[];
  needsPassword: boolean;
  captcha: boolean;
  button: Button | undefined;
  /** Those anywhere on the page that would confirm or send something. */
  confirmButtons: { ref: number; caption: string }[];
}

export interface Observation {
  pressed: Button['role'];
  before: Sight;
  now: Sight;
  /** The worst of the requests that may hold the application. Undefined if one got no answer. */
  status: number | undefined;
  sentNothing: boolean;
  news: News;
  answer?: SystemAnswer;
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
  const { before, now, status = 200 } = observation;
  const { said, remaining, marked } = changesIn(observation);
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

function showsRefusal(observation: Observation): boolean {
  const { status = 200, answer } = observation;
  return (
    status >= 400 ||
    answer?.isRefusal === true ||
    changesIn(observation).remaining.some((field) => field.invalid)
  );
}

/** What an operator may mark as the site's confirmation. The same words beside the form are another page. */
export function pageOf(observation: Observation): string | undefined {
  const { fingerprint } = observation.news;
  if (!fingerprint || observation.sentNothing || showsRefusal(observation)) return undefined;
  return changesIn(observation).remaining.length > 0 ? `${fingerprint}+form` : fingerprint;
}

function doubtAbout({ but }: ReceiptReading, now: Sight, remaining: Field[]): string | undefined {
  if (but !== undefined) return but ? `but also "${but}"` : 'and goes on in words that may take that back';
  if (now.needsPassword) return 'but asks for a password';
  const [button] = remaining.length === 0 ? now.confirmButtons : [];
  return button && `but still has a button "${button.caption}"`;
}

/** Undefined while the page has not said. A verdict with a `page` is a doubt, which the page may yet clear up. */
export function judge(observation: Observation): Outcome | 'next_step' | 'review_step' | undefined {
  const { pressed, now, status, sentNothing, news, answer, confirmations = [] } = observation;
  const { said, movedOn, remaining } = changesIn(observation);
  if (status === undefined) return unknown('The application was sent, and no answer came.');
  if (status >= 500) return unknown(`The application was sent, and the answer was HTTP ${status}.`);
  if (answer?.evidence) return { status: 'submitted', evidence: answer.evidence };
  if (pressed === 'next' && now.button && movedOn && status < 400) return 'next_step';

  const receipt = readReceipt(news.lines);
  const isRefused = showsRefusal(observation);
  const page = pageOf(observation);
  if (page && confirmations.includes(page)) return { status: 'submitted', evidence: KNOWN_PAGE };
  if (!receipt) {
    if (!isRefused && remaining.length === 0 && said('reviews')) return 'review_step';
    return failureIn(observation, page);
  }
  const doubt = isRefused
    ? 'but the site refused the request or a field'
    : doubtAbout(receipt, now, remaining);
  if (doubt) return unknown(`The page says "${receipt.says}", ${doubt}.`, page);
  return sentNothing ? undefined : { status: 'submitted', evidence: `The page says "${receipt.says}".` };
}
