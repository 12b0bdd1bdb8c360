import { attribute, childrenOf, findAll, labelsOf, lineage, namesOf, parentOf, remember } from './dom.js';

export const HIDING_CLASS = /^((is|ng|js|u|uk|w)-|\w+__|\w+_visibility_)?(hidden|hide)$|^(d|display)-none$/;
export const HONEYPOT_NAME =
  /honey|gotcha|bot[-_]?(field|trap|check)|(^|[\s_[-])hp([\s_\]-]|$)|anti[-_]?spam|spam[-_]?trap|validation[-_]container|akismet/i;

/** Holds where the stylesheet that defines the class did not load. */
export function isHiddenByClass(element: Element): boolean {
  const classes = [...element.classList];
  // Themes also write `none` on whole sections, for a setting that is off.
  const isNone =
    classes.includes('none') && element.querySelectorAll('label, input, select, textarea').length <= 1;
  return (
    (isNone || classes.some((name) => HIDING_CLASS.test(name))) &&
    !classes.some((name) => /:|^d-\w+-|^(show|open|active)$/.test(name)) &&
    !/display/.test(attribute(element, 'style'))
  );
}

export function isRendered(element: Element): boolean {
  if (getComputedStyle(element).display === 'contents') {
    const parent = parentOf(element);
    return parent !== null && isRendered(parent);
  }
  return (
    element.checkVisibility({ visibilityProperty: true }) &&
    !lineage(element).some((at) => remember('hidden by class', at, () => isHiddenByClass(at)))
  );
}

export function isOutOfSight(element: Element): boolean {
  const style = getComputedStyle(element);
  if (style.display === 'contents' || element.matches('html, body')) return false;
  const box = element.getBoundingClientRect();
  const positioned = style.position === 'absolute' || style.position === 'fixed';
  if (positioned && (box.left + scrollX < -900 || box.top + scrollY < -4000 || box.left > 5000)) return true;
  if (positioned && /^rect\([01]px,? [01]px/.test(style.clip)) return true;
  if (style.overflow !== 'visible' && Math.min(box.width, box.height) <= 1) return true;
  // Whole forms are transparent until they fade in, so only a lone field counts.
  return style.opacity === '0' && findAll(element, 'input, select, textarea').length <= 1;
}

/** Whether a person would see the element, given that they scroll. */
export function isShown(element: Element): boolean {
  return (
    isRendered(element) &&
    !lineage(element).some((at) => remember('out of sight', at, () => isOutOfSight(at)))
  );
}

/** For checkboxes, radios and file inputs, which designers hide behind a label or a button. */
export function isShownOrStyledAway(control: Element): boolean {
  if (isShown(control)) return true;
  const labels = labelsOf(control);
  if (labels.some(isShown)) return true;
  const parent = parentOf(control);
  if (!parent || !isShown(parent)) return false;
  if (labels.length > 0 && !control.matches('[type=file]')) return false;
  // A read-only box beside a file input only shows the file's name.
  const alone =
    findAll(parent, ':is(input:not([type=hidden]), select, textarea):not([readonly])').length <= 1;
  const besideText = childrenOf(parent).some((node) => node !== control && node.textContent?.trim());
  return control.matches('[type=file]') ? alone || besideText : alone && besideText;
}

/** A field that only a robot would fill, as far as its markup tells. */
export function isHoneypot(control: Element): boolean {
  if (
    lineage(control)
      .slice(0, 3)
      .some((at) => !at.matches('form') && HONEYPOT_NAME.test(namesOf(at)))
  )
    return true;
  if (
    !control.matches(
      'textarea, input:not([type=checkbox], [type=radio], [type=file], [role=combobox], [readonly])',
    )
  ) {
    return false;
  }
  const hiddenFromReaders = lineage(control)
    .slice(0, 3)
    .some((at) => at.matches('[aria-hidden=true]'));
  const unfilled = /^(off|nope|new-password)$/.test(attribute(control, 'autocomplete'));
  const { width, height } = (control as HTMLElement).style;
  return (
    [width, height].every((size) => /^[01]px$/.test(size)) ||
    control.matches('[aria-hidden=true]') ||
    (control.matches('[tabindex="-1"]') && (hiddenFromReaders || unfilled))
  );
}
