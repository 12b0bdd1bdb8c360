/** Watches what a press of the form's button leads to. */
import { setTimeout as sleep } from 'node:timers/promises';
import { personIn } from '../../core/apply/answers.js';
import type { QuestionAnswer } from '../../core/forms/model.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import type { Submission } from '../driver.js';
import { inPage, within } from './in-page.js';
import type { LiveForm } from './live-form.js';
import { showsCaptcha } from './locate.js';
import { namesIn, newsIn } from './news.js';
import type { Button } from './page/types.js';
import { isConfirmButton } from './phrases.js';
import { judge, type Sight } from './verdict.js';
import { POLL_MS, type Exchange } from './visit.js';

/** How many times its patience a page may go on saying something doubtful, such as "please wait". */
const DOUBT_PATIENCE = 5;

export async function lookAt(form: LiveForm): Promise<Sight> {
  const { visit } = form;
  const { fields, needsPassword } = await form.read();
  const [lines, captcha, button] = await Promise.all([visit.readText(), showsCaptcha(visit), form.button()]);
  return { fields, needsPassword, lines, captcha, button };
}

/** Whether a request may hold the application, unlike analytics, whose fate says nothing. */
export function carries({ request }: Exchange, answers: readonly QuestionAnswer[]): boolean {
  if (request.method() === 'GET') return false;
  if (request.isNavigationRequest() || /multipart/.test(request.headers()['content-type'] ?? '')) return true;
  const body = request.postData() ?? '';
  return answers.some(
    ({ answer }) =>
      typeof answer === 'string' &&
      answer.includes('@') &&
      (body.includes(answer) || body.includes(encodeURIComponent(answer))),
  );
}

/** A page may greet the candidate in the middle of a phrase, which is quoted as folded text. */
function withoutNames(text: string, answers: readonly QuestionAnswer[]): string {
  const names = namesIn(answers);
  return text.replace(/"[^"\p{Lu}]*"/gu, (quote) =>
    quote.replace(/[\p{L}\p{N}]+/gu, (word) => (names.has(word) ? '…' : word)),
  );
}

/** Presses the one button of a review step. False if there is none, or the step asks something itself. */
async function confirmReview(form: LiveForm, now: Sight): Promise<boolean> {
  if (now.fields.length > 0) return false;
  const [button, ...rivals] = (await inPage(form.frame, 'listButtons')).filter(({ caption }) =>
    isConfirmButton(caption),
  );
  if (!button || rivals.some(({ caption }) => caption !== button.caption)) return false;
  await inPage(form.frame, 'pressSoon', button.ref);
  return true;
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
  const deadline = Date.now() + timeoutMs;
  let held: { summary: string; since: number } | undefined;
  let doubt: Outcome = {
    status: 'unknown',
    reason: `The site showed no confirmation within ${timeoutMs / 1000} s of the press.`,
  };

  while (Date.now() < deadline && !visit.isClosed) {
    await sleep(POLL_MS);
    const carriers = (): Exchange[] =>
      visit.exchanges.slice(earlier).filter((exchange) => carries(exchange, answers));
    // Some pages say thanks before the server has answered.
    if (carriers().some(({ done, status }) => !done && status === undefined)) continue;
    const look = visit.rest(form.frame, deadline - timeoutMs - 1).then(() => lookAt(form));
    const now = await within(Math.max(deadline - Date.now(), visit.patienceMs), look).catch(() => undefined);
    if (!now) continue;

    const statuses = carriers().map(({ status }) => status);
    const sentNothing = visit.exchanges.length === earlier && !visit.usesWebSocket;
    const news = newsIn(before.lines, now.lines, titles, person);
    const systemAnswer = await carriers().at(-1)?.success;
    const verdict = judge({
      pressed: button.role,
      before,
      now,
      statuses,
      sentNothing,
      news,
      systemAnswer,
      confirmations,
    });
    // A page passes through states on its way, so a verdict must hold twice running.
    const summary = JSON.stringify([verdict, news.fingerprint]);
    if (summary !== held?.summary) {
      held = { summary, since: Date.now() };
      continue;
    }
    if (verdict === 'next_step') return verdict;
    if (verdict === 'review_step') {
      const sentBefore = visit.exchanges.length;
      if (mayReview && (await confirmReview(form, now))) {
        const confirming = { ...press, before: now, button: { ...button, role: 'submit' as const } };
        return watch(form, confirming, sentBefore, false);
      }
      doubt = { status: 'unknown', reason: 'The site shows a review step that could not be completed.' };
    } else if (verdict?.status === 'submitted')
      return { ...verdict, evidence: withoutNames(verdict.evidence, answers) };
    else if (verdict && verdict.status !== 'pending') {
      doubt = { ...verdict, reason: withoutNames(verdict.reason, person) };
      if (!verdict.page) return doubt;
    } else if (!sentNothing)
      doubt = {
        status: 'unknown',
        reason: 'The page that followed does not say that the application was received.',
        page: news.fingerprint,
      };

    const hasStood = verdict !== undefined && Date.now() - held.since > DOUBT_PATIENCE * visit.patienceMs;
    if (hasStood || (statuses.length > 0 && (await visit.isStill()))) break;
  }
  return doubt;
}
