/** Watches what a press of the form's button leads to. */
import { setTimeout as sleep } from 'node:timers/promises';
import { personIn } from '../../core/apply/answers.js';
import type { QuestionAnswer } from '../../core/forms/model.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import type { Submission } from '../driver.js';
import { inPage, within } from './in-page.js';
import type { SystemAnswer } from './known-systems.js';
import type { LiveForm } from './live-form.js';
import { showsCaptcha } from './locate.js';
import { wordsOfAnswers, newsIn } from './news.js';
import type { Button, PlacedText } from './page/types.js';
import { findPhrase, isConfirmButton } from './phrases.js';
import { judge, pageOf, type Observation, type Sight } from './verdict.js';
import { POLL_MS, type Exchange, type Visit } from './visit.js';

/** How many times its patience a page may go on saying something doubtful, such as "please wait". */
const DOUBT_PATIENCE = 5;

export async function lookAt(form: LiveForm): Promise<Sight> {
  const { visit } = form;
  const { fields, needsPassword } = await form.read();
  const [texts, captcha, button, buttons] = await Promise.all([
    visit.inEveryFrame((frame) => inPage(frame, 'readPlacedText')),
    showsCaptcha(visit),
    form.button(),
    inPage(form.frame, 'listButtons'),
  ]);
  const all = (place: keyof PlacedText) => texts.flatMap((text) => text[place]);
  const confirmButtons = buttons.filter(({ caption }) => isConfirmButton(caption));
  const lines = [...all('lines'), ...visit.alerts];
  return {
    fields,
    needsPassword,
    lines,
    margins: all('margins'),
    listed: all('listed'),
    captcha,
    button,
    confirmButtons,
  };
}

/** Whether a request may hold the application, unlike analytics, whose fate says nothing. */
export function carries({ request }: Exchange, answers: readonly QuestionAnswer[]): boolean {
  const isGet = request.method() === 'GET';
  if (!isGet && (request.isNavigationRequest() || /multipart/.test(request.headers()['content-type'] ?? '')))
    return true;
  // A tracking pixel may hold the address too.
  if (request.resourceType() === 'image') return false;
  const body = isGet ? request.url() : (request.postData() ?? '');
  return answers.some(
    ({ answer }) =>
      typeof answer === 'string' &&
      answer.includes('@') &&
      (body.includes(answer) || body.includes(encodeURIComponent(answer))),
  );
}

/** A page may greet the candidate in the middle of a phrase, which is quoted as folded text. */
function withoutNames(text: string, answers: readonly QuestionAnswer[]): string {
  const names = wordsOfAnswers(answers);
  return text.replace(/"[^"\p{Lu}]*"/gu, (quote) =>
    quote.replace(/[\p{L}\p{N}]+/gu, (word) => (names.has(word) ? '…' : word)),
  );
}

/** Presses the one button of a review step. False if there is none, or the step asks or declares something itself. */
async function confirmReview(form: LiveForm, { now, news }: Observation): Promise<boolean> {
  const [button, ...rivals] = now.confirmButtons;
  if (!button || rivals.some(({ caption }) => caption !== button.caption)) return false;
  if (now.fields.length > 0 || findPhrase(news.lines, 'declares')) return false;
  await inPage(form.frame, 'pressSoon', button.ref);
  return true;
}

/** A request that failed counts unless the page has repeated it. */
function worstStatus(carriers: Exchange[]): number | undefined {
  const statuses = [...new Map(carriers.map(({ request, status }) => [request.url(), status])).values()];
  return statuses.includes(undefined) ? undefined : Math.max(200, ...statuses.map(Number));
}

async function answerTo(carriers: Exchange[]): Promise<SystemAnswer | undefined> {
  const latest = new Map(carriers.map(({ request, answer }) => [request.url(), Promise.resolve(answer)]));
  const answers = await Promise.all(latest.values());
  return answers.find((answer) => answer?.isRefusal) ?? answers.find((answer) => answer?.evidence);
}

export interface Press {
  button: Button;
  before: Sight;
  submission: Submission;
  /** The headings of the posting's page. */
  titles: string[];
  timeoutMs: number;
}

export async function pressAndWatch(form: LiveForm, press: Press): Promise<Outcome | 'next_step'> {
  const earlier = form.visit.exchanges.length;
  await form.press(press.button);
  return watch(form, press, earlier, true);
}

async function watch(
  form: LiveForm,
  press: Press,
  earlier: number,
  mayReview: boolean,
): Promise<Outcome | 'next_step'> {
  const { visit } = form;
  const { button, before, submission, titles, timeoutMs } = press;
  const { answers, confirmations } = submission;
  const person = personIn(submission.published ?? submission.form, answers);
  const pressedAt = Date.now();
  const deadline = pressedAt + timeoutMs;
  const carriers = () => visit.exchanges.slice(earlier).filter((exchange) => carries(exchange, answers));
  let held: { summary: string; since: number } | undefined;
  let outcome: Outcome = {
    status: 'unknown',
    reason: `The site showed no confirmation within ${timeoutMs / 1000} s of the press.`,
  };

  while (Date.now() < deadline && !visit.isClosed) {
    await sleep(POLL_MS);
    // Some pages say thanks before the server has answered.
    if (carriers().some(({ done, status }) => !done && status === undefined)) continue;
    const look = visit.rest(form.frame, pressedAt - 1).then(() => lookAt(form));
    const now = await within(Math.max(deadline - Date.now(), visit.patienceMs), look).catch(() => undefined);
    if (!now) continue;

    const seen: Observation = {
      pressed: button.role,
      before,
      now,
      status: worstStatus(carriers()),
      answer: await answerTo(carriers()),
      sentNothing: visit.exchanges.length === earlier && !visit.usesWebSocket,
      news: newsIn(before.lines, now, titles, person),
      confirmations,
    };
    const verdict = judge(seen);
    // A page passes through states on its way, so a verdict must hold twice running.
    const summary = JSON.stringify([verdict, seen.news.fingerprint]);
    if (summary !== held?.summary) {
      held = { summary, since: Date.now() };
      continue;
    }
    if (verdict === 'next_step') return verdict;
    if (verdict === 'review_step') {
      const sentBefore = visit.exchanges.length;
      const confirming = { ...press, before: now, button: { ...button, role: 'submit' as const } };
      if (mayReview && (await confirmReview(form, seen))) return watch(form, confirming, sentBefore, false);
      outcome = { status: 'unknown', reason: 'The site shows a review step that could not be completed.' };
    } else if (verdict?.status === 'submitted') {
      const isLate =
        !carriers().some(({ request }) => request.isNavigationRequest()) && !seen.answer?.evidence;
      const failure = isLate && (await lateFailure(visit, carriers, pressedAt));
      return failure || { ...verdict, evidence: withoutNames(verdict.evidence, answers) };
    } else if (verdict && verdict.status !== 'pending') {
      outcome = { ...verdict, reason: withoutNames(verdict.reason, answers) };
      if (!verdict.page) return outcome;
    } else if (!seen.sentNothing)
      outcome = {
        status: 'unknown',
        reason: 'The page that followed does not say that the application was received.',
        page: pageOf(seen),
      };

    const hasStood = verdict !== undefined && Date.now() - held.since > DOUBT_PATIENCE * visit.patienceMs;
    if (hasStood || (carriers().length > 0 && (await visit.isStill()))) break;
  }
  return outcome;
}

/** A script may show its receipt first and send afterwards, so the page stays open for a moment. */
async function lateFailure(
  visit: Visit,
  carriers: () => Exchange[],
  pressedAt: number,
): Promise<Outcome | undefined> {
  await sleep(Math.max(0, pressedAt + visit.patienceMs - Date.now()));
  while (!visit.isClosed && carriers().some(({ done, status }) => !done && status === undefined))
    await sleep(POLL_MS);
  if ((worstStatus(carriers()) ?? 500) < 400 && !(await answerTo(carriers()))?.isRefusal) return undefined;
  return { status: 'unknown', reason: 'The page showed a receipt, and then a request of its own failed.' };
}
