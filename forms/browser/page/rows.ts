/** Labels the controls that share one row and one label, such as an amount and its currency. */
import { partNamesAt } from './dates.js';
import { holds, lineage, parentOf } from './dom.js';
import type { Layout } from './layout.js';
import { withoutMarks } from './text.js';
import type { Described, Field } from './types.js';
import { CURRENCY, EXAMPLE, foldIdentifier, PERIOD, says } from './words.js';

export const MOST_IN_ROW = 4;

/** A scripted list's text changes with its answer, so only its name tells what it holds. */
export function unitOf({
  widget,
  choices,
  name,
  id,
}: Field): 'currency' | 'period' | 'diallingCode' | undefined {
  if (widget !== 'select' && widget !== 'dropdown') return undefined;
  const mostly = (test: (label: string) => boolean): boolean =>
    choices.filter(({ label }) => test(label)).length > choices.length / 2;
  if (mostly((label) => /\+\d/.test(label)) || /dial|prefix|country.?code/i.test(name)) return 'diallingCode';
  const codes = Intl.supportedValuesOf('currency');
  const isMoney = (label: string): boolean =>
    /\p{Sc}/u.test(label) || label.split(/\W+/).some((word) => codes.includes(word));
  const names = foldIdentifier(`${name} ${id}`);
  if (mostly((label) => !/\d/.test(label) && isMoney(label)) || says(names, CURRENCY)) return 'currency';
  const isPeriod = mostly((label) => !/\d/.test(label) && says(label, PERIOD));
  return isPeriod || (widget === 'dropdown' && says(names, PERIOD)) ? 'period' : undefined;
}

export function shareRow({ controls, root }: Layout, control: Element, other: Element): boolean {
  const row = lineage(control).find((at) => holds(at, other));
  if (parentOf(control) === parentOf(other)) return true;
  return (
    row !== undefined && !holds(row, root) && controls.filter((at) => holds(row, at)).length <= MOST_IN_ROW
  );
}

export function relabel(field: Field, label: string): void {
  field.ownLabel = field.label;
  field.label = label;
}

/** `Postcode / Town` over two boxes names one each. */
export function splitLabels(layout: Layout, fields: Described[]): void {
  for (const [index, { control, field: first }] of fields.entries()) {
    const next = fields[index + 1];
    const [, left, right] = /^([^/,?]{2,25}?) ?[/,] ?([^/,?]{2,25})$/.exec(first.label) ?? [];
    if (!left || !right || next?.field.label !== '' || !shareRow(layout, control, next.control)) continue;
    const areBoxes = [first, next.field].every(
      ({ widget, inputType }) => widget === 'text' && inputType !== '',
    );
    // An unexplained box that refuses autofill is a trap for robots.
    if (!areBoxes || next.field.autocomplete === 'off') continue;
    relabel(first, left);
    relabel(next.field, right);
    next.field.required ||= first.required;
  }
}

/** The first control of a row takes the text above it, which may be meant for the box after it. */
export function holdsLabelOf(list: Field, { label, placeholder }: Field): boolean {
  const namesItself = says(list.label, CURRENCY) || (!list.label.includes(' ') && says(list.label, PERIOD));
  if (list.label === '' || list.ownLabel !== undefined || namesItself) return false;
  if (!/\p{L}/u.test(label) || EXAMPLE.test(label)) return true;
  return unitOf(list) === 'currency' && label === withoutMarks(placeholder) && !label.includes(' ');
}

/** Gives a text box the label of its row, and names the lists beside it that have no label of their own. */
export function labelUnits(layout: Layout, fields: Described[]): void {
  for (const [index, { control, field: amount }] of fields.entries()) {
    if (amount.widget !== 'text' || amount.boxes) continue;
    const [before, next, last] = [-1, 1, 2].map((offset) => {
      const other = fields[index + offset];
      return other && unitOf(other.field) && shareRow(layout, control, other.control)
        ? other.field
        : undefined;
    });
    if (before && holdsLabelOf(before, amount)) {
      relabel(amount, before.label);
      amount.required ||= before.required;
    }
    for (const list of [before, next, next && last]) {
      const unit = list && unitOf(list);
      if (!unit || amount.label === '') continue;
      // Its key tells a dialling code from the number, and operators' corrections know it by the label that it has.
      const needsName =
        unit === 'diallingCode'
          ? list === before && list.label === ''
          : ['', amount.label].includes(list.label);
      if (needsName) relabel(list, `${amount.label} (${partNamesAt(control)[unit]})`);
    }
  }
}
