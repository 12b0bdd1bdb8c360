/** An element as JSON. Its shape depends on that element alone, so that an edit to one record changes no other. */
import { escapeAttribute, escapeText } from 'entities';
import type { Json, JsonObject } from '../../core/json.js';
import { childrenOf, localName, type XmlElement } from './xml-tree.js';

const HTML_TAGS = /^(p|br|div|span|ul|ol|li|b|i|em|strong|h[1-6])$/i;

/** As in `<locations><location>`, `<categories><category>` and `<jobList><job>`. */
export function isListOf(parent: string, child: string): boolean {
  const [list, item] = [parent.toLowerCase(), child.toLowerCase()];
  return [`${item}s`, `${item}es`, `${item.slice(0, -1)}ies`, `${item}list`, `${item}_list`].includes(list);
}

/** By name without the prefix, which means nothing. Only where two would clash do they keep theirs. */
export function groupsIn(element: XmlElement): Map<string, XmlElement[]> {
  const byTag = new Map<string, XmlElement[]>();
  for (const child of childrenOf(element)) {
    const group = byTag.get(child.tag);
    if (group) group.push(child);
    else byTag.set(child.tag, [child]);
  }
  const uses = new Map<string, number>();
  for (const tag of byTag.keys()) uses.set(localName(tag), (uses.get(localName(tag)) ?? 0) + 1);
  return new Map(
    [...byTag].map(([tag, group]) => [uses.get(localName(tag)) === 1 ? localName(tag) : tag, group]),
  );
}

/** Attributes are `@name`. Those of an element with text stand beside it, as `salary@currency`. */
export function fieldsOf(element: XmlElement): JsonObject {
  const fields = attributesOf(element);
  const text = textOf(element);
  if (text) fields.push(['#text', text]);
  for (const [name, group] of isMarkup(element) ? [] : groupsIn(element)) {
    const [first] = group;
    if (!first || group.length > 1 || isListOf(element.name, name)) fields.push([name, group.map(valueOf)]);
    else if (textOf(first)) fields.push([name, textOf(first)], ...attributesOf(first, name));
    else fields.push([name, valueOf(first)]);
  }
  return Object.fromEntries(fields);
}

function valueOf(element: XmlElement): Json {
  if (element.attributes.some(([tag, value]) => localName(tag) === 'nil' && value === 'true')) return null;
  const isText = element.attributes.length === 0 && (isMarkup(element) || childrenOf(element).length === 0);
  return isText ? textOf(element) : fieldsOf(element);
}

function attributesOf({ attributes }: XmlElement, owner = ''): [string, Json][] {
  return attributes.map(([tag, value]) => [`${owner}@${localName(tag)}`, value]);
}

/** A description whose HTML is not escaped. */
function isMarkup(element: XmlElement): boolean {
  const children = childrenOf(element);
  const isHtml = ({ name }: XmlElement) => HTML_TAGS.test(name);
  const hasText = element.content.some((item) => typeof item === 'string' && item.trim() !== '');
  const isProse = /description|content|summary|body|text/i.test(element.name);
  return (
    children.length > 0 && (isProse ? hasText || children.some(isHtml) : hasText && children.some(isHtml))
  );
}

function textOf(element: XmlElement): string {
  const parts = isMarkup(element)
    ? element.content.map(markupOf)
    : element.content.filter((item) => typeof item === 'string');
  return parts.join('').trim();
}

function markupOf(item: XmlElement | string): string {
  if (typeof item === 'string') return escapeText(item);
  const attributes = item.attributes.map(([tag, value]) => ` ${tag}="${escapeAttribute(value)}"`).join('');
  const inside = item.content.map(markupOf).join('');
  return inside ? `<${item.name}${attributes}>${inside}</${item.name}>` : `<${item.name}${attributes}/>`;
}
