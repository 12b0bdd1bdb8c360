/** Finds the elements that a candidate can fill in. */
import { cookieBanners } from './banners.js';
import { closest, elementsIn, findAll, holds, labelsOf, lineage, namesOf, parentOf } from './dom.js';
import { ARIA_CONTROLS, CLICKABLE, COMBOBOX, DROP_ZONE, INPUTS, SEARCH_BOX } from './selectors.js';
import { bareDropdownOf, filtersBareDropdown, isFlagMenu, skinOf, toggleOf } from './skins.js';
import { captionOf } from './text.js';
import type { Widget } from './types.js';
import { distinctUploads, isUploadButton } from './uploads.js';
import { isHoneypot, isShown, isShownOrStyledAway } from './visibility.js';
import { says, YES_OR_NO } from './words.js';

/** The empty list beside a text field, where its suggestions will appear. */
export function suggestionBoxOf(input: Element): Element | undefined {
  const wrapper = parentOf(input);
  if (
    !wrapper ||
    !input.matches('[type=text], input:not([type])') ||
    wrapper.querySelectorAll(INPUTS).length > 1
  )
    return undefined;
  return findAll(wrapper, 'div, ul').findLast((box) =>
    /dropdown-results|suggestions|autocomplete|typeahead/i.test(namesOf(box)),
  );
}

/** One of a row of buttons that work as radios. */
export function isChoiceButton(element: Element): boolean {
  const row = elementsIn(element.parentElement).filter((sibling) => sibling.matches('button'));
  if (row.length < 2 || !row.includes(element) || closest(element, '[role=toolbar], [class*=toolbar]'))
    return false;
  return row.every((button) => button.hasAttribute('aria-pressed') || says(captionOf(button), YES_OR_NO));
}

export function widgetOf(control: Element): Widget {
  if (control.matches('select')) return 'select';
  if (control.matches('[type=file]')) return 'file';
  if (control.matches('[type=checkbox], [role=checkbox], [role=switch]')) return 'checkbox';
  if (control.matches('[type=radio], [role=radio]') || isChoiceButton(control)) return 'radios';
  if (control.matches(COMBOBOX) || filtersBareDropdown(control)) return 'dropdown';
  if (control.matches('input, textarea, [contenteditable]')) return 'text';
  return isUploadButton(control) ? 'upload' : 'dropdown';
}

export function isFillable(control: Element): boolean {
  if (control.matches(':disabled, [aria-disabled=true]') || isHoneypot(control)) return false;
  if (/captcha|turnstile/i.test(namesOf(control))) return false;
  // Some sites wrap the whole page, their search box included, in one form.
  if (control.matches(SEARCH_BOX) && !control.matches(COMBOBOX) && labelsOf(control).length === 0)
    return false;
  if (isFlagMenu(control)) return false;
  // The box that filters an open list.
  if (control.matches('[type=text], [type=search]') && closest(control, '[role=listbox]')) return false;
  if (control.matches('select')) {
    const skin = skinOf(control);
    return isShown(control) || (skin !== undefined && isShown(skin));
  }
  if (control.matches('input:is([type=checkbox], [type=radio], [type=file])'))
    return isShownOrStyledAway(control);
  // A combobox's own input may be two pixels wide, or transparent while it shows a choice.
  if (control.matches(COMBOBOX)) return control.checkVisibility() && isShown(parentOf(control) ?? control);
  const picksDate = /date|picker|flatpickr/i.test(namesOf(control));
  return isShown(control) && (picksDate || !control.matches('[readonly]'));
}

/** Whether `control` is only a part or a mirror of another control. */
export function isRedundant(control: Element, all: Element[]): boolean {
  const parent = parentOf(control);
  if (!control.matches(INPUTS)) {
    if (all.some((other) => other !== control && other.matches(INPUTS) && holds(control, other))) return true;
    // The arrow beside a combobox's input.
    return control.matches(COMBOBOX) && parent?.querySelector(`input:is(${COMBOBOX})`) != null;
  }
  if (!control.matches('[type=checkbox], [type=radio]') || !parent) return false;
  if (elementsIn(parent).some(isChoiceButton)) return true;
  const twin = parent.querySelector(':scope > :is([role=checkbox], [role=radio], [role=switch]):not(input)');
  return twin !== null && !holds(twin, control);
}

export function findControls(): Element[] {
  const candidates = findAll(
    document,
    `${INPUTS}, ${ARIA_CONTROLS}, ${CLICKABLE}, ${DROP_ZONE}, label[for] + div, input[type=hidden]`,
  );
  const inputs = candidates.filter((element) => element.matches(INPUTS));
  const skins = inputs.flatMap(
    (input) => (input.matches('select') && !toggleOf(input) && skinOf(input)) || [],
  );
  const excluded = new Set([...cookieBanners(), ...skins]);

  const controls = candidates
    .flatMap((element) => {
      if (element.matches('[type=hidden]')) return bareDropdownOf(element);
      const toggle = toggleOf(element);
      if (toggle) return [toggle];
      const asks = element.matches(`${INPUTS}, ${ARIA_CONTROLS}`) || isChoiceButton(element);
      return asks || isUploadButton(element) ? [element] : [];
    })
    .filter((control) => control.matches('select') || !lineage(control).some((at) => excluded.has(at)))
    .filter(isFillable);
  const distinct = [...new Set(controls)].filter((control) => !isRedundant(control, controls));

  const others = distinct.filter((control) => !['file', 'upload'].includes(widgetOf(control)));
  const uploads = distinctUploads(
    distinct.filter((control) => !others.includes(control)),
    others,
  );
  return distinct.filter((control) => others.includes(control) || uploads.includes(control));
}

/** A framework sends its own state, so only what a person could do changes it. No person can unselect a radio. */
export function keepsItsValue(control: Element): boolean {
  if (control.matches('[type=range], input[readonly], textarea[readonly]')) return true;
  const isControlled = Reflect.ownKeys(control).some((key) => /^(__|_v|_x_|Symbol\(_)/.test(String(key)));
  const hasNoBlank =
    control instanceof HTMLSelectElement && !control.multiple && !control.querySelector('option[value=""]');
  return isControlled && (hasNoBlank || control.matches('[type=radio]'));
}
