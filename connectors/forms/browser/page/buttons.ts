import { CLICKABLE, INPUTS } from './controls.js';
import { attribute, closest, findAll, lineage, referenced, refOf } from './dom.js';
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
  /\b(with|via|using|mit|avec|con) (linkedin|indeed|xing|google|seek|facebook)|\b(filters?|later|coupon|code|friend|back|previous|cancel|draft|how to|cookies?|zurück|retour|atrás|spontan\w+|initiativ\w*|open application|general application)\b/i;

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
  const known = referenced[rootRef];
  const root = known?.isConnected ? known : document.body;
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
    if (submit && !submitWaits) return { ref: refOf(submit), role: 'submit' };
    if (next) return { ref: refOf(next), role: 'next' };
    const unnamed = buttons.findLast(
      (button) => button.matches('form button:not([type])') && !DETOUR.test(captionOf(button)),
    );
    if (unnamed) return { ref: refOf(unnamed), role: 'submit' };
  }
  return undefined;
}

/** Links and buttons that lead to the form. A button that would send a form with fields is never one. */
export function findApplyButtons(): { ref: number; identity: string }[] {
  const buttons = findAll(document, `${CLICKABLE}, [role=tab], summary`).filter((element) => {
    const caption = captionOf(element);
    if (caption.length > 50 || !APPLY.test(caption) || DETOUR.test(caption)) return false;
    const { form, type } = element as Partial<HTMLButtonElement>;
    if (form && type !== 'button' && findAll(form, INPUTS).some(isShown)) return false;
    return !/^(mailto|tel):/.test(attribute(element, 'href')) && isShown(element);
  });
  const inChrome = (element: Element): number => Number(closest(element, 'nav, footer, aside') !== undefined);
  return buttons
    .sort((a, b) => inChrome(a) - inChrome(b))
    .map((element) => ({
      ref: refOf(element),
      identity: `${location.href} ${captionOf(element)} ${attribute(element, 'href')}`,
    }));
}
