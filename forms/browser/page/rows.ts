/** Questions that a page spreads over several controls: a date's three boxes, and an amount with its units. */
import { attribute, boxAround, closest, holds, lineage } from './dom.js';
import { isRequired } from './fields.js';
import { groupLabel, mayBeLabel, nearbyLabel } from './labels.js';
import { displayedLine, type Layout } from './layout.js';
import { squeeze, withoutMarks } from './text.js';
import type { DatePart, Described, Field, Group } from './types.js';
import { CURRENCY, DAY, fold, foldIdentifier, MONTH, PART_NAMES, PERIOD, says, YEAR } from './words.js';

export const MOST_IN_ROW = 4;
export const NOT_A_BOX = '[type=file], [type=radio], [type=checkbox], [autocomplete=off]';

export function partNamesAt(control: Element): (typeof PART_NAMES)['en'] {
  const code = attribute(closest(control, '[lang]') ?? control, 'lang').slice(0, 2);
  return PART_NAMES[code.toLowerCase()] ?? PART_NAMES.en;
}

export function datePartCalled(text: string): DatePart | undefined {
  if (says(text, DAY)) return 'day';
  if (says(text, MONTH)) return 'month';
  return says(text, YEAR) ? 'year' : undefined;
}

export function datePartOf({ control, field }: Described): DatePart | undefined {
  const { widget, inputType, label, placeholder, name, autocomplete, choices } = field;
  if (widget !== 'select' && !(widget === 'text' && /^(text|number|tel|)$/.test(inputType))) return undefined;
  const clues = [
    label,
    placeholder,
    attribute(control, 'aria-label'),
    control.querySelector('option')?.label ?? '',
    ...[name, autocomplete].map((text) => foldIdentifier(text).split(' ').at(-1) ?? ''),
  ];
  const called = clues.map(datePartCalled).find(Boolean);
  if (called) return called;
  if (choices.length === 0) return fold(label).split(' ').map(datePartCalled).find(Boolean);
  if (choices.every((choice) => /^(19|20)\d\d$/.test(choice.label))) return 'year';
  if (choices.length === 31 && Number(choices[30]?.label) === 31) return 'day';
  return choices.length === 12 ? 'month' : undefined;
}

/** What a box's label says besides its part: `Date of birth (day)` and `Day of birth` give `Date of birth`. */
export function dateLabelIn({ control, field }: Described): string {
  const pieces = field.label.split(/[,:()]| [-–] /).map(squeeze);
  const others = pieces.filter((piece) => piece !== '' && !datePartCalled(piece));
  if (pieces.some(datePartCalled)) return others.join(', ');
  const { date } = partNamesAt(control);
  return field.label.replace(/\p{L}+/gu, (word, at: number) => {
    if (!datePartCalled(word)) return word;
    return at === 0 ? date.charAt(0).toUpperCase() + date.slice(1) : date;
  });
}

/** One field for three neighbours, if they are a day, a month and a year with no other question among them. */
export function joinedDate(layout: Layout, three: Described[]): Described | undefined {
  const [first, second, third] = three;
  const parts = three.map(datePartOf);
  if (!first || !second || !third || new Set(parts.filter(Boolean)).size < 3) return undefined;
  const [own = '', ...later] = three.map(dateLabelIn);
  if (later.some((label) => fold(label) !== '' && fold(label) !== fold(own))) return undefined;

  const group: Group = { widget: 'text', controls: [first.control, second.control, third.control] };
  const others = layout.controls.filter((control) => !group.controls.includes(control));
  const box = boxAround(group.controls, others, layout.root);
  const above = own ? [] : [groupLabel(group, box), nearbyLabel(layout, first.control, box)];
  const lines =
    above
      .map((source) => source.filter((line) => mayBeLabel(line) && !datePartCalled(line.text)))
      .find((source) => source.length > 0) ?? [];
  const displayed = lines.slice(0, 1).flatMap((line) => displayedLine(layout, line) ?? []);
  for (const line of [...lines, ...displayed]) layout.used.add(line.node);
  const [title = '', ...asides] = lines.map((line) => line.text);
  const boxes = three.map(({ field }, at) => ({ ...field, datePart: parts[at] }));
  // "First day of work" over the first box alone is the question, as it stands.
  const isWhole =
    own !== '' && second.field.label !== first.field.label && later.every((text) => !fold(text));
  const field: Field = {
    ...first.field,
    widget: 'text',
    inputType: 'date',
    label: isWhole && !/[,:()]/.test(first.field.label) ? first.field.label : own || withoutMarks(title),
    description: [...asides, first.field.description].filter(Boolean).join('\n'),
    required:
      boxes.some((part) => part.required) ||
      isRequired(group, box, lines, [title, ...displayed.map((line) => line.text)]),
    choices: [],
    value: boxes.every((part) => part.value !== '') ? 'on' : '',
    invalid: boxes.some((part) => part.invalid),
    breaksConstraint: boxes.some((part) => part.breaksConstraint),
    autocomplete: first.field.autocomplete.startsWith('bday') ? 'bday' : '',
    min: '',
    boxes,
  };
  return { control: first.control, field };
}

export function joinDates(layout: Layout, fields: Described[]): Described[] {
  const rest = [...fields];
  for (let at = 0; at + 3 <= rest.length; at++) {
    const date = joinedDate(layout, rest.slice(at, at + 3));
    if (date) rest.splice(at, 3, date);
  }
  return rest;
}

/** What a list beside a text box measures it in. A scripted list's text changes with its answer, so only its name tells. */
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

/** The largest element around a control that holds few enough others to be a row. */
export function rowAround(layout: Layout, control: Element): Element | undefined {
  return lineage(control).findLast(
    (at) =>
      !holds(at, layout.root) && layout.controls.filter((other) => holds(at, other)).length <= MOST_IN_ROW,
  );
}

/** `Postcode / Town` over two boxes names one each. */
export function splitLabels(layout: Layout, fields: Described[]): void {
  for (const [index, { control, field: first }] of fields.entries()) {
    const next = fields[index + 1];
    const [, left, right] = /^([^/,?]{2,25}?) ?[/,] ?([^/,?]{2,25})$/.exec(first.label) ?? [];
    const row = left && rowAround(layout, control);
    if (!row || !right || next?.field.label !== '' || !holds(row, next.control)) continue;
    if (![control, next.control].every((box) => box.matches('input') && !box.matches(NOT_A_BOX))) continue;
    Object.assign(next.field, {
      ownLabel: '',
      label: right,
      required: next.field.required || first.required,
    });
    Object.assign(first, { ownLabel: first.label, label: left });
  }
}

/** Gives a text box the label of its row, and names the lists beside it that have no label of their own. */
export function labelUnits(layout: Layout, fields: Described[]): void {
  for (const [index, { control, field: amount }] of fields.entries()) {
    if (amount.widget !== 'text' || amount.boxes) continue;
    const row = rowAround(layout, control);
    const unitAt = (offset: number): Field[] => {
      const other = fields[index + offset];
      return other && row && holds(row, other.control) && unitOf(other.field) ? [other.field] : [];
    };
    const [before] = unitAt(-1);
    const after = unitAt(1).length > 0 ? [...unitAt(1), ...unitAt(2)] : [];
    const lacksLabel = amount.label === '' || amount.label === withoutMarks(amount.placeholder);
    const namesUnit = (label: string): boolean =>
      !label.includes(' ') && (says(label, CURRENCY) || says(label, PERIOD));
    // The first control of a row takes the text above it. A dialling code's own label is no phone's.
    const hasTitle = before?.label && !namesUnit(before.label) && before.ownLabel === undefined;
    if (hasTitle && lacksLabel && (unitOf(before) !== 'diallingCode' || amount.label === '')) {
      Object.assign(amount, { ownLabel: amount.label, label: before.label });
      amount.required ||= before.required;
    }
    for (const field of [
      ...(before ? [before] : []),
      ...after.filter((unit) => unitOf(unit) !== 'diallingCode'),
    ]) {
      const unit = unitOf(field);
      // Its key tells a dialling code from the number, and operators' corrections know it by the label that it has.
      const sharesLabel = field.label === amount.label && unit !== 'diallingCode';
      if (!unit || amount.label === '' || (field.label !== '' && !sharesLabel)) continue;
      Object.assign(field, {
        ownLabel: field.label,
        label: `${amount.label} (${partNamesAt(control)[unit]})`,
      });
    }
  }
}
