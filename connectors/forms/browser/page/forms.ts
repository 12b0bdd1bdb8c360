/** Divides a page's controls into forms, with or without a form element. */
import { endsAForm } from './buttons.js';
import { CLICKABLE, findControls } from './controls.js';
import { attribute, closest, findAll, holds, lineage, namesOf, refOf } from './dom.js';
import { readFields } from './fields.js';
import { HEADING } from './layout.js';
import { captionOf, textOf } from './text.js';
import type { PageForm } from './types.js';
import { isRendered, isShown } from './visibility.js';

export const PAGE_CHROME =
  'nav, [role=search], [role=navigation], [role=banner], [role=contentinfo], body > header, body > footer';

export function describeForm(root: Element, controls: Element[]): PageForm {
  const passwords = controls.filter((control) => control.matches('[type=password]'));
  const heading = findAll(root, HEADING)[0] ?? root.previousElementSibling;
  const buttons = findAll(root, CLICKABLE).filter((button) => endsAForm(button) && isShown(button));
  return {
    ref: refOf(root),
    fields: readFields(
      root,
      controls.filter((control) => !passwords.includes(control)),
    ),
    actions: buttons.slice(-1).map(captionOf).join(' '),
    names: [
      root === document.body ? '' : namesOf(root),
      attribute(root, 'role'),
      attribute(root, 'aria-label'),
      attribute(root, 'action').replace(/^(https?:)?\/\/[^/]+|\?.*/g, ''),
      heading?.matches(HEADING) ? textOf(heading) : '',
    ].join(' '),
    hasPassword: passwords.length > 0,
  };
}

export function readForms(): PageForm[] {
  const enders = findAll(document, CLICKABLE).filter((button) => endsAForm(button) && isShown(button));
  const aroundEnders = new Set(
    enders.flatMap((button) => lineage((button as HTMLButtonElement).form ?? button)),
  );
  const aroundLooseEnders = new Set(enders.filter((button) => !closest(button, 'form')).flatMap(lineage));

  const forms = new Map<Element, Element[]>();
  for (const control of findControls()) {
    const form = (control as HTMLInputElement).form ?? closest(control, 'form');
    // A form element with no button is often one part of a larger form that a script sends.
    const complete = form && aroundEnders.has(form) ? form : undefined;
    const loose = lineage(control).find((ancestor) => aroundLooseEnders.has(ancestor));
    const root = complete ?? closest(control, PAGE_CHROME) ?? loose ?? form ?? document.body;
    const part = form && root !== form && holds(root, form) && form.matches('[role=search], [method=get i]');
    const key = part ? form : root;
    forms.set(key, [...(forms.get(key) ?? []), control]);
  }
  return [...forms].map(([root, controls]) => describeForm(root, controls));
}

/** Shows a form that waits in a closed dialog or tab whose script did not run. True if there was one. */
export function revealHiddenForm(): boolean {
  const form = findAll(document, 'form').find(
    (candidate) =>
      !isRendered(candidate) &&
      candidate.querySelector('[type=file]') &&
      candidate.querySelector('[type=email], [name*=mail i]'),
  );
  for (const element of form ? lineage(form).reverse() : []) {
    if (isRendered(element) || !(element instanceof HTMLElement)) continue;
    element.style.setProperty('display', 'block', 'important');
    element.style.setProperty('visibility', 'visible', 'important');
  }
  return form !== undefined;
}
