/** Asks the browser what a form holds. Like the census, it uses none of the reader's guesses. */
import { ANY_CONTROL, isEmptyControl, isPainted, nameOfControl } from './census.js';
import { attribute, elementAt, findAll, holds, lineage, parentOf, refOf, rootAt } from './dom.js';
import { linesIn } from './text.js';
import type { Held } from './types.js';

export function chosenAmong(options: Element[]): Held['chosen'] {
  const tellsState = 'input, option, [aria-checked], [aria-pressed], [aria-selected]';
  if (options.length === 0 || !options.some((option) => option.matches(tellsState))) return undefined;
  return options
    .filter((option) =>
      option.matches(':checked, [aria-checked=true], [aria-pressed=true], [aria-selected=true]'),
    )
    .map((option) => ({
      ref: refOf(option),
      name: attribute(option.closest('select') ?? option, 'name'),
      value: 'value' in option ? String(option.value) : '',
    }));
}

/** `otherRefs` are the other questions' controls, which bound this one's widget. */
export function heldAt(ref: number, optionRefs: number[], otherRefs: number[]): Held {
  const control = elementAt(ref) as Element & Partial<HTMLInputElement>;
  const others = otherRefs.map(elementAt);
  const boxes = lineage(control)
    .slice(0, 6)
    .filter((at) => !at.matches('form') && !others.some((other) => holds(at, other)));
  const box = boxes.at(-1) ?? control;
  // An upload button's input may be anywhere.
  const inputs = control.files ? [control] : findAll(document.body, 'input[type=file]');
  return {
    isGone: !control.isConnected,
    name: attribute(control, 'name'),
    text: control.matches('input, textarea') ? (control.value ?? '') : control.textContent,
    files: inputs.flatMap((input) => [...((input as HTMLInputElement).files ?? [])].map((file) => file.name)),
    chosen: chosenAmong(optionRefs.map(elementAt)),
    shown: linesIn(box, (at) =>
      at.matches('label[for], legend, [role=log], [role=option]:not([aria-selected=true])'),
    ).map((line) => line.text),
    carriers: findAll(box, 'input[type=hidden][name]').map((input) => ({
      name: attribute(input, 'name'),
      value: (input as HTMLInputElement).value,
    })),
  };
}

/** What the browser's own validation objects to, by name. `attached` are file inputs that a script may have emptied. */
export function findInvalid(rootRef: number, buttonRef: number, attached: number[]): string[] {
  const button = elementAt(buttonRef) as HTMLButtonElement;
  const validates =
    button.type === 'submit' && button.form && !button.form.noValidate && !button.formNoValidate;
  return (
    findAll(rootAt(rootRef), `:is(${ANY_CONTROL}):invalid`)
      .filter((control) => !attached.includes(refOf(control)))
      .filter((control) => isPainted(control) || (validates && isPainted(parentOf(control))))
      // Sites that want one of several checkboxes mark them all as required, and sort it out by script.
      .filter((control) => !control.matches('[type=checkbox]') || isEmptyControl(control))
      .map(nameOfControl)
  );
}
