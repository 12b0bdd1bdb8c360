/** Tells the uploads that a form asks for from their buttons, boxes and helpers. */
import {
  attribute,
  boxAround,
  findAll,
  holds,
  isTagged,
  labelsOf,
  lineage,
  namesOf,
  parentOf,
  refOf,
} from './dom.js';
import { CLICKABLE, DROP_ZONE, INPUTS } from './selectors.js';
import { captionOf, textOf } from './text.js';
import { isShown, isShownOrStyledAway } from './visibility.js';
import { AUTOFILL, foldIdentifier, RESUME, says, UPLOAD_CAPTION } from './words.js';

/** The hidden input of an upload button that stands far from it. */
export const inputsBehind = new Map<Element, Element>();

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
    says(caption, UPLOAD_CAPTION) ||
    (/^(select|choose)$/i.test(caption) && isTagged(element, /attach|upload/i))
  );
}

/** The file inputs within a person's reach, such as the one in the menu that an upload button opens. */
export function reachableFileInputs(): number[] {
  return findAll(document, 'input[type=file]').filter(isShownOrStyledAway).map(refOf);
}

/** An upload that only fills in the other fields is no question. */
export function isAutofillUpload(control: Element, box: Element, isOnlyUpload: boolean): boolean {
  const text = textOf(box);
  // The upload for the résumé itself may go on to say that it fills in fields too.
  const isResume = isOnlyUpload || says(text.split(/[\s/]/)[0] ?? '', RESUME);
  const names = foldIdentifier(`${namesOf(control)} ${namesOf(box)}`);
  return (
    !control.matches('[name], [required]') && says(`${names} ${text.slice(0, isResume ? 40 : 100)}`, AUTOFILL)
  );
}

export function isHiddenAndUnlabelled(file: Element): boolean {
  return !isShown(file) && labelsOf(file).length === 0;
}

/** A hidden file input with nothing around it to press, so its button stands elsewhere. */
export function isFaceless(file: Element): boolean {
  const parent = parentOf(file);
  if (!parent || !isHiddenAndUnlabelled(file)) return false;
  // An icon can be pressed, and an empty progress bar cannot.
  const faces = findAll(
    parent,
    `${CLICKABLE}, ${DROP_ZONE}, img, svg, i, [onclick], [tabindex], [class*=icon]`,
  );
  return parent === document.body || (textOf(parent) === '' && !faces.some(isShown));
}

/** One control for each upload, among file inputs and buttons. `others` are the controls that take no file. */
export function distinctUploads(uploads: Element[], others: Element[]): Element[] {
  const files = uploads.filter((upload) => upload.matches('[type=file]'));
  const placed = files.filter((file) => parentOf(file) !== document.body || !isFaceless(file));
  const around = (button: Element): readonly Element[] =>
    lineage(button)
      .slice(0, 4)
      .filter((at, depth) => depth < 2 || !others.some((other) => holds(at, other)));
  // A hidden input with no text of its own belongs to the panel that it lies in, however deep the button is.
  const isInPanel = (button: Element, file: Element): boolean => {
    const panel = isHiddenAndUnlabelled(file) && lineage(file).find((at) => textOf(at) !== '');
    const inPanel = panel ? [...others, ...uploads].filter((control) => holds(panel, control)) : [];
    return (
      inPanel.includes(button) &&
      inPanel.every((control) => control === file || holds(button, control) || holds(control, button))
    );
  };
  const isNear = (button: Element, file: Element): boolean =>
    around(button).some((at) => holds(at, file)) || (!isFaceless(file) && isInPanel(button, file));
  const allButtons = uploads.filter((upload) => !files.includes(upload));
  // A button counts only if it is not the face of a file input close by, or a part of a larger one.
  const buttons = allButtons.filter(
    (button) =>
      !placed.some((file) => isNear(button, file)) &&
      !uploads.some((upload) => upload !== button && holds(upload, button)),
  );
  const faceless = placed.filter(
    (file) => isFaceless(file) && !allButtons.some((button) => isNear(button, file)),
  );
  if (faceless.length === buttons.length)
    for (const [at, button] of buttons.entries()) inputsBehind.set(button, faceless[at] ?? button);
  const distinct = [
    ...buttons,
    ...placed.filter((file) => faceless.length > buttons.length || !faceless.includes(file)),
  ];
  return distinct.filter((upload) => {
    const box = boxAround(
      [upload],
      [...others, ...distinct.filter((other) => other !== upload)],
      document.body,
    );
    return !isAutofillUpload(upload, box, distinct.length === 1);
  });
}
