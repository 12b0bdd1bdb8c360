/** Fills in a form and sends it, once. */
import type { Proof } from '../../core/apply/application.js';
import { questionsOf, type Question } from '../../core/forms/model.js';
import type { Outcome } from '../../core/sends/lifecycle.js';
import type { Submission } from '../driver.js';
import { Defaults, keepsItsOwn } from './defaults.js';
import { aboutButton, aboutGroup, listed } from './doubts.js';
import { Filler } from './fill.js';
import { inPage } from './in-page.js';
import { LiveForm } from './live-form.js';
import { CAPTCHA, locateForm, LOGIN, type Obstacle } from './locate.js';
import { recipeSchema } from './match.js';
import { carries, lookAt, pressAndWatch } from './outcome.js';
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

/** What went out, or why it is not the candidate's whole application. */
async function prove(
  visit: Visit,
  filler: Filler,
  defaults: Defaults,
  published: Question[],
): Promise<Proof | string> {
  const unplaced = listed(filler.unplaced());
  if (unplaced) return ` before it asked ${unplaced}`;
  const labelOf = ({ question_id: id, label }: Question) =>
    published.find(({ question_id }) => question_id === id)?.label ?? label;
  const { missing, ...proof } = compare(filler.placements, await visit.readSent(), labelOf);
  if (missing.length > 0) return `, but no request carried the answer to ${listed(missing)}`;
  const kept = published.filter(({ question_id }) => defaults.kept.has(question_id)).map(labelOf);
  return { ...proof, ...(kept.length > 0 && { defaults: kept }) };
}

export async function submitForm(visit: Visit, attempt: Attempt): Promise<Outcome> {
  const { submission, confirmationMs: timeoutMs } = attempt;
  const published = questionsOf(submission.published ?? submission.form);
  const defaults = new Defaults(published);
  await visit.screenRequests((request) => defaults.mayLeave(request));
  const form = await locateForm(visit, submission.url);
  if (!(form instanceof LiveForm)) return form;
  form.namedButton = submission.button ?? null;
  await visit.rest(form.frame);
  const titles = (await visit.inEveryFrame((frame) => inPage(frame, 'listTitles'))).flat();
  const filler = new Filler(form, submission, defaults);
  defaults.titles = titles;
  defaults.placements = filler.placements;
  await defaults.clearPresets(form, recipeSchema.parse(submission.recipe).names);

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
    const outcome = await pressAndWatch(form, { button, before, submission, titles, timeoutMs });
    if (outcome === 'next_step') continue;
    if (outcome.status !== 'submitted' && outcome.status !== 'unknown') return outcome;
    if (outcome.status === 'unknown') {
      const arrived = visit.exchanges
        .slice(pressedAt)
        .some((exchange) => exchange.status && carries(exchange, submission.answers));
      if (defaults.withheld && !arrived) return keepsItsOwn([defaults.withheld]);
      if (step === 1 && visit.hasSentNothingSince(pressedAt))
        return misread(`Pressing "${button.caption}" sent nothing.`);
    }
    const proof = await prove(visit, filler, defaults, published);
    if (typeof proof !== 'string') return { ...outcome, proof };
    // No page can vouch for an application that is not whole.
    const reason =
      outcome.status === 'unknown' ? outcome.reason : `The site confirmed the application${proof}.`;
    return { status: 'unknown', reason };
  }
  return { status: 'unknown', reason: `The form had not ended after ${MOST_STEPS} steps.` };
}
