/** Counts a form's controls by geometry and attributes alone, so that it does not share the reader's mistakes. */
import { attribute, elementAt, findAll, holds, lineage, parentOf, refOf, rootAt } from './dom.js';
import type { Stray } from './types.js';
import { isOutOfSight } from './visibility.js';

export const ANY_CONTROL = `input:not([type=hidden], [type=submit], [type=button], [type=reset], [type=image]), select, textarea,
  [role=combobox], [role=textbox], [role=radio], [role=checkbox], [role=switch], [role=slider], [aria-haspopup=listbox], [contenteditable=true]`;

export function isPainted(element: Element | null): boolean {
  if (!element) return false;
  if (getComputedStyle(element).display === 'contents') return isPainted(parentOf(element));
  return element.checkVisibility({ visibilityProperty: true }) && !lineage(element).some(isOutOfSight);
}

export function nameOfControl(control: Element): string {
  const label = (control as HTMLInputElement).labels?.[0]?.firstChild?.textContent?.trim();
  const names = ['aria-label', 'name', 'placeholder', 'id'].map((name) => attribute(control, name));
  return ([label, ...names].find(Boolean) ?? control.localName).slice(0, 80);
}

export function isEmptyControl(control: Element): boolean {
  if (control.matches('[type=checkbox], [type=radio]')) {
    const group = findAll(document, 'input:checked');
    return !group.some(
      (other) => other === control || attribute(other, 'name') === control.getAttribute('name'),
    );
  }
  return 'value' in control
    ? control.value === ''
    : !control.matches('[aria-checked=true]') && !control.textContent.trim();
}

/** The controls that a candidate sees or must fill, and that belong to none of `questions`, given by their refs. */
export function findStrays(rootRef: number, questions: number[][]): Stray[] {
  const known = new Set(questions.flat());
  const members = questions.map((refs) => refs.map(elementAt).filter((element) => element.isConnected));
  /** The one question, if any, whose control is the nearest to this one. */
  const neighbourOf = (control: Element): Element | undefined => {
    for (const box of lineage(control).slice(0, 5)) {
      const inBox = members.filter((elements) => elements.some((element) => holds(box, element)));
      if (inBox.length > 0) return inBox.length === 1 ? inBox[0]?.[0] : undefined;
    }
    return undefined;
  };
  const isPart = (control: Element): boolean => {
    const neighbour = neighbourOf(control);
    const isRequired = control.matches('[required]:not([aria-hidden=true])');
    // A widget has a face, and one input that holds its value.
    return (
      neighbour !== undefined &&
      (!control.hasAttribute('name') ? !isRequired : !neighbour.hasAttribute('name'))
    );
  };
  // The input behind an upload button may be anywhere.
  const hasUploadButton = members.some(([first]) =>
    first?.matches(':is(a, button, div):not([role=combobox])'),
  );
  const counts = (control: Element): boolean => {
    if (control.matches(':disabled, [readonly], [type=search]') || known.has(refOf(control))) return false;
    if (isPainted(control)) return true;
    if (!isPainted(parentOf(control)) || (control.matches('[type=file]') && hasUploadButton)) return false;
    return control.matches('[required], [aria-required=true], select[name], [type=file][name]');
  };
  return findAll(rootAt(rootRef), ANY_CONTROL)
    .filter((control) => counts(control) && (control.matches('[type=password]') || !isPart(control)))
    .map((control) => ({
      name: nameOfControl(control),
      isPassword: control.matches('[type=password]'),
      lacksAnswer: control.matches('[required], [aria-required=true]') && isEmptyControl(control),
    }));
}
