/** Works out whether a question must be answered. */
import { attribute, closest, findAll, holds, lineage, listedBy } from './dom.js';
import { INPUTS } from './selectors.js';
import { captionOf, textOf } from './text.js';
import type { Group, Line } from './types.js';
import { inputsBehind } from './uploads.js';
import { OPTIONAL_MARK, REQUIRED_MARK } from './words.js';

export const REQUIRED_CLASS =
  /(^|[\s_-])(?<!(not|non|no|\bvalid)[_-])(required|mandatory|fa-asterisk)([\s_-]|$)/i;

export function isRequired({ controls }: Group, box: Element, label: Line[], texts: string[]): boolean {
  const declares = (element: Element): boolean =>
    element.matches('[required], [data-val-required]') ||
    element
      .getAttributeNames()
      .some(
        (name) => /required|mandatory/.test(name) && /^(true|1|required)$/.test(attribute(element, name)),
      );
  const wrappers = lineage(controls[0]).filter((at) => holds(box, at));
  if ([...controls, inputsBehind.get(controls[0]) ?? controls[0], ...wrappers].some(declares)) return true;
  // A scripted widget often keeps a hidden input only to be validated.
  if (box.querySelector('[required][aria-hidden=true]')) return true;
  if (texts.some((text) => text.search(OPTIONAL_MARK) >= 0)) return false;
  if (texts.some((text) => text.search(REQUIRED_MARK) >= 0)) return true;

  // A starred legend over two fields, such as the halves of a name, is meant for both.
  const pair = closest(controls[0], 'fieldset, [role=group]');
  const legend =
    pair?.querySelectorAll(INPUTS).length === 2 &&
    (pair.querySelector('legend') ?? listedBy(pair, 'aria-labelledby')[0]);
  if (legend && textOf(legend).search(REQUIRED_MARK) >= 0 && !pair?.querySelector('[required]')) return true;

  const labels = label
    .slice(0, 1)
    .flatMap(({ element }) => [element, closest(element, 'label, legend') ?? element]);
  const icons = labels.flatMap((element) => findAll(element, 'img[alt], [role=img][aria-label], i[title]'));
  if (icons.some((icon) => `(${captionOf(icon)})`.search(REQUIRED_MARK) >= 0)) return true;
  const marked = [
    ...labels,
    ...labels.flatMap((element) => findAll(element, '[class]:empty')),
    ...findAll(box, 'label:empty'),
    ...wrappers,
  ];
  // Where the class's other fields also show a star, one without it is required only in some cases.
  const isBelied = (name: string): boolean =>
    findAll(document.body, `.${CSS.escape(name)}:has(input[required])`).filter(
      (other) => textOf(other).search(REQUIRED_MARK) >= 0,
    ).length > 1;
  const classes = marked.flatMap((element) => [...element.classList]);
  // A class may only name the place where a star would go.
  const isDenied = controls[0].matches('[aria-required=false]');
  if (!isDenied && classes.some((name) => REQUIRED_CLASS.test(name) && !isBelied(name))) return true;
  const starred = (element: Element): boolean =>
    ['::before', '::after'].some((pseudo) => /[*✱]/.test(getComputedStyle(element, pseudo).content));
  return labels.some(starred);
}
