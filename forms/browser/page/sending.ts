/** What sending needs of a page besides its fields. */
import { announceChange, press } from './actions.js';
import { isPainted } from './census.js';
import { keepsItsValue } from './controls.js';
import { attribute, closest, elementAt, findAll, parentOf, refOf, rootAt } from './dom.js';
import { CLICKABLE } from './selectors.js';
import { captionOf, linesIn, squeeze } from './text.js';
import type { PlacedText, Preset } from './types.js';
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

/** The native controls that hold something before anyone has answered, whether or not they are shown. */
export function listPresets(rootRef: number): Preset[] {
  const controls =
    'input:checked, select, textarea, input:is(:not([type]), [type=text], [type=number], [type=date])';
  const holders = findAll(rootAt(rootRef), controls).flatMap((control): Element[] =>
    control instanceof HTMLSelectElement ? [...control.selectedOptions] : [control],
  );
  return holders.flatMap((element) => {
    const control = (element.closest('select') ?? element) as HTMLInputElement;
    const { value } = element as HTMLInputElement;
    if (!value || control.disabled || keepsItsValue(control)) return [];
    const name = attribute(control, 'name');
    return {
      ref: refOf(element),
      name,
      value,
      type: control.type,
      label: squeeze(control.labels?.[0]?.firstChild?.textContent ?? '') || foldIdentifier(name),
      words: `${foldIdentifier(name)} ${control.labels?.[0]?.textContent.slice(0, 500) ?? ''}`,
      answer: element instanceof HTMLOptionElement ? element.label : value,
      isChosenByPage: element.hasAttribute('selected'),
      // A widget hides its own input, and a condition a whole block.
      isBehindWidget: !isPainted(control) && isPainted(parentOf(control)),
      isPainted: isPainted(control),
    };
  });
}

/** A scripted list of several shows each choice with a button that removes it. False if none is left. */
export function removeChip(rootRef: number): boolean {
  const [button] = findAll(
    rootAt(rootRef),
    '[class*=multi-value i] [role=button], [class*=multiValue] [role=button]',
  );
  if (button) press(button);
  return button !== undefined;
}

/** What the page shows, by where: its `margins` are menus, footers and side bars. */
export function readPlacedText(): PlacedText {
  const placed: PlacedText = { lines: [], margins: [], listed: [] };
  if (!document.body || innerWidth === 0 || innerHeight === 0) return placed;
  const isInvisible = (element: Element): boolean => {
    const { opacity, overflowY, display } = getComputedStyle(element);
    return (
      opacity === '0' ||
      (overflowY !== 'visible' &&
        display !== 'inline' &&
        element.clientHeight === 0 &&
        !element.querySelector('dialog, [role=dialog]'))
    );
  };
  const margin =
    'nav, [role=contentinfo], footer:not(:is(form, dialog, [role=dialog], main, article) *), aside:not([role=alert], [role=status])';
  for (const { text, element } of linesIn(document.body, isInvisible)) {
    placed.lines.push(text);
    if (closest(element, margin)) placed.margins.push(text);
    else if (closest(element, 'li:not(:only-child)')) placed.listed.push(text);
  }
  return placed;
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
