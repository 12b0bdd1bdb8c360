/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
/** The tree as it is displayed: through open shadow roots and their slots. */
import type { Group } from './types.js';

export const referenced: Element[] = [];
export const refs = new Map<Element, number>();

/** Refs start from the document's time of birth, so that one from an earlier page names nothing in this one. */
export function firstRef(): number {
  return (Math.floor(performance.timeOrigin) % 1e9) * 1e6;
}

export function isSameDocument(ref: number, other: number): boolean {
  return Math.floor(ref / 1e6) === Math.floor(other / 1e6);
}

export function refOf(element: Element): number {
  const ref = refs.get(element) ?? firstRef() + referenced.push(element) - 1;
  refs.set(element, ref);
  return ref;
}

export function elementAt(ref: number): Element {
  const element = referenced[ref - firstRef()];
  if (!element) throw new Error('The page was replaced while it was being read.');
  return element;
}

/** The form at `ref`, or the whole page if that has gone. */
export function rootAt(ref = -1): Element {
  const known = referenced[ref - firstRef()];
  return known?.isConnected ? known : (document.body ?? document.documentElement);
}

/** `form.children` is the field of that name, if the form has one. */
export function elementsIn(parent: Element | null): Element[] {
  return parent ? [...parent.querySelectorAll(':scope > *')] : [];
}

export const memory = new Map<string, Map<Node, unknown>>();

/** One reading asks the same of an element many times. Answers last until the running script ends. */
export function remember<T>(question: string, node: Node, answer: () => T): T {
  if (memory.size === 0) queueMicrotask(() => memory.clear());
  const answers = memory.get(question) ?? new Map<Node, unknown>();
  memory.set(question, answers);
  if (!answers.has(node)) answers.set(node, answer());
  return answers.get(node) as T;
}

export function childrenOf(node: Node): Node[] {
  if (node instanceof HTMLSlotElement && node.assignedNodes().length > 0) return node.assignedNodes();
  const children: Node[] = [];
  const parent = node instanceof Element ? (node.shadowRoot ?? node) : node;
  for (let child = parent.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function parentOf(node: Node): Element | null {
  const parent = (node as Element).assignedSlot ?? node.parentNode;
  if (parent instanceof ShadowRoot) return parent.host;
  return parent instanceof Element ? parent : null;
}

/** The element, then its ancestors. */
export function lineage(element: Element): readonly Element[] {
  return remember('lineage', element, () => {
    const parent = parentOf(element);
    return parent ? [element, ...lineage(parent)] : [element];
  });
}

export function closest(element: Element, selector: string): Element | undefined {
  return lineage(element).find((ancestor) => ancestor.matches(selector));
}

export function holds(outer: Element, inner: Element): boolean {
  return lineage(inner).includes(outer);
}

export function descendants(root: Node, found: Node[] = []): Node[] {
  for (const child of childrenOf(root)) {
    found.push(child);
    if (!(child instanceof HTMLSelectElement || child instanceof SVGElement)) descendants(child, found);
  }
  return found;
}

export function findAll(root: Node, selector: string): Element[] {
  const elements = remember('elements', root, () =>
    descendants(root).filter((node) => node instanceof Element),
  );
  return elements.filter((element) => element.matches(selector));
}

export function attribute(element: Element, name: string): string {
  return element.getAttribute(name) ?? '';
}

/** The elements that an attribute such as `aria-labelledby` lists. */
export function listedBy(element: Element, name: string): Element[] {
  const scope = element.getRootNode() as Document | ShadowRoot;
  return attribute(element, name)
    .split(/\s+/)
    .flatMap((id) => (id && scope.getElementById(id)) || []);
}

/** The label after a bare checkbox or radio whose `for` names nothing. */
export function danglingLabelOf(control: Element): Element | undefined {
  if (!control.matches('[type=checkbox], [type=radio]')) return undefined;
  return lineage(control)
    .slice(0, 3)
    .filter((at) => !at.textContent.trim() && at.querySelectorAll('input:not([type=hidden])').length <= 1)
    .map((at) => at.nextElementSibling)
    .find((next): next is Element => next instanceof HTMLLabelElement && !next.control);
}

export function labelsOf(control: Element): Element[] {
  const labels: Element[] = [...((control as HTMLInputElement).labels ?? [])];
  const wrapper = closest(control, 'label') ?? danglingLabelOf(control);
  const [outer, inner] = labels;
  if (!outer || !inner || !outer.contains(inner)) return !outer && wrapper ? [wrapper] : labels;
  // A question's label around a list of options is not the label of the first of them.
  return outer.querySelectorAll('input:not([type=hidden])').length > 1 ? [inner] : [outer];
}

/** What the author called the element. */
export function namesOf(element: Element): string {
  return ['id', 'name', 'class'].map((name) => attribute(element, name)).join(' ');
}

/** Whether any attribute says `pattern`, in its name or its value. */
export function isTagged(element: Element, pattern: RegExp): boolean {
  return [...element.attributes].some(({ name, value }) => pattern.test(`${name} ${value}`));
}

/** The largest element around `members`, within `root`, that holds none of `others`. */
export function boxAround(members: Group['controls'], others: Element[], root: Element): Element {
  const taken = new Set([...others.flatMap(lineage), ...lineage(root)]);
  const shared = lineage(members[0]).filter((ancestor) => members.every((member) => holds(ancestor, member)));
  return shared.findLast((ancestor) => !taken.has(ancestor)) ?? members[0];
}
