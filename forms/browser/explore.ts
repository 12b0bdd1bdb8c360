/** Learns which answers show which fields, by trying the choices. */
import { mentioning } from '../../core/forms/vocabulary.js';
import { fold } from '../../core/forms/words.js';
import { Catalog, type Entry, type Value } from './catalog.js';
import type { LiveForm } from './live-form.js';
import type { Field } from './page/types.js';

export interface Trial {
  value: Value;
  shown: Entry[];
}

const MOST_TRIED = 25;
const OFTEN_SPECIAL = mentioning('oftenSpecial');

export function valuesToTry({ field, options }: Entry): Value[] {
  if (field.widget === 'checkbox') return [true, false];
  if (options.length <= MOST_TRIED) return options;
  return options
    .filter((label, index) => index < 3 || index === options.length - 1 || OFTEN_SPECIAL.test(fold(label)))
    .slice(0, MOST_TRIED);
}

/** Records that `child` was on the page in some of the trials of `parent`, but not always. */
export function relate(parent: Entry, child: Entry, trials: Trial[], wasShown: boolean): void {
  const values = trials.filter(({ shown }) => shown.includes(child)).map(({ value }) => value);
  // Any answer shows it, so it only waits its turn.
  if (values.length === trials.length && (wasShown || !parent.field.multiple)) return;
  const untried = trials.length < parent.options.length && values.length > trials.length / 2;
  const hasAnotherCause = child.shownBy !== undefined && !wasShown;
  if (values.length === 0 || untried || hasAnotherCause || (wasShown && parent.field.multiple)) {
    child.shownBy = 'unclear';
    return;
  }
  child.shownBy = { parent, values };
  parent.mustBeAnswered ||= wasShown;
}

export class Explorer {
  readonly catalog = new Catalog();
  readonly doubts = new Set<string>();
  private readonly explored = new Set<Entry>();
  private last?: { fields: Field[]; shown: Entry[] };

  constructor(public form: LiveForm) {}

  async look(): Promise<Entry[]> {
    const fields = await this.form.fields();
    if (this.last?.fields !== fields) this.last = { fields, shown: this.catalog.see(fields) };
    return this.last.shown;
  }

  async exploreShown(except: Entry[] = []): Promise<void> {
    for (;;) {
      const next = (await this.look()).find((entry) => !this.explored.has(entry) && !except.includes(entry));
      if (!next) return;
      this.explored.add(next);
      await this.explore(next);
    }
  }

  async set(entry: Entry, value: Value, on = true): Promise<boolean> {
    entry.value = on ? value : undefined;
    if (typeof value === 'string') return this.form.choose(entry.live, value, on);
    await this.form.tick(entry.live, value);
    return true;
  }

  private async explore(entry: Entry): Promise<void> {
    if (entry.field.widget === 'dropdown') {
      const { labels, multiple } = await this.form.readDropdown(entry.live);
      entry.options = labels;
      entry.field.multiple ||= multiple;
    }
    const before = await this.look();
    const causes = new Map(this.catalog.entries.map((other) => [other, other.shownBy]));
    const trials: Trial[] = [];
    for (const value of valuesToTry(entry)) {
      // A list whose script is missing can be read but not operated.
      if (!(await this.set(entry, value))) break;
      trials.push({ value, shown: await this.look() });
      await this.exploreShown(before);
      if (entry.field.multiple) await this.set(entry, value, false);
      if (!(await this.look()).includes(entry)) break;
    }

    for (const other of new Set([...before, ...trials.flatMap(({ shown }) => shown)])) {
      // A field that was explained meanwhile follows one that this entry shows.
      const isExplained = other.shownBy !== causes.get(other);
      if (other !== entry && !isExplained && trials.length > 0)
        relate(entry, other, trials, before.includes(other));
    }
    await this.restore(entry, trials, before);
  }

  /** A radio cannot be cleared, so settle for the choice that leaves the form most as it was. */
  private async restore(entry: Entry, trials: Trial[], before: Entry[]): Promise<void> {
    const distance = ({ shown }: Trial): number =>
      before.filter((other) => !shown.includes(other)).length * 100 +
      shown.filter((other) => !before.includes(other)).length;
    const [best] = trials.toReversed().sort((a, b) => distance(a) - distance(b));
    if (best && best !== trials.at(-1) && !entry.field.multiple) await this.set(entry, best.value);
  }
}
