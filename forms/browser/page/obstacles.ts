/** What stands between a visitor and the form. */
import { press } from './actions.js';
import { cookieBanners } from './banners.js';
import { attribute, closest, findAll, lineage, namesOf, rootAt } from './dom.js';
import { captionOf, textOf } from './text.js';
import { isShown } from './visibility.js';
import { DECLINE_COOKIES, DISMISS_COOKIES, says } from './words.js';

export const pressedInBanners: Element[] = [];

/** Declines cookies where the banner offers that, since the candidate has agreed to none. */
export function dismissCookieBanner(): void {
  const buttons = cookieBanners()
    .flatMap((banner) =>
      findAll(banner, 'button, [role=button], input[type=button], a:is(:not([href]), [href^="#"])'),
    )
    .filter(isShown);
  const button = [DECLINE_COOKIES, DISMISS_COOKIES]
    .map((words) => buttons.find((at) => says(captionOf(at), words)))
    .find(Boolean);
  if (!button || pressedInBanners.includes(button)) return;
  pressedInBanners.push(button);
  press(button);
}

export function clearTheWay(): void {
  dismissCookieBanner();
  // A lazy frame below the fold would never load, since nobody scrolls.
  for (const frame of findAll(document, 'iframe[loading=lazy]')) frame.setAttribute('loading', 'eager');
}

/** A challenge for a person. The kind that scores visitors unseen asks nothing, so it is none. */
export function showsCaptcha(rootRef?: number): boolean {
  const root = rootAt(rootRef);
  const frames = findAll(root, 'iframe').filter((frame) => {
    const source = `${attribute(frame, 'src')} ${attribute(frame, 'title')}`;
    if (!/captcha|turnstile|challenges\.cloudflare|arkoselabs/i.test(source) || /invisible/.test(source))
      return false;
    const box = frame.getBoundingClientRect();
    return (
      box.height > 40 &&
      box.bottom + scrollY > 0 &&
      !lineage(frame).some((at) => getComputedStyle(at).opacity === '0')
    );
  });
  const widgets = findAll(
    root,
    ':is(.g-recaptcha, .h-captcha, .cf-turnstile, .frc-captcha):not(button, input, [data-size=invisible])',
  ).filter(
    (widget) =>
      textOf(widget) !== '' || (!widget.querySelector('iframe') && !widget.hasAttribute('data-callback')),
  );
  const puzzles = findAll(root, 'input:not([type=hidden], [type=submit])').filter((input) =>
    /captcha|not a robot|kein roboter/i.test(
      `${namesOf(input)} ${closest(input, 'label')?.textContent ?? ''}`,
    ),
  );
  return [...frames, ...widgets, ...puzzles].some(isShown);
}
