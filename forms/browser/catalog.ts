/** Every field that a form has shown so far, in order, recognised again after a re-render. */
import type { Field } from './page/types.js';

/** An option's label, or a checkbox's state. */
export type Value = string | boolean;

export interface Entry {
  /** As first seen. */
  field: Field;
  /** As last seen. */
  live: Field;
  options: string[];
  /** What it was last set to. */
  value?: Value;
  /** The options follow another answer, as states follow a country. */
  optionsVary?: boolean;
  /** `unclear`: the field comes and goes in a way that one `display_when` cannot say. */
  shownBy?: { parent: Entry; values: Value[] } | 'unclear';
  /** It shows a field while unanswered, which `display_when` cannot say, so it needs an answer. */
  mustBeAnswered?: boolean;
}

const labelsOf = (field: Field): string[] => [...new Set(field.choices.map((choice) => choice.label))];

export class Catalog {
  readonly entries: Entry[] = [];
  private shown: Entry[] = [];
  /** Fields of earlier steps are known only by their elements: step 2 may have its own "Name". */
  private past = new Set<Entry>();
  private readonly above = new Map<Entry, Entry | undefined>();

  /** What has been shown since the form was last loaded. */
  readonly met = new Set<Entry>();

  beginStep(): void {
    this.past = new Set(this.met);
  }

  beginAgain(): void {
    this.met.clear();
    this.past.clear();
    this.shown = [];
  }

  /** The entries of these fields, which are all that the form shows now. */
  see(fields: Field[]): Entry[] {
    const byElement = fields.map((field) =>
      this.entries.find(
        ({ live }) =>
          live.ref === field.ref &&
          live.name === field.name &&
          (live.label === field.label || live.value !== field.value),
      ),
    );
    const shown: Entry[] = [];
    for (const [index, field] of fields.entries()) {
      const free = this.entries.filter((entry) => !byElement.includes(entry) && !shown.includes(entry));
      const known = byElement[index] ?? free.find((entry) => this.isRemade(entry, field, shown.at(-1)));
      const entry = known ?? { field, live: field, options: labelsOf(field) };
      if (!known) this.above.set(entry, shown.at(-1));
      if (field.widget === 'select' && labelsOf(field).join() !== entry.options.join())
        entry.optionsVary = true;
      entry.live = field;
      shown.push(entry);
      this.met.add(entry);
    }
    for (const [index, entry] of [...shown.entries()].reverse()) {
      if (this.entries.includes(entry)) continue;
      const next = shown[index + 1];
      this.entries.splice(next ? this.entries.indexOf(next) : this.entries.length, 0, entry);
    }
    return (this.shown = shown);
  }

  private isRemade(entry: Entry, field: Field, above: Entry | undefined): boolean {
    const { label, name, widget } = entry.field;
    if (this.past.has(entry) || label !== field.label || name !== field.name || widget !== field.widget)
      return false;
    // Two nameless "Please specify" differ only in where they stand.
    return name !== '' || this.shown.includes(entry) || this.above.get(entry) === above;
  }
}
