/** Scripted dropdowns, whose options may be anywhere in the page and exist only while they are open. */
import { press } from './actions.js';
import { suggestionBoxOf } from './controls.js';
import { attribute, closest, elementAt, elementsIn, findAll, lineage, listedBy, parentOf } from './dom.js';
import { embeddedOptions } from './embedded.js';
import { isPrompt } from './fields.js';
import { COMBOBOX, LIST_ITEMS } from './selectors.js';
import { settle } from './settle.js';
import { captionOf, squeeze } from './text.js';
import { isRendered } from './visibility.js';
import { NO_RESULTS, says } from './words.js';

export const MOST_SCROLLS = 60;
/** Items that were displayed before the dropdown opened, and so belong to something else. */
export const unrelatedItems: Element[] = [];

export function ownLists(control: Element): Element[] {
  const owners = [control, closest(control, '[aria-controls], [aria-owns]') ?? control];
  return owners.flatMap((owner) => [...listedBy(owner, 'aria-controls'), ...listedBy(owner, 'aria-owns')]);
}

/** Whether an element holds options, unlike one option that is made of parts, such as a flag, a name and a code. */
export function isList(element: Element, inner: Element[]): boolean {
  if (element.matches('[role=option]')) return false;
  const kinds = inner.filter(itemLabel).map((part) => `${part.tagName} ${part.classList[0]}`);
  return (
    new Set(kinds).size < kinds.length ||
    inner.some((part) => part.matches(LIST_ITEMS) || itemLabel(part) === itemLabel(element))
  );
}

export function itemsIn(scopes: Node[], keep: (item: Element) => boolean): Element[] {
  const found = [
    ...new Set(scopes.flatMap((scope) => findAll(scope, `${LIST_ITEMS}, [class*=option]`))),
  ].filter(keep);
  const options = found.filter((item) => item.matches('[role=option]'));
  const inner = new Map<Element, Element[]>((options.length > 0 ? options : found).map((item) => [item, []]));
  for (const item of inner.keys()) for (const outer of lineage(item).slice(1)) inner.get(outer)?.push(item);
  const items = new Set([...inner].flatMap(([item, parts]) => (isList(item, parts) ? [] : [item])));
  return [...items].filter((item) => {
    const label = itemLabel(item);
    if (lineage(item).some((at) => at !== item && items.has(at))) return false;
    return !item.matches('[aria-disabled=true]') && !isPrompt(label) && !says(label, NO_RESULTS);
  });
}

export function itemLabel(item: Element): string {
  return captionOf(item) || squeeze(item.textContent);
}

export function openItems(control: Element): Element[] {
  const lists = ownLists(control);
  if (lists.length > 0) return itemsIn(lists, isRendered);
  return itemsIn([document], (item) => !unrelatedItems.includes(item) && isRendered(item));
}

export function pressKey(control: Element, key: string, keyCode: number): void {
  for (const type of ['keydown', 'keyup']) {
    control.dispatchEvent(
      new KeyboardEvent(type, { key, code: key, keyCode, bubbles: true, cancelable: true, composed: true }),
    );
  }
}

export async function openDropdown(ref: number): Promise<void> {
  const control = elementAt(ref);
  if (attribute(control, 'aria-expanded') === 'true' && openItems(control).length > 0) return;
  unrelatedItems.splice(
    0,
    Infinity,
    ...findAll(document, `${LIST_ITEMS}, [class*=option]`).filter(isRendered),
  );
  press(control);
  await settle();
  if (openItems(control).length > 0 || attribute(control, 'aria-expanded') === 'true') return;
  pressKey(control, 'ArrowDown', 40);
  await settle();
}

export async function closeDropdown(ref: number): Promise<void> {
  const control = elementAt(ref);
  // Escape with no list open would close the dialog that holds the form.
  for (const close of [() => pressKey(control, 'Escape', 27), () => press(control)]) {
    if (openItems(control).length === 0) break;
    close();
    await settle();
  }
  if (control instanceof HTMLElement) control.blur();
}

/** Shows `visit` each screenful of an open list, since a long one may render only what is in view. */
export async function scrollThrough(control: Element, visit: (items: Element[]) => boolean): Promise<void> {
  for (let scrolls = 0; scrolls < MOST_SCROLLS; scrolls++) {
    const items = openItems(control);
    const last = items.at(-1);
    if (visit(items) || !last) return;
    const scroller = lineage(last)
      .slice(1, 5)
      .find((at) => !at.matches('html, body') && at.scrollHeight > at.clientHeight + 20);
    if (!scroller) return;
    const from = scroller.scrollTop;
    last.scrollIntoView({ block: 'start', behavior: 'instant' });
    if (scroller.scrollTop === from) return;
    await settle();
  }
}

export async function readOpenDropdown(ref: number): Promise<{ labels: string[]; multiple: boolean }> {
  const control = elementAt(ref);
  const labels = new Set<string>();
  let multiple = false;
  const collect = (items: Element[]): boolean => {
    for (const item of items) labels.add(itemLabel(item));
    multiple ||= items.some((item) => closest(item, '[aria-multiselectable=true]'));
    return false;
  };
  await scrollThrough(control, collect);
  if (labels.size === 0) {
    // The list is in the markup, but the script that opens it did not run.
    const beside = findAll(parentOf(control) ?? control, '[role=listbox], ul');
    collect(itemsIn([...ownLists(control), ...beside], () => true));
  }
  const isDead = labels.size === 0 && attribute(control, 'aria-expanded') !== 'true';
  return { labels: [...(isDead ? new Set(embeddedOptions(control)) : labels)], multiple };
}

/** False if the open list has no such option. */
export async function pickFromOpenDropdown(ref: number, label: string, selected: boolean): Promise<boolean> {
  const control = elementAt(ref);
  let found: Element | undefined;
  await scrollThrough(
    control,
    (items) => (found = items.find((item) => itemLabel(item) === label)) !== undefined,
  );
  const alreadySet = selected && found?.matches('[aria-multiselectable=true] [aria-selected=true]');
  if (found && !alreadySet) press(found);
  // A list that hides what is chosen shows it as a chip, which Backspace removes.
  if (!found && !selected) pressKey(control, 'Backspace', 8);
  await settle();
  return found !== undefined;
}

/** Picks the suggestion that is, or starts with, what was typed. False if there is none yet. */
export function pickSuggestion(ref: number, typed: string): boolean {
  const control = elementAt(ref);
  const box = control.matches(COMBOBOX) ? undefined : suggestionBoxOf(control);
  const items = box ? elementsIn(box).filter(isRendered) : openItems(control);
  const wanted = typed.trim().toLowerCase();
  const labels = items.map((item) => itemLabel(item).toLowerCase());
  const exact = labels.indexOf(wanted);
  const item = items[exact >= 0 ? exact : labels.findIndex((label) => label.startsWith(wanted))];
  if (item) press(item);
  return item !== undefined;
}
