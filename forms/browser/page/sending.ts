/** What sending needs of a page besides its fields. */
import { announceChange, press } from './actions.js';
import { isPainted } from './census.js';
import { attribute, elementAt, findAll, refOf, rootAt } from './dom.js';
import { CLICKABLE } from './selectors.js';
import { captionOf, squeeze } from './text.js';
import { isShown } from './visibility.js';
import { foldIdentifier } from './words.js';

export function listButtons(): { ref: number; caption: string }[] {
  return findAll(document, CLICKABLE)
    .filter((button) => isShown(button) && !button.matches(':disabled'))
    .map((button) => ({ ref: refOf(button), caption: captionOf(button) }));
}

export function listTitles(): string[] {
  return findAll(document, 'h1').map((heading) => squeeze(heading.textContent));
}

/** The boxes that are ticked before anyone has answered, whether or not they became questions. */
export function listTicked(rootRef: number): { ref: number; words: string; isPainted: boolean }[] {
  return findAll(rootAt(rootRef), 'input[type=checkbox]:checked:enabled').map((box) => ({
    ref: refOf(box),
    words: `${foldIdentifier(attribute(box, 'name'))} ${(box as HTMLInputElement).labels?.[0]?.textContent ?? ''}`,
    isPainted: isPainted(box),
  }));
}

/** Takes an answer out of a control, or unselects an option. A scripted widget may keep it all the same. */
export function clearControl(ref: number): void {
  const control = elementAt(ref);
  const select = control.closest('select');
  if (select && !select.multiple)
    select.selectedIndex = [...select.options].findIndex(({ value }) => value === '');
  else if (control instanceof HTMLOptionElement) control.selected = false;
  else if (control.matches('input[type=radio]')) Reflect.set(control, 'checked', false);
  else if (control.matches('[type=checkbox], [role=checkbox], [role=switch]')) return press(control);
  // Frameworks replace the element's own setter, and would not notice a change made through it.
  else if (control.matches('input:not([readonly]), textarea:not([readonly])'))
    Reflect.set(Object.getPrototypeOf(control) as object, 'value', '', control);
  else if (control.matches('[contenteditable=true]')) control.textContent = '';
  announceChange(select ?? control);
}
