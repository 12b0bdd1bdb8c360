/** Operates controls by events, which no overlay can intercept and which reach styled-away inputs too. */
import { elementAt, memory } from './dom.js';
import { isChecked } from './fields.js';

export function press(element: Element): void {
  const init = {
    bubbles: true,
    cancelable: true,
    composed: true,
    button: 0,
    detail: 1,
    pointerType: 'mouse',
    view: window,
  };
  element.dispatchEvent(new PointerEvent('pointerdown', init));
  const takesFocus = element.dispatchEvent(new MouseEvent('mousedown', init));
  if (takesFocus && element instanceof HTMLElement) element.focus({ preventScroll: true });
  element.dispatchEvent(new PointerEvent('pointerup', init));
  element.dispatchEvent(new MouseEvent('mouseup', init));
  element.dispatchEvent(new MouseEvent('click', init));
  memory.clear();
}

export function pressAt(ref: number): void {
  press(elementAt(ref));
}

/** Returns before the press, whose handler may block or unload the page. */
export function pressSoon(ref: number): void {
  const element = elementAt(ref);
  setTimeout(() => press(element));
}

/** Some fields validate or search on a key's release, which filling does not cause. */
export function releaseKey(ref: number): void {
  elementAt(ref).dispatchEvent(new KeyboardEvent('keyup', { bubbles: true, composed: true }));
}

export function leave(ref: number): void {
  const element = elementAt(ref);
  if (element instanceof HTMLElement) element.blur();
}

export function announceChange(element: Element): void {
  for (const type of ['input', 'change'])
    element.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
}

/** Sets a radio, a checkbox or an option of a native select. */
export function setChoice(ref: number, selected: boolean): void {
  const choice = elementAt(ref);
  if (isChecked(choice) === selected) return;
  if (!(choice instanceof HTMLOptionElement)) return press(choice);
  choice.selected = selected;
  announceChange(choice.closest('select') ?? choice);
}

/** For inputs that take no typing: sliders, and read-only ones behind a date picker. */
export function setValue(ref: number, value: string): void {
  const input = elementAt(ref);
  // Frameworks replace the element's own setter, and would not notice a change made through it.
  Reflect.set(HTMLInputElement.prototype, 'value', value, input);
  announceChange(input);
}
