/** Fills in a form and sends it, once. */
import type { Submission, SubmitResult } from '../driver.js';
import { Filler, listed } from './fill.js';
import { LiveForm } from './live-form.js';
import { CAPTCHA, locateForm, LOGIN } from './locate.js';
import { lookAt, pressAndWatch } from './outcome.js';
import { MOST_STEPS } from './walk.js';
import type { Visit } from './visit.js';

export interface Attempt {
  submission: Submission;
  confirmationMs: number;
  /** Awaited before every press: a "Continue" may be what sends the application. */
  beforePress(): Promise<void>;
}

export async function submitForm(visit: Visit, attempt: Attempt): Promise<SubmitResult> {
  const { submission, confirmationMs: timeoutMs } = attempt;
  const form = await locateForm(visit, submission.url);
  if (!(form instanceof LiveForm)) return form;
  await visit.rest(form.frame);
  const filler = new Filler(form, submission);

  for (let step = 1; step <= MOST_STEPS; step++) {
    if (await form.hasCaptcha()) return CAPTCHA;
    const obstacle = await filler.fillStep();
    if (obstacle) return obstacle;
    await visit.rest(form.frame);
    if (await form.hasCaptcha()) return CAPTCHA;

    const before = await lookAt(form);
    const { button } = before;
    const unplaced = listed(filler.unplaced());
    if (before.needsPassword) return LOGIN;
    if (!button) return { status: 'form_changed', reason: 'The form has no button that sends it.' };
    if (button.role === 'submit' && unplaced)
      return { status: 'form_changed', reason: `The form no longer asks ${unplaced}.` };
    if (button.disabled)
      return { status: 'rejected', reason: "The form's button stays disabled with these answers." };

    await attempt.beforePress();
    const outcome = await pressAndWatch(form, { button, before, answers: submission.answers, timeoutMs });
    if (outcome === 'next_step') continue;
    if (outcome.status !== 'submitted' || !unplaced) return outcome;
    return { status: 'unknown', reason: `The site confirmed the application before it asked ${unplaced}.` };
  }
  return { status: 'unknown', reason: `The form had not ended after ${MOST_STEPS} steps.` };
}
