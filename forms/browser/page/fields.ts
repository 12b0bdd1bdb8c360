/** Describes each question of a form. */
import { attribute, boxAround, closest, holds, labelsOf, listedBy, refOf } from './dom.js';
import { suggestionBoxOf, keepsItsValue } from './controls.js';
import { joinDates } from './dates.js';
import { groupControls } from './groups.js';
import { choiceLabel, isHint, isMeaningful, linesOfAll, questionLabel } from './labels.js';
import { displayedLine, layoutOf, linesBeside, preambleOf, sectionFinder, type Layout } from './layout.js';
import { isRequired } from './required.js';
import { labelUnits, splitLabels } from './rows.js';
import { squeeze, withoutMarks } from './text.js';
import type { Choice, Field, Group, Line } from './types.js';
import { BARE_AGREEMENT, fold, HONEYPOT_LABEL, OPTIONAL_MARK, PROMPT, says } from './words.js';

export const GENERATED_ID =
  /[:«]r\w*[:»]|_r_\w+_|^(react-select|mui|mat|headlessui|radix|downshift|ember|input|select)[-_]?.*\d/i;

export function isChecked(control: Element): boolean {
  return control.matches(':checked, [aria-checked=true], [aria-pressed=true], [aria-selected=true]');
}

/** An option that stands for no answer. */
export function isPrompt(label: string): boolean {
  return /^[-–—]+ ?\p{L}[^-–—]*[-–—]+$|^[\s\-–—_.…]*$/u.test(label) || says(label, PROMPT);
}

export function choicesOf(layout: Layout, { widget, controls }: Group): Choice[] {
  if (widget === 'radios' || widget === 'checkboxes' || widget === 'checkbox') {
    return controls.map((control) => ({
      ref: refOf(control),
      label: choiceLabel(layout, control) || (widget === 'checkbox' ? '' : attribute(control, 'value')),
      selected: isChecked(control),
    }));
  }
  if (!(controls[0] instanceof HTMLSelectElement)) return [];
  const options = [...controls[0].options].filter(
    (option) => !/^(--.*--|\? .* \?)?$/.test(option.value) && !option.disabled && !isPrompt(option.label),
  );
  const counts = new Map<string, number>();
  return options.map((option) => {
    const label = squeeze(option.label);
    const count = (counts.get(label) ?? 0) + 1;
    counts.set(label, count);
    // Options are chosen by label, so a second "Other" must differ from the first.
    const aside = count > 1 ? ` (${option.closest('optgroup')?.label ?? count})` : '';
    return { ref: refOf(option), label: label + aside, selected: option.selected };
  });
}

export function descriptionOf(layout: Layout, { controls }: Group, box: Element, label: Line[]): string[] {
  const hints = [
    ...linesOfAll(
      listedBy(controls[0], 'aria-describedby').filter(
        (at) => at.checkVisibility() && !/error|placeholder/i.test(at.id),
      ),
      controls[0],
    ),
    ...linesBeside(layout, controls[0], 'before').filter((line) => isHint(line) && holds(box, line.element)),
    ...linesBeside(layout, controls.at(-1) ?? controls[0], 'after').filter(
      (line) => isHint(line) && holds(box, line.element),
    ),
  ].filter(isMeaningful);
  for (const line of hints) layout.used.add(line.node);
  // What follows a control inside its label is the widget's own chatter, such as an upload's progress.
  const above = label
    .slice(1)
    .filter((line) => !closest(line.element, 'a, button')?.querySelector('[type=file]'))
    .filter((line) => line.node.compareDocumentPosition(controls[0]) & Node.DOCUMENT_POSITION_FOLLOWING);
  return [...above, ...hints].map((line) => line.text);
}

export function describeField(layout: Layout, group: Group, listed: Choice[]): Field {
  const { widget, controls } = group;
  const control = controls[0] as Element & Partial<HTMLInputElement>;
  const box = boxAround(
    controls,
    layout.controls.filter((other) => !controls.includes(other)),
    layout.root,
  );
  const lines = questionLabel(layout, group, box);
  const id = attribute(control, 'id');
  const name = attribute(control, 'name') || (GENERATED_ID.test(id) ? '' : id);

  const texts = [
    lines[0]?.text ?? '',
    ...(widget === 'checkbox' ? listed.map((choice) => choice.label) : []),
  ];
  // A lone checkbox says its own statement, unless it only says yes to the text above it.
  const own = fold(withoutMarks(texts[1] ?? ''));
  if (own !== '' && !BARE_AGREEMENT.test(own)) texts.reverse();
  const [label = '', ...asides] = texts.map(withoutMarks).filter(Boolean);
  // A list's first option may only repeat its label.
  const choices = listed.slice(
    widget === 'select' && label !== '' && fold(listed[0]?.label ?? '') === fold(label) ? 1 : 0,
  );
  const description = new Set([...asides, ...descriptionOf(layout, group, box, lines)]);
  // A mark may stand beside the element that is the label.
  const displayed = lines.slice(0, 1).flatMap((line) => displayedLine(layout, line) ?? []);
  for (const line of displayed) layout.used.add(line.node);
  const marks = [
    ...texts,
    ...displayed.map((line) => line.text),
    ...linesOfAll(choices.length > 0 && widget !== 'select' ? [] : labelsOf(control), control)
      .slice(0, 1)
      .map((line) => line.text),
  ];
  const chosen =
    widget === 'dropdown'
      ? box.querySelector('[class*=single-value], [class*=singleValue], [class*=multi-value]')
      : null;
  const typed =
    chosen?.textContent ?? (control.matches('input, textarea') ? control.value : control.textContent);

  const required = isRequired(group, box, lines, marks);
  const markedOptional = marks.some((text) => text.search(OPTIONAL_MARK) >= 0);

  return {
    ref: refOf(control),
    widget,
    label,
    description: [...description].filter((text) => withoutMarks(text) !== label).join('\n'),
    preamble: '',
    section: '',
    required,
    markedOptional,
    hasMixedMarks: required && (markedOptional || control.matches('[aria-required=false]:not([required])')),
    multiple:
      widget === 'checkboxes' ||
      control.matches('select[multiple]') ||
      closest(control, '[class*=is-multi]') !== undefined,
    choices,
    value: choices.length > 0 ? (choices.some((choice) => choice.selected) ? 'on' : '') : (typed ?? ''),
    keepsValue:
      widget === 'dropdown'
        ? chosen !== null
        : keepsItsValue(control) || (widget === 'radios' && !control.matches('input')),
    invalid: controls.some((at) => at.matches('[aria-invalid=true], .is-invalid')),
    // Sites that want one of several checkboxes mark them all as required, and sort it out by script.
    breaksConstraint: widget !== 'checkboxes' && control.matches('form:not([novalidate]) :invalid'),
    id,
    suggests: widget === 'dropdown' || (widget === 'text' && suggestionBoxOf(control) !== undefined),
    min: attribute(control, 'min'),
    minLength: control.minLength ?? -1,
    name,
    inputType: control instanceof HTMLInputElement ? control.type : '',
    autocomplete: attribute(control, 'autocomplete'),
    placeholder: attribute(control, 'placeholder') || attribute(control, 'data-date-format'),
    maxLength: control.maxLength ?? -1,
  };
}

/** A box that nothing explains is one that a missing stylesheet hides: a trap, or text in place of a file. */
export function isUnexplained(control: Element, field: Field, previous?: Field): boolean {
  if (field.label !== '' || field.required || field.widget !== 'text') return false;
  // After a choice, it may be the place to say more.
  const standsAlone = previous !== undefined && /text|file|upload/.test(previous.widget);
  return standsAlone && control.matches('textarea, [autocomplete=off]');
}

export function readFields(root: Element, controls: Element[]): Field[] {
  const layout = layoutOf(root, controls);
  // Options claim their labels first, then questions; headings and prose are what is left.
  const apart = groupControls(controls)
    .map((group) => ({ group, choices: choicesOf(layout, group) }))
    .map(({ group, choices }) => ({
      control: group.controls[0],
      field: describeField(layout, group, choices),
    }));
  const described = joinDates(layout, apart);
  labelUnits(layout, described);
  splitLabels(layout, described);
  const sectionOf = sectionFinder(layout);
  return described
    .filter(
      ({ control, field }, index) =>
        !isUnexplained(
          control,
          field,
          described.slice(0, index).findLast((other) => other.field.label)?.field,
        ),
    )
    .filter(({ field }) => field.required || !says(`${field.label} ${field.description}`, HONEYPOT_LABEL))
    .map(({ control, field }) => ({
      ...field,
      section: sectionOf(control),
      preamble: preambleOf(layout, control),
    }));
}
