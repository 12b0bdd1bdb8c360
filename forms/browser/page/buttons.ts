import { isChoiceButton } from './controls.js';
import { attribute, closest, findAll, lineage, namesOf, refOf, rootAt } from './dom.js';
import { CLICKABLE, INPUTS } from './selectors.js';
import { captionOf } from './text.js';
import type { Button } from './types.js';
import { isShown } from './visibility.js';
import {
  ADD_ENTRY,
  APPLY,
  DETOUR,
  fold,
  foldIdentifier,
  NEXT,
  OTHER_ACTION,
  says,
  SUBMIT,
  UPLOAD_CAPTION,
} from './words.js';

/** What a button tells the server when it does not send the application. */
export const HOLDS_BACK = /\b(draft|later|preview|cancel|back|reset)\b/;

export function isDetour(element: Element): boolean {
  const [caption, href] = [captionOf(element), attribute(element, 'href')];
  if (caption.length > 60 || says(caption, DETOUR) || says(caption, OTHER_ACTION)) return true;
  const scrolls = href.startsWith('#') && document.getElementById(href.slice(1)) !== null;
  if (scrolls || element.matches('[role=tab], [type=reset]') || /^(https?:|mailto:|\/)/.test(href))
    return true;
  return HOLDS_BACK.test(
    foldIdentifier(['name', 'value', 'formaction'].map((name) => attribute(element, name)).join(' ')),
  );
}

export function roleOf(element: Element): Button['role'] | undefined {
  const caption = captionOf(element);
  if (isDetour(element)) return undefined;
  // "Review and submit" sends, while "Next: submit your documents" does not.
  const namesNextStep = /^\W*(next|weiter)\b|:/i.test(caption) && says(caption, NEXT);
  if (says(caption, SUBMIT) && !namesNextStep) return 'submit';
  if (says(caption, NEXT)) return 'next';
  return element.matches('[type=submit]:not([formnovalidate])') ? 'submit' : undefined;
}

/** Whether a button ends some form, be it an application, a search or a newsletter. */
export function endsAForm(element: Element): boolean {
  return roleOf(element) !== undefined || (!element.matches('a') && says(captionOf(element), OTHER_ACTION));
}

/** Whether the markup makes it send its form, or calls it the button that does, whatever it says. */
export function actsAsSender(element: Element): boolean {
  if (element.matches('[formnovalidate]')) return false;
  if (element.matches('[type=submit], form button:not([type])')) return true;
  return /\b(submit|send|apply)\b/.test(foldIdentifier(namesOf(element)));
}

/** The best of the buttons that may send a form: after its fields, and by both words and behaviour. */
export function likeliestSenders(buttons: Element[], root: Element): Element[] {
  const lastField = findAll(root, INPUTS).findLast(isShown);
  const rankOf = (button: Element): number =>
    Number(!lastField || !(lastField.compareDocumentPosition(button) & Node.DOCUMENT_POSITION_PRECEDING)) *
      4 +
    Number(says(captionOf(button), SUBMIT)) * 2 +
    Number(actsAsSender(button));
  const best = Math.max(...buttons.map(rankOf));
  // A form may repeat its button, as in a bar that stays in view.
  const identityOf = (button: Element): string => `${fold(captionOf(button))} ${attribute(button, 'value')}`;
  return [
    ...new Map(
      buttons.filter((button) => rankOf(button) === best).map((at) => [identityOf(at), at]),
    ).values(),
  ];
}

export function buttonAmong(buttons: Element[], root: Element): Button | undefined {
  const found = (role: Button['role'], [element, ...rivals]: Element[]): Button | undefined =>
    element && {
      ref: refOf(element),
      role,
      disabled: element.matches(':disabled'),
      caption: captionOf(element),
      rivals: rivals.map(captionOf),
    };
  const senders = likeliestSenders(
    buttons.filter((button) => roleOf(button) === 'submit'),
    root,
  );
  const [[submit], next] = [senders, buttons.findLast((button) => roleOf(button) === 'next')];
  // An "Apply" above the fields only scrolls to them, and a disabled "Submit" waits for the last step.
  const submitWaits =
    submit &&
    next &&
    (submit.matches(':disabled') ||
      (says(captionOf(submit), APPLY) && buttons.indexOf(submit) < buttons.indexOf(next)));
  if (submit && !submitWaits) return found('submit', senders);
  if (next) return found('next', [next]);
  const fillsIn = (button: Element): boolean =>
    [ADD_ENTRY, UPLOAD_CAPTION].some((words) => says(captionOf(button), words)) || isChoiceButton(button);
  const wordless = buttons.filter((button) => actsAsSender(button) && !isDetour(button) && !fillsIn(button));
  return found('submit', likeliestSenders(wordless, root));
}

/** The button that sends or advances the form at `rootRef`, which may stand outside it. An operator may name it. */
export function findFormButton(rootRef: number, named: string | null): Button | undefined {
  const root = rootAt(rootRef);
  for (const scope of lineage(root)) {
    const buttons = findAll(scope, CLICKABLE).filter((element) => {
      const form = (element as HTMLButtonElement).form ?? closest(element, 'form');
      const foreign = form && form !== root && findAll(form, INPUTS).some(isShown);
      return !foreign && isShown(element);
    });
    const chosen = named && buttons.findLast((button) => fold(captionOf(button)) === fold(named));
    if (chosen)
      return {
        ref: refOf(chosen),
        role: 'submit',
        disabled: chosen.matches(':disabled'),
        caption: named,
        rivals: [],
      };
    const button = buttonAmong(buttons, root);
    if (button) return button;
  }
  return undefined;
}

/** Whether a button stands after fields that it would send, with or without a form element. */
export function sendsFields(element: Element): boolean {
  if (element.matches('a[href]:not([href="#"], [href^=javascript])')) return false;
  const scope =
    (element as HTMLButtonElement).form ??
    lineage(element)
      .slice(1, 4)
      .findLast((at) => !at.matches('body, html, main'));
  const typedInto = findAll(scope ?? element, INPUTS).filter(
    (input) => isShown(input) && !input.matches('[type=search]'),
  );
  if (element.matches('form :is(button:not([type=button]), [type=submit])')) return typedInto.length > 0;
  return (
    typedInto.filter((input) => input.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING)
      .length > 1
  );
}

/** Links and buttons that lead to this posting's form, the likeliest first. */
export function findApplyButtons(): { ref: number; identity: string }[] {
  const buttons = findAll(document, `${CLICKABLE}, [role=tab], summary`).filter((element) => {
    const caption = captionOf(element);
    if (caption.length > 50 || !says(caption, APPLY) || says(caption, DETOUR)) return false;
    return !/^(mailto|tel):/.test(attribute(element, 'href')) && isShown(element) && !sendsFields(element);
  });
  const targetOf = (element: Element): string => (element instanceof HTMLAnchorElement ? element.href : '');
  const leadsAway = (element: Element): boolean =>
    /^http/.test(targetOf(element)) && !targetOf(element).startsWith(location.origin + location.pathname);
  // Links to many places are a list of other jobs.
  const isList = new Set(buttons.filter(leadsAway).map(targetOf)).size > 2;
  const rank = (element: Element): number =>
    Number(closest(element, 'nav, footer, aside') !== undefined) * 2 + Number(leadsAway(element));
  return buttons
    .filter((element) => !isList || !leadsAway(element))
    .sort((a, b) => rank(a) - rank(b))
    .map((element) => ({
      ref: refOf(element),
      identity: `${location.pathname} ${captionOf(element)} ${attribute(element, 'href')}`,
    }));
}
