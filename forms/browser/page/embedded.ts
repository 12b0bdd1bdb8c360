/** Options in the data that a page carries for its scripts, for a dropdown whose script did not run. */
import { attribute, labelsOf } from './dom.js';
import { squeeze, textOf, withoutMarks } from './text.js';

export const OPTIONS_KEY = /(options|values|choices)$/i;
export const CAPTION_KEYS = ['label', 'text', 'title', 'name'];
/** A script's text, and the objects in it. */
export const objectsByScript = new Map<string, object[]>();

/** The outermost JSON objects in a script, which may be JSON itself or assign some. */
export function jsonIn(source: string): unknown[] {
  const found: unknown[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of source.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}]/g)) {
    if (token === '{' && depth++ === 0) start = index;
    if (token !== '}' || depth === 0 || --depth > 0) continue;
    try {
      found.push(JSON.parse(source.slice(start, index + 1)));
    } catch {
      // A block of code.
    }
  }
  return found;
}

export function objectsIn(value: unknown): object[] {
  if (typeof value !== 'object' || value === null) return [];
  return [value, ...Object.values(value).flatMap(objectsIn)];
}

export function captionIn(item: unknown): string {
  const texts =
    typeof item === 'object' && item ? CAPTION_KEYS.map((key): unknown => Reflect.get(item, key)) : [item];
  return squeeze(texts.find((text) => typeof text === 'string') ?? '');
}

/** Empty unless the data that names the control gives exactly one list. */
export function embeddedOptions(control: Element): string[] {
  const objects = [...document.scripts].flatMap(({ text }) => {
    const known = objectsByScript.get(text) ?? jsonIn(text).flatMap(objectsIn);
    objectsByScript.set(text, known);
    return known;
  });
  const labels = labelsOf(control).map((label) => withoutMarks(textOf(label)));
  for (const name of [attribute(control, 'id'), attribute(control, 'name'), ...labels].filter(Boolean)) {
    const lists = objects
      .filter((object) =>
        Object.values(object).some((text) => typeof text === 'string' && text.trim() === name),
      )
      .flatMap(objectsIn)
      .flatMap((object) => Object.entries(object))
      .flatMap(([key, list]) => (OPTIONS_KEY.test(key) && Array.isArray(list) ? [list.map(captionIn)] : []))
      .filter((list) => list.length > 0 && !list.includes(''));
    if (new Set(lists.map(String)).size === 1) return lists[0] ?? [];
  }
  return [];
}
