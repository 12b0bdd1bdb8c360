/** Gets from a posting's URL to its application form. */
import type { Frame } from 'playwright-core';
import { messageOf } from '../../core/errors.js';
import { BlockedAddressError } from '../../connectors/http/guard.js';
import type { Refusal } from '../../core/sends/lifecycle.js';
import { inPage } from './in-page.js';
import { LiveForm } from './live-form.js';
import type { PageForm } from './page/types.js';
import { findPhrase } from './phrases.js';
import { TRUST_THE_CA_IN_BROWSER } from './private-cas.js';
import { CERTAIN, PLAUSIBLE, scoreOf } from './score.js';
import type { Visit } from './visit.js';

export interface Obstacle {
  status: Refusal | 'retryable';
  reason: string;
}

interface Candidate {
  frame: Frame;
  form: PageForm;
  score: number;
}

export const CAPTCHA: Obstacle = {
  status: 'captcha',
  reason: 'The site asks for a CAPTCHA, which a person must solve.',
};
export const LOGIN: Obstacle = {
  status: 'login',
  reason: 'The site asks the candidate to log in or to create an account.',
};
const MOST_PRESSES = 4;

/** Playwright's further lines are a log of the call, with any text that it typed. */
export const firstLineOf = (error: unknown): string => messageOf(error).split('\n')[0] ?? '';

export async function showsCaptcha(visit: Visit): Promise<boolean> {
  return (await visit.inEveryFrame((frame) => inPage(frame, 'showsCaptcha'))).includes(true);
}

/** Why the page's last document did not arrive, if it did not. */
function loadFailure(visit: Visit): Obstacle | undefined {
  const last = visit.exchanges.findLast(({ request }) => visit.isTopLevel(request));
  if (!last) return undefined;
  const failure = visit.proxy.failureAt(last.request.url());
  if (failure instanceof BlockedAddressError) return { status: 'rejected', reason: failure.message };
  if (failure) return { status: 'retryable', reason: `The site cannot be reached: ${messageOf(failure)}.` };
  if (last.request.failure()?.errorText === 'net::ERR_CERT_AUTHORITY_INVALID')
    return {
      status: 'retryable',
      reason: `The site's certificate is not trusted. ${TRUST_THE_CA_IN_BROWSER}`,
    };
  const { status = 200 } = last;
  const reason = `The site answered HTTP ${status}.`;
  if (status === 404 || status === 410) return { status: 'offline', reason };
  if (status === 401) return LOGIN;
  if (status >= 500 || status === 408 || status === 429) return { status: 'retryable', reason };
  return status >= 400 ? { status: 'rejected', reason } : undefined;
}

async function load(visit: Visit, url: string): Promise<Obstacle | undefined> {
  if (!/^https?:$/.test(URL.parse(url)?.protocol ?? '')) {
    return { status: 'rejected', reason: "A posting's URL must start with http:// or https://." };
  }
  try {
    await visit.page.goto(url, { waitUntil: 'domcontentloaded', timeout: 45_000 });
  } catch (error) {
    return (
      loadFailure(visit) ?? { status: 'retryable', reason: `The page did not load: ${firstLineOf(error)}` }
    );
  }
  const failure = loadFailure(visit);
  await visit.rest();
  return failure && failure.status !== 'offline' && (await showsCaptcha(visit)) ? CAPTCHA : failure;
}

/** Every form in every frame, the likeliest first. */
async function survey(visit: Visit): Promise<Candidate[]> {
  const candidates = await visit.inEveryFrame(async (frame) => {
    await inPage(frame, 'clearTheWay');
    return (await inPage(frame, 'readForms')).map((form) => ({ frame, form, score: scoreOf(form) }));
  });
  return candidates.flat().sort((a, b) => b.score - a.score || b.form.fields.length - a.form.fields.length);
}

async function take(visit: Visit, least: number): Promise<LiveForm | undefined> {
  const [best, ...others] = (await survey(visit)).filter(({ form }) => !form.needsPassword);
  if (!best || best.score < least) return undefined;
  return new LiveForm(
    visit,
    best.frame,
    best.form,
    others.map(({ form }) => form),
  );
}

/** Many sites answer a closed posting with the list of open ones, whose Apply buttons are for other jobs. */
async function offlineSign(visit: Visit, url: string): Promise<Obstacle | undefined> {
  const phrase = findPhrase(await visit.readText(), 'offline');
  if (phrase) return { status: 'offline', reason: `The page says "${phrase}".` };
  const [asked, shown] = [new URL(url), new URL(visit.page.url())];
  const folder = shown.pathname.replace(/\/?$/, '/');
  const lost = asked.pathname.startsWith(folder) ? asked.pathname.slice(folder.length) : '';
  const wentUp = asked.host === shown.host && !/^(apply|application|index\.\w+)?\/?$/.test(lost);
  return wentUp ? { status: 'offline', reason: 'The posting redirects to a page above it.' } : undefined;
}

async function pressApply(visit: Visit, pressed: Set<string>): Promise<boolean> {
  const buttons = await visit.inEveryFrame(async (frame) =>
    (await inPage(frame, 'findApplyButtons')).map((button) => ({ frame, ...button })),
  );
  const button = buttons.flat().find(({ identity }) => !pressed.has(identity));
  if (!button || pressed.size >= MOST_PRESSES) return false;
  pressed.add(button.identity);
  await inPage(button.frame, 'pressAt', button.ref).catch(() => {});
  return true;
}

async function whyNoForm(visit: Visit): Promise<Obstacle | undefined> {
  if (await showsCaptcha(visit)) return CAPTCHA;
  const wantsPassword = (await survey(visit)).some(({ form }) => form.needsPassword);
  return wantsPassword || findPhrase(await visit.readText(), 'asksToLogIn') ? LOGIN : loadFailure(visit);
}

/** Presses Apply buttons until a form is certain, or nothing is left to try. */
async function follow(visit: Visit, url: string): Promise<LiveForm | Obstacle | undefined> {
  const pressed = new Set<string>();
  let pressedAt: string | undefined;
  const press = async (): Promise<'pressed' | undefined> => {
    pressedAt = visit.page.url();
    return (await pressApply(visit, pressed)) ? 'pressed' : undefined;
  };
  for (;;) {
    const found = await visit.waitFor(async () => {
      const result = (await take(visit, CERTAIN)) ?? (await offlineSign(visit, url));
      // A press gets the time to show its form before another button on the same page is tried.
      return result ?? (visit.page.url() === pressedAt ? undefined : press());
    });
    const outcome = found ?? (await press());
    if (outcome !== 'pressed') return outcome;
  }
}

/** Takes a form that is less than certain, or that stays hidden for want of its script. */
async function settleFor(visit: Visit, least: number): Promise<LiveForm | undefined> {
  await visit.inEveryFrame((frame) => inPage(frame, 'revealHiddenForm'));
  return take(visit, least);
}

export async function locateForm(visit: Visit, url: string): Promise<LiveForm | Obstacle> {
  const failure = await load(visit, url);
  if (failure) return failure;
  const start = visit.page.url();
  const found = (await follow(visit, url)) ?? (await settleFor(visit, PLAUSIBLE)) ?? (await whyNoForm(visit));
  if (found instanceof LiveForm) return found;

  // An Apply link may have led away from the form, to nothing or to a dead end.
  const goBack = visit.page.url() !== start && found !== LOGIN && found !== CAPTCHA;
  const atStart =
    goBack && !(await load(visit, url)) ? await settleFor(visit, found ? CERTAIN : PLAUSIBLE) : undefined;
  return atStart ?? found ?? { status: 'form_changed', reason: 'The page has no application form.' };
}
