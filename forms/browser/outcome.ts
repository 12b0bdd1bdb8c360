/** Watches what a press of the form's button leads to. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { QuestionAnswer } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import type { SubmitResult } from '../driver.js';

import { within } from './in-page.js';
import type { LiveForm } from './live-form.js';
import { showsCaptcha } from './locate.js';
import type { Button } from './page/types.js';
import { judge, type Sight } from './verdict.js';
import { POLL_MS, type Exchange } from './visit.js';

export async function lookAt(form: LiveForm): Promise<Sight> {
  const { visit } = form;
  const { fields, needsPassword } = await form.read();
  const [lines, captcha, button] = await Promise.all([visit.readText(), showsCaptcha(visit), form.button()]);
  return { fields, needsPassword, lines, captcha, button, path: new URL(form.frame.url()).pathname };
}

/** Whether a request may hold the application, unlike analytics, whose fate says nothing. */
function carries({ request }: Exchange, answers: readonly QuestionAnswer[]): boolean {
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

/** A confirmation may greet the candidate in the middle of its phrase, which is folded text. */
function withoutNames(evidence: string, answers: readonly QuestionAnswer[]): string {
  const texts = answers.flatMap(({ answer }) =>
    typeof answer === 'string' ? [fold(answer).split(' ')] : [],
  );
  const words = new Set(texts.filter((text) => text.length <= 5).flat());
  return evidence.replace(/(?<=".*)[\p{L}\p{N}]+(?=.*")/gu, (word) => (words.has(word) ? '…' : word));
}

export async function pressAndWatch(
  form: LiveForm,
  {
    button,
    before,
    answers,
    timeoutMs,
  }: { button: Button; before: Sight; answers: QuestionAnswer[]; timeoutMs: number },
): Promise<SubmitResult | 'next_step'> {
  const { visit } = form;
  const earlier = visit.exchanges.length;
  const deadline = Date.now() + timeoutMs;
  await form.press(button);

  let previous: string | undefined;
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
    const verdict = judge({ pressed: button.role, before, now, statuses, sentNothing });
    // A page passes through states on its way, so a verdict must hold twice running.
    const summary = JSON.stringify(verdict);
    if (verdict && summary === previous) {
      if (verdict === 'next_step' || verdict.status !== 'submitted') return verdict;
      return { ...verdict, evidence: withoutNames(verdict.evidence, answers) };
    }
    previous = summary;
  }
  return {
    status: 'unknown',
    reason: `The site showed no confirmation within ${timeoutMs / 1000} s of the press.`,
  };
}
