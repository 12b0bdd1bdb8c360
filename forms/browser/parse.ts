/** Reads a form without sending anything. */
import { wordsFor } from '../../core/forms/vocabulary.js';
import { fold } from '../../core/forms/words.js';
import type { ParseResult } from '../driver.js';
import type { Entry, Value } from './catalog.js';
import { Explorer, relate, valuesToTry, type Trial } from './explore.js';
import { doubtsAboutField, doubtsAboutForm } from './form-doubts.js';
import { LiveForm } from './live-form.js';
import { locateForm } from './locate.js';
import { installSeal, type Seal } from './seal.js';
import { toForm } from './to-form.js';
import type { Visit } from './visit.js';
import { walk } from './walk.js';

const MOST_REWALKS = 8;
const STEP_COUNTER = new RegExp(`\\b(?:${wordsFor('step')}) (\\d+) (?:[a-z]{1,3} )?(\\d+)\\b`);

async function announcesMoreSteps(visit: Visit): Promise<boolean> {
  const [, step, steps] = STEP_COUNTER.exec((await visit.readText()).map(fold).join('\n')) ?? [];
  return Number(step) < Number(steps);
}

/** A choice may decide what a later step asks, which shows only by going through the form again. */
async function exploreBranches(explorer: Explorer, seal: Seal, url: string, steps: Entry[][]): Promise<void> {
  const {
    catalog,
    form: { visit },
  } = explorer;
  const baseline = new Map(
    steps.flat().flatMap((entry) => (entry.value === undefined ? [] : [[entry, entry.value] as const])),
  );

  async function walkWith(entry: Entry, value: Value): Promise<Entry[] | undefined> {
    await visit.forget();
    const form = await seal.allowingLinks(() => locateForm(visit, url));
    if (!(form instanceof LiveForm)) return undefined;
    form.namedButton = explorer.form.namedButton;
    explorer.form = form;
    catalog.beginAgain();
    const again = await walk(explorer, seal, new Map([...baseline, [entry, value]]));
    return again.isStuck ? undefined : again.steps.flat();
  }

  let budget = MOST_REWALKS;
  for (const entry of new Set(steps.slice(0, -1).flat())) {
    const chosen = baseline.get(entry);
    const others = valuesToTry(entry).filter((value) => value !== chosen);
    const mustBeTicked = entry.field.widget === 'checkbox' && entry.field.required;
    if (chosen === undefined || entry.field.multiple || mustBeTicked || others.length > budget) continue;
    budget -= others.length;

    const trials: Trial[] = [{ value: chosen, shown: steps.flat() }];
    for (const value of others) {
      const shown = await walkWith(entry, value);
      if (shown) trials.push({ value, shown });
    }
    if (trials.length <= others.length) continue;
    for (const child of new Set(trials.flatMap(({ shown }) => shown))) {
      if (child !== entry && !child.shownBy) relate(entry, child, trials, false);
    }
  }
}

export async function parseForm(visit: Visit, url: string, button?: string): Promise<ParseResult> {
  const seal = await installSeal(visit.context);
  const form = await locateForm(visit, url);
  if (!(form instanceof LiveForm)) {
    const { status, reason } = form;
    return { status: status === 'offline' || status === 'retryable' ? status : 'no_form', reason };
  }
  form.namedButton = button ?? null;
  await visit.rest(form.frame);
  seal.close();
  await form.removeChips();

  const explorer = new Explorer(form);
  const { steps, isStuck } = await walk(explorer, seal);
  if (!isStuck) {
    // A last step without fields is a summary, which no choice changes.
    await exploreBranches(
      explorer,
      seal,
      url,
      steps.filter((shown) => shown.length > 0),
    );
  } else if (await form.revealLaterSteps()) {
    // The server turns the pages, but they are all in the markup.
    await explorer.exploreShown();
  } else if (await announcesMoreSteps(visit)) {
    const reason = `The form goes on only once step ${steps.length} is sent, and parsing sends nothing.`;
    return { status: 'no_form', reason };
  }
  const { entries } = explorer.catalog;
  if (entries.length === 0)
    return { status: 'retryable', reason: 'The form went away while it was being read.' };
  const reading = toForm(entries);
  const doubts = [
    ...new Set([...explorer.doubts, ...entries.flatMap(doubtsAboutField), ...doubtsAboutForm(reading.form)]),
  ];
  return { status: 'parsed', driver: 'browser', ...reading, ...(doubts.length > 0 && { doubts }) };
}
