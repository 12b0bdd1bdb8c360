/** Divides a page's controls into forms, with or without a form element. */
import { endsAForm } from './buttons.js';
import { findControls } from './controls.js';
import { attribute, closest, findAll, holds, lineage, memory, namesOf, refOf, rootAt } from './dom.js';
import { readFields } from './fields.js';
import { HEADING } from './layout.js';
import { ARIA_CONTROLS, CLICKABLE, INPUTS } from './selectors.js';
import { captionOf, textOf } from './text.js';
import type { PageForm } from './types.js';
import { isRendered, isShown } from './visibility.js';

export const PAGE_CHROME =
  'nav, [role=search], [role=navigation], [role=banner], [role=contentinfo], body > header, body > footer';

export const STEP_NAME = /step|(^|[\s_-])(page|tab)([\s_\d-]|$)/i;

export function describeForm(root: Element, controls: Element[]): PageForm {
  const fields = readFields(root, controls);
  const passwords = fields.filter((field) => field.inputType === 'password');
  const heading = findAll(root, HEADING)[0] ?? root.previousElementSibling;
  const buttons = findAll(root, CLICKABLE).filter((button) => endsAForm(button) && isShown(button));
  return {
    ref: refOf(root),
    fields: fields.filter((field) => !passwords.includes(field)),
    actions: buttons.slice(-1).map(captionOf).join(' '),
    names: [
      root === document.body ? '' : namesOf(root),
      attribute(root, 'role'),
      attribute(root, 'aria-label'),
      attribute(root, 'action').replace(/^(https?:)?\/\/[^/]+|\?.*/g, ''),
      heading?.matches(HEADING) ? textOf(heading) : '',
    ].join(' '),
    // An application may offer an account without insisting on one.
    needsPassword: passwords.some((field) => !field.markedOptional),
  };
}

export function readForms(): PageForm[] {
  if (!document.body) return [];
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

/** Changes whenever a control comes, goes, or gets other options. */
export function fingerprint(): string {
  const controls = findAll(document, `${INPUTS}, ${ARIA_CONTROLS}, label, button`);
  const stateOf = (control: Element): unknown[] => [
    refOf(control),
    isShown(control),
    control.matches(':disabled'),
    attribute(control, 'name'),
    control.matches('select, label') && control.textContent,
  ];
  return controls.map(stateOf).join();
}

export function forceShown(element: Element): void {
  for (const at of lineage(element).toReversed()) {
    if (isRendered(at) || !(at instanceof HTMLElement)) continue;
    at.style.setProperty('display', 'block', 'important');
    at.style.setProperty('visibility', 'visible', 'important');
    memory.clear();
  }
}

/** Shows a form that waits in a closed dialog or tab whose script did not run. */
export function revealHiddenForm(): void {
  const form = findAll(document, 'form').find(
    (candidate) =>
      !isRendered(candidate) &&
      candidate.querySelector('[type=file], [name*=resume i]') &&
      candidate.querySelector('[type=email], [name*=mail i]'),
  );
  if (form) forceShown(form);
}

/** Shows the steps that are in the markup but hidden. True if there were any. */
export function revealLaterSteps(rootRef: number): boolean {
  const steps = findAll(rootAt(rootRef), 'div, section, fieldset').filter(
    (element) =>
      !isRendered(element) &&
      element.querySelector(INPUTS) &&
      (STEP_NAME.test(namesOf(element)) ||
        element.hasAttribute('data-step') ||
        findAll(element, CLICKABLE).some(endsAForm)),
  );
  steps.forEach(forceShown);
  return steps.length > 0;
}
