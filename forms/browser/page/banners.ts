import { attribute, findAll, namesOf } from './dom.js';
import { textOf } from './text.js';
import { isShown } from './visibility.js';

export const COOKIE_NAME = /cookie|onetrust|usercentrics|didomi|cmpbox|consent[-_]?(banner|manager|modal)/i;

export function cookieBanners(): Element[] {
  return findAll(document, 'div, section, aside, dialog, form').filter((element) => {
    const named = COOKIE_NAME.test(`${namesOf(element)} ${attribute(element, 'aria-label')}`);
    if (!named && !element.matches('dialog, [role$=dialog], [style*=fixed]')) return false;
    const asksMore = findAll(
      element,
      'textarea, input:is(:not([type]), [type=text], [type=email], [type=file])',
    ).some(isShown);
    return !asksMore && /cookie/i.test(textOf(element));
  });
}
