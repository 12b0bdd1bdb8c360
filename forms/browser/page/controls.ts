/** Finds the elements that a candidate can fill in. */
import { cookieBanners } from './banners.js';
import {
  attribute,
  boxAround,
  closest,
  elementsIn,
  findAll,
  holds,
  isTagged,
  labelsOf,
  lineage,
  namesOf,
  parentOf,
  refOf,
} from './dom.js';
import { captionOf, textOf } from './text.js';
import type { Widget } from './types.js';
import { isHoneypot, isShown, isShownOrStyledAway } from './visibility.js';

export const INPUTS =
  'input:not([type=hidden], [type=submit], [type=button], [type=reset], [type=image]), select, textarea';
export const CLICKABLE =
  'button, a, input[type=submit], input[type=button], input[type=image], [role=button]';
export const COMBOBOX = '[role=combobox], [aria-haspopup=listbox], input[aria-autocomplete=list]';
export const ARIA_CONTROLS = `${COMBOBOX}, [role=radio], [role=checkbox], [role=switch], [contenteditable=true], [contenteditable=""]`;
export const LIST_ITEMS = '[role=option], [role^=menuitem], [data-value], li';
export const SELECT_SKIN =
  /select2|chosen-container|choices__inner|selectize|ts-wrapper|nice-select|selectmenu|selectric|bootstrap-select/;
export const DROP_ZONE = '.dropzone, .dz-message';
export const SEARCH_BOX =
  'input:is([type=search], [name=q], [name=search], [placeholder=search i]), [role=search] input';
export const YES_OR_NO = /^(yes|no|ja|nein|oui|non|s[ií])$/i;
export const UPLOAD_CAPTION =
  /^(attach|upload|browse|choose (a )?file|select (a )?file|add (a )?file|drop (your )?file|datei (ausw|hochl)|joindre|adjuntar|subir)|hochladen$/i;

/** The scripted look-alike that stands in for a hidden native select. */
export function skinOf(select: Element): Element | undefined {
  const neighbours = [select.nextElementSibling, select.previousElementSibling, parentOf(select)];
  return neighbours.find((element): element is Element => {
    if (!element || element.matches('select')) return false;
    if (SELECT_SKIN.test(attribute(element, 'class'))) return true;
    const bare = !holds(element, select) && !element.querySelector('label');
    return (
      bare && !isShown(select) && (element.matches(COMBOBOX) || element.querySelector(COMBOBOX) !== null)
    );
  });
}

/** The button that opens the list of a hidden select which holds no options itself. */
export function toggleOf(element: Element): Element | undefined {
  if (!(element instanceof HTMLSelectElement) || element.textContent?.trim()) return undefined;
  if (isShown(element) && !element.matches('[aria-hidden=true]')) return undefined;
  const wrapper = parentOf(element);
  const isAlone = wrapper?.querySelectorAll(INPUTS).length === 1;
  return (isAlone && wrapper.querySelector('button, [role=combobox], [aria-haspopup]')) || undefined;
}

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
  return row.every((button) => button.hasAttribute('aria-pressed') || YES_OR_NO.test(captionOf(button)));
}

/** The toggle of a dropdown without ARIA, known by the hidden input and the list beside it. */
export function bareDropdownOf(hidden: Element): Element[] {
  const wrapper = parentOf(hidden);
  if (!wrapper || !/select|dropdown/i.test(attribute(wrapper, 'class'))) return [];
  if (wrapper.querySelector(`${INPUTS}, ${ARIA_CONTROLS}`)) return [];
  const toggle = elementsIn(wrapper).find((child) => isShown(child) && !child.matches('label, ul'));
  return toggle ? [toggle] : [];
}

export function widgetOf(control: Element): Widget {
  if (control.matches('select')) return 'select';
  if (control.matches('[type=file]')) return 'file';
  if (control.matches('[type=checkbox], [role=checkbox], [role=switch]')) return 'checkbox';
  if (control.matches('[type=radio], [role=radio]') || isChoiceButton(control)) return 'radios';
  if (control.matches(COMBOBOX)) return 'dropdown';
  if (control.matches('input, textarea, [contenteditable]')) return 'text';
  return isUploadButton(control) ? 'upload' : 'dropdown';
}

/** The box after a label whose file input a script has yet to make. */
export function awaitsFileInput(element: Element): boolean {
  const [label, wrapper] = [element.previousElementSibling, element.parentElement];
  if (!(label instanceof HTMLLabelElement) || !label.htmlFor || label.control || !wrapper) return false;
  return isTagged(wrapper, /upload/i) && !wrapper.querySelector(`${INPUTS}, ${CLICKABLE}, ${DROP_ZONE}`);
}

export function isUploadButton(element: Element): boolean {
  if (element.matches(DROP_ZONE) || awaitsFileInput(element)) return true;
  if (!element.matches(CLICKABLE) || /^(http|\/)/.test(attribute(element, 'href'))) return false;
  const caption = captionOf(element);
  return (
    UPLOAD_CAPTION.test(caption) ||
    (/^(select|choose)$/i.test(caption) && isTagged(element, /attach|upload/i))
  );
}

/** The file inputs within a person's reach, such as the one in the menu that an upload button opens. */
export function reachableFileInputs(): number[] {
  return findAll(document, 'input[type=file]').filter(isShownOrStyledAway).map(refOf);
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

/** An upload that only fills in the other fields is no question. */
export function isAutofillUpload(control: Element, box: Element, isOnlyUpload: boolean): boolean {
  const text = textOf(box);
  // The upload for the résumé itself may go on to say that it fills in fields too.
  const isResume = isOnlyUpload || /^\W*(r[eé]sum[eé]|cv)/i.test(text);
  const says = `${namesOf(control)} ${namesOf(box)} ${text.slice(0, isResume ? 40 : 100)}`;
  return control.matches('[type=file]:not([name], [required])') && /auto-?(fill|complete)/i.test(says);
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

  const isUpload = (control: Element): boolean => ['file', 'upload'].includes(widgetOf(control));
  const [uploads, others] = [distinct.filter(isUpload), distinct.filter((control) => !isUpload(control))];
  return distinct.filter((control) => {
    if (!uploads.includes(control)) return true;
    const files = uploads.filter((upload) => upload !== control && upload.matches('input'));
    if (control.matches('input')) {
      const stray =
        parentOf(control) === document.body && !isShown(control) && labelsOf(control).length === 0;
      return (
        !stray &&
        !isAutofillUpload(
          control,
          boxAround([control], [...others, ...files], document.body),
          files.length === 0,
        )
      );
    }
    // A button counts only if it is not the face of a file input, or of an earlier button, close by.
    const near = lineage(control)
      .slice(0, 4)
      .filter((at, depth) => depth < 2 || !others.some((other) => holds(at, other)));
    const rivals = [
      ...files.filter((file) => parentOf(file) !== document.body),
      ...uploads.filter((upload) => upload !== control && holds(upload, control)),
    ];
    return !rivals.some((rival) => near.some((at) => holds(at, rival)));
  });
}
