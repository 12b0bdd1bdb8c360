/** Widgets that stand in for a native select. */
import { attribute, closest, elementsIn, findAll, holds, lineage, parentOf, remember } from './dom.js';
import { ARIA_CONTROLS, COMBOBOX, INPUTS, LIST_ITEMS } from './selectors.js';
import { isShown } from './visibility.js';

export const SELECT_SKIN =
  /select2|chosen-container|choices__inner|selectize|ts-wrapper|nice-select|selectmenu|selectric|bootstrap-select/;

/** Whatever library made it, a skin shows or lists the select's options again. */
export function repeatsOptions(element: Element, select: Element): boolean {
  if (element.querySelector('label, legend') || findAll(element, 'select').some((other) => other !== select))
    return false;
  const labels = new Set([...select.querySelectorAll('option')].map((option) => option.label.trim()));
  labels.delete('');
  return [element, ...findAll(element, ':not(select)')].some(
    (part) => !holds(part, select) && labels.has(part.textContent.trim()),
  );
}

/** The scripted look-alike that stands in for a hidden native select. */
export function skinOf(select: Element): Element | undefined {
  const isSkin = (element: Element | null): element is Element => {
    if (!element || element.matches('select, label, legend')) return false;
    if (SELECT_SKIN.test(attribute(element, 'class'))) return true;
    if (isShown(select)) return false;
    const bare = !holds(element, select) && !element.querySelector('label');
    return (
      (bare && (element.matches(COMBOBOX) || element.querySelector(COMBOBOX) !== null)) ||
      repeatsOptions(element, select)
    );
  };
  return remember('skin', select, () => {
    const [parent, siblings] = [parentOf(select), [select.nextElementSibling, select.previousElementSibling]];
    return parent && !isShown(select) && repeatsOptions(parent, select)
      ? parent
      : [...siblings, parent].find(isSkin);
  });
}

/** A skin that is wrapped around its select. Its text is the choice, not the question. */
export function wrapsSelect(element: Element): boolean {
  const select = element.querySelector(':scope > select');
  return select !== null && !isShown(select) && repeatsOptions(element, select);
}

/** The button that opens the list of a hidden select which holds no options itself. */
export function toggleOf(element: Element): Element | undefined {
  if (!(element instanceof HTMLSelectElement) || element.textContent?.trim()) return undefined;
  if (isShown(element) && !element.matches('[aria-hidden=true]')) return undefined;
  const wrapper = parentOf(element);
  const isAlone = wrapper?.querySelectorAll(INPUTS).length === 1;
  return (isAlone && wrapper.querySelector('button, [role=combobox], [aria-haspopup]')) || undefined;
}

/** The toggle of a dropdown without ARIA, known by the hidden input and the list beside it. */
export function bareDropdownOf(hidden: Element): Element[] {
  const wrapper = parentOf(hidden);
  if (!wrapper || !/select|dropdown/i.test(attribute(wrapper, 'class'))) return [];
  const [filter, ...others] = wrapper.querySelectorAll(`${INPUTS}, ${ARIA_CONTROLS}`);
  if (filter) {
    const filtersList = filter.matches('input:not([name])') && wrapper.querySelector(LIST_ITEMS) !== null;
    return filtersList && others.length === 0 ? [filter] : [];
  }
  const toggle = elementsIn(wrapper).find((child) => isShown(child) && !child.matches('label, ul'));
  return toggle ? [toggle] : [];
}

export function filtersBareDropdown(input: Element): boolean {
  const hidden = parentOf(input)?.querySelector(':scope > [type=hidden]');
  return hidden != null && bareDropdownOf(hidden).includes(input);
}

/** A phone field's flag menu, which sets itself from a number typed with its country code. */
export function isFlagMenu(control: Element): boolean {
  if (control.matches('[type=tel]')) return false;
  if (closest(control, '[class*=iti__], .PhoneInputCountry')) return true;
  const field = lineage(control)
    .slice(1, 4)
    .find((at) => at.querySelector('[type=tel][value^="+"]'));
  return control.matches('button') && field?.querySelectorAll(`${INPUTS}, button`).length === 2;
}
