import { CLICKABLE, INPUTS } from './controls.js';
import { attribute, closest, findAll, lineage, refOf, rootAt } from './dom.js';
import { captionOf } from './text.js';
import type { Button } from './types.js';
import { isShown } from './visibility.js';

export const NEXT =
  /^\W*(next|continue|proceed|review|save (and|&) (continue|next)|weiter\b|nächster|fortfahren|suivant|étape suivante|continuer|siguiente|continuar|volgende|avanti)/i;
export const SUBMIT =
  /\b(submit|send|apply|finish|complete application|(ab)?senden|abschicken|einreichen|bewerben|envoyer|soumettre|postuler|valider|enviar|postular(me|se)?|aplicar|inscribirme|solliciteer|versturen|verzenden|invia)\b/i;
export const APPLY =
  /\b(apply|application( form)?$|i.m interested|bewerben|bewerbung( starten)?$|bewerbungsformular|postule[rz]?|candidater|candidature$|aplicar?|postular(me|se)?|post[uú]late|inscr[ií]b\w+|solicitar|solliciteer|candidati)/i;
export const OTHER_ACTION =
  /\b(search|subscribe|sign (up|in)|log ?in|notify|suchen?|abonn\w+|anmelden|rechercher|buscar|suscrib\w+)\b/i;
export const DETOUR =
  /\b(with|via|using|mit|avec|con) (linkedin|indeed|xing|google|seek|facebook)|\b(filters?|another|(other|more) (jobs|roles|positions)|later|coupon|code|friend|back|previous|cancel|draft|how to|cookies?|zurück|retour|atrás|spontan\w+|initiativ\w*|open application|general application)\b/i;

export function roleOf(element: Element): Button['role'] | undefined {
  const caption = captionOf(element);
  if (caption.length > 60 || DETOUR.test(caption) || OTHER_ACTION.test(caption)) return undefined;
  if (element.matches('[role=tab]') || /^(https?:|mailto:|\/)/.test(attribute(element, 'href')))
    return undefined;
  if (SUBMIT.test(caption) && !/^\W*(next|weiter|suivant|siguiente)\b/i.test(caption)) return 'submit';
  if (NEXT.test(caption)) return 'next';
  return element.matches('[type=submit]') && !element.matches('[formnovalidate]') ? 'submit' : undefined;
}

/** Whether a button ends some form, be it an application, a search or a newsletter. */
export function endsAForm(element: Element): boolean {
  return roleOf(element) !== undefined || (!element.matches('a') && OTHER_ACTION.test(captionOf(element)));
}

/** The button that sends or advances the form at `rootRef`, which may stand outside it. */
export function findFormButton(rootRef: number): Button | undefined {
  const root = rootAt(rootRef);
  const found = (element: Element, role: Button['role']): Button => ({
    ref: refOf(element),
    role,
    disabled: element.matches(':disabled'),
  });
  for (const scope of lineage(root)) {
    const buttons = findAll(scope, CLICKABLE).filter((element) => {
      const form = (element as HTMLButtonElement).form ?? closest(element, 'form');
      const foreign = form && form !== root && findAll(form, INPUTS).some(isShown);
      return !foreign && isShown(element);
    });
    const last = (role: Button['role']): Element | undefined =>
      buttons.findLast((button) => roleOf(button) === role);
    const [submit, next] = [last('submit'), last('next')];
    // An "Apply" above the fields only scrolls to them, and a disabled "Submit" waits for the last step.
    const submitWaits =
      submit &&
      next &&
      (submit.matches(':disabled') ||
        (APPLY.test(captionOf(submit)) && buttons.indexOf(submit) < buttons.indexOf(next)));
    if (submit && !submitWaits) return found(submit, 'submit');
    if (next) return found(next, 'next');
    const unnamed = buttons.findLast(
      (button) => button.matches('form button:not([type])') && !DETOUR.test(captionOf(button)),
    );
    if (unnamed) return found(unnamed, 'submit');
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
    if (caption.length > 50 || !APPLY.test(caption) || DETOUR.test(caption)) return false;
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
