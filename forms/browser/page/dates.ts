/** Joins a day, a month and a year into one question. */
import { attribute, boxAround, closest } from './dom.js';
import { isRequired } from './required.js';
import { groupLabel, mayBeLabel, nearbyLabel } from './labels.js';
import { displayedLine, type Layout } from './layout.js';
import { squeeze, withoutMarks } from './text.js';
import type { DatePart, Described, Field, Group } from './types.js';
import { DAY, fold, foldIdentifier, MONTH, PART_NAMES, says, YEAR } from './words.js';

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
