/** Fills in a form and sends it, once. */
import type { Submission, SubmitResult } from '../driver.js';
import { aboutButton, aboutGroup, listed } from './doubts.js';
import { Filler } from './fill.js';
import { LiveForm } from './live-form.js';
import { CAPTCHA, locateForm, LOGIN, type Obstacle } from './locate.js';
import { lookAt, pressAndWatch } from './outcome.js';
import type { Button } from './page/types.js';
import { compare } from './proof.js';
import type { Visit } from './visit.js';
import { MOST_STEPS } from './walk.js';

export interface Attempt {
  submission: Submission;
  confirmationMs: number;
  /** Awaited before every press: a "Continue" may be what sends the application. */
  beforePress(): Promise<void>;
}

const misread = (reason: string): Obstacle => ({ status: 'misread', reason });

/** Why a press would send an application that is not whole, or send none. */
async function objectionTo(button: Button, form: LiveForm, filler: Filler): Promise<Obstacle | undefined> {
  const unplaced = listed(filler.unplaced());
  if (button.role === 'submit' && unplaced)
    return { status: 'form_changed', reason: `The form no longer asks ${unplaced}.` };
  const unasked = (await form.strays()).filter((stray) => stray.lacksAnswer).map((stray) => stray.name);
  if (unasked.length > 0) return misread(`The form requires ${listed(unasked)}, which became no question.`);
  const attached = filler.placements.filter(({ file, pressedAt }) => file && pressedAt === undefined);
  const invalid = await form.invalid(
    button,
    attached.map(({ field }) => field),
  );
  if (invalid.length > 0) return misread(`The browser's own validation refuses ${listed(invalid)}.`);
  if (button.disabled)
    return { status: 'rejected', reason: "The form's button stays disabled with these answers." };
  const doubt = aboutButton(button);
  return doubt ? misread(doubt) : undefined;
}

/** The site has confirmed an application. It is the candidate's only if their answers went out. */
async function prove(visit: Visit, filler: Filler, evidence: string): Promise<SubmitResult> {
  const unplaced = listed(filler.unplaced());
  if (unplaced)
    return { status: 'unknown', reason: `The site confirmed the application before it asked ${unplaced}.` };
  const { missing, ...proof } = compare(filler.placements, await visit.readSent());
  if (missing.length === 0) return { status: 'submitted', evidence, proof };
  return {
    status: 'unknown',
    reason: `The site confirmed the application, but no request carried the answer to ${listed(missing)}.`,
  };
}

export async function submitForm(visit: Visit, attempt: Attempt): Promise<SubmitResult> {
  const { submission, confirmationMs: timeoutMs } = attempt;
  await visit.keepBodies();
  const form = await locateForm(visit, submission.url);
  if (!(form instanceof LiveForm)) return form;
  form.namedButton = submission.button ?? null;
  await visit.rest(form.frame);
  const filler = new Filler(form, submission);

  for (let step = 1; step <= MOST_STEPS; step++) {
    if (await form.hasCaptcha()) return CAPTCHA;
    const [unreadGroup] = await form.addRequiredEntries();
    const obstacle = unreadGroup ? misread(aboutGroup(unreadGroup)) : await filler.fillStep();
    if (obstacle) return obstacle;
    await form.saveEntries();
    if (await form.hasCaptcha()) return CAPTCHA;

    const before = await lookAt(form);
    const { button } = before;
    if (before.needsPassword) return LOGIN;
    if (!button) return { status: 'form_changed', reason: 'The form has no button that sends it.' };
    const objection = await objectionTo(button, form, filler);
    if (objection) return objection;

    await attempt.beforePress();
    const pressedAt = visit.exchanges.length;
    for (const placement of filler.placements) placement.pressedAt ??= pressedAt;
    const outcome = await pressAndWatch(form, { button, before, answers: submission.answers, timeoutMs });
    if (outcome === 'next_step') continue;
    if (outcome.status === 'submitted') return prove(visit, filler, outcome.evidence);
    if (outcome.status === 'unknown' && step === 1 && visit.hasSentNothingSince(pressedAt))
      return misread(`Pressing "${button.caption}" sent nothing.`);
    return outcome;
  }
  return { status: 'unknown', reason: `The form had not ended after ${MOST_STEPS} steps.` };
}
