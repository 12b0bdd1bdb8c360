/** Takes a parse through the steps of a form. */
import type { Entry, Value } from './catalog.js';
import { aboutButton, aboutGroup, aboutStray } from './doubts.js';
import type { Explorer } from './explore.js';
import { fillPlaceholder } from './placeholders.js';
import type { Seal } from './seal.js';

export const MOST_STEPS = 12;

export interface Walk {
  /** What each step showed as it was left. */
  steps: Entry[][];
  /** The last of them did not give way to a next one, although it has a button for that. */
  isStuck: boolean;
}

type Choices = ReadonlyMap<Entry, Value>;

async function makeChoices(explorer: Explorer, choices: Choices): Promise<void> {
  const made = new Set<Entry>();
  for (;;) {
    const entry = (await explorer.look()).find((entry) => choices.has(entry) && !made.has(entry));
    const value = entry && choices.get(entry);
    if (!entry || value === undefined) return;
    made.add(entry);
    await explorer.set(entry, value);
  }
}

/** What the step showed, once it has given way to the next. */
async function advance(explorer: Explorer, seal: Seal, choices: Choices): Promise<Entry[] | undefined> {
  const { form } = explorer;
  const filled = new Set(choices.keys());
  // Required marks can be missed, so the second try fills in everything.
  for (const everything of [false, true]) {
    for (const entry of await explorer.look()) {
      if (filled.has(entry) || !(everything || entry.field.required)) continue;
      filled.add(entry);
      // A field that takes no placeholder may not be needed. If it is, the form stays on this step.
      await fillPlaceholder(explorer, entry).catch(() => {});
      await explorer.look();
    }
    await explorer.exploreShown();
    const before = await explorer.look();
    const button = await form.button();
    if (button?.role !== 'next') return before;

    explorer.catalog.beginStep();
    const moved = await seal.allowingLinks(async () => {
      await form.press(button);
      return form.visit.waitFor(async () => {
        const now = await explorer.look().catch(() => before);
        const changed = now.length !== before.length || now.some((entry) => !before.includes(entry));
        return changed || (now.length === 0 && (await form.button())?.ref !== button.ref) || undefined;
      });
    });
    if (moved) return before;
  }
  return undefined;
}

/** Explores each field that is new, and sets those in `choices` as it says. */
export async function walk(explorer: Explorer, seal: Seal, choices: Choices = new Map()): Promise<Walk> {
  const steps: Entry[][] = [];
  while (steps.length < MOST_STEPS) {
    const { form, doubts } = explorer;
    const unreadGroups = await form.addRequiredEntries();
    await makeChoices(explorer, choices);
    await explorer.exploreShown();
    const button = await form.button();
    for (const doubt of [
      ...unreadGroups.map(aboutGroup),
      ...(await form.strays()).map(aboutStray),
      aboutButton(button),
    ])
      if (doubt) doubts.add(doubt);
    const goesOn = button?.role === 'next';
    const left = goesOn ? await advance(explorer, seal, choices) : undefined;
    steps.push(left ?? (await explorer.look()));
    if (!left) return { steps, isStuck: goesOn };
  }
  return { steps, isStuck: true };
}
