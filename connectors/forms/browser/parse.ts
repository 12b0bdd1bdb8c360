/** Reads a form, step by step, without sending anything. */
import type { ParseResult } from '../driver.js';
import type { Entry } from './catalog.js';
import { Explorer } from './explore.js';
import { LiveForm } from './live-form.js';
import { locateForm } from './locate.js';
import { fillPlaceholder } from './placeholders.js';
import { installSeal, type Seal } from './seal.js';
import { toForm } from './to-form.js';
import type { Visit } from './visit.js';

export const MOST_STEPS = 12;
const STEP_COUNTER = /\b(?:step|page|schritt|seite|[ée]tape|paso) (\d+) ?(?:of|von|sur|de|\/) ?(\d+)/i;

/** True once the form shows its next step. */
async function advance(form: LiveForm, explorer: Explorer, seal: Seal): Promise<boolean> {
  const filled = new Set<Entry>();
  // Required marks can be missed, so the second try fills in everything.
  for (const everything of [false, true]) {
    for (const entry of await explorer.look()) {
      if (filled.has(entry) || !(everything || entry.field.required)) continue;
      filled.add(entry);
      // A field that takes no placeholder may not be needed. If it is, the form stays on this step.
      await fillPlaceholder(form, entry).catch(() => {});
      await explorer.look();
    }
    await explorer.exploreShown();
    const before = await explorer.look();
    const button = await form.button();
    if (button?.role !== 'next') return true;

    explorer.catalog.beginStep();
    const moved = await seal.allowingLinks(async () => {
      await form.press(button);
      return form.visit.waitFor(async () => {
        const now = await explorer.look().catch(() => before);
        const changed = now.length !== before.length || now.some((entry) => !before.includes(entry));
        return changed || (now.length === 0 && (await form.button())?.ref !== button.ref) || undefined;
      });
    });
    if (moved) return true;
  }
  return false;
}

async function announcesMoreSteps(visit: Visit): Promise<boolean> {
  const [, step, steps] = STEP_COUNTER.exec((await visit.readText()).join('\n')) ?? [];
  return Number(step) < Number(steps);
}

export async function parseForm(visit: Visit, url: string): Promise<ParseResult> {
  const seal = await installSeal(visit.context);
  const form = await locateForm(visit, url);
  if (!(form instanceof LiveForm)) {
    const { status, reason } = form;
    return { status: status === 'offline' || status === 'retryable' ? status : 'no_form', reason };
  }
  await visit.rest(form.frame);
  seal.close();

  const explorer = new Explorer(form);
  for (let step = 1; step <= MOST_STEPS; step++) {
    await explorer.exploreShown();
    if ((await form.button())?.role !== 'next') break;
    if (await advance(form, explorer, seal)) continue;
    // The server turns the pages. Some such forms hold all their steps in the markup all the same.
    if (await form.revealLaterSteps()) await explorer.exploreShown();
    else if (await announcesMoreSteps(visit)) {
      return {
        status: 'no_form',
        reason: `The form shows step ${step + 1} only once step ${step} is sent, and parsing sends nothing.`,
      };
    }
    break;
  }
  const { entries } = explorer.catalog;
  if (entries.length === 0)
    return { status: 'retryable', reason: 'The form went away while it was being read.' };
  return { status: 'parsed', driver: 'browser', ...toForm(entries) };
}
