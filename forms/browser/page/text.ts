import { attribute, childrenOf, holds, lineage, parentOf } from './dom.js';
import { wrapsSelect } from './skins.js';
import type { Line } from './types.js';
import { isHiddenByClass } from './visibility.js';
import { LONE_MARK, OPTIONAL_MARK, REQUIRED_MARK } from './words.js';

export const NOT_TEXT = 'script, style, noscript, template, svg, select, textarea, datalist, iframe';
/** What a widget shows of its own state, which must not become part of its label. */
export const WIDGET_TEXT =
  'mat-icon, .material-icons, [class*=material-symbols], [role=listbox], [role=combobox], [aria-haspopup=listbox], [role=alert], [role=status], [role=log], [role=tooltip], [aria-live]:not(:has(input, select, textarea))';
export const WIDGET_CLASS =
  /error|invalid-feedback|not-valid-tip|placeholder|single-?value|multi-?value|select2|chosen-|counter|charleft|file-?name|a11yText|tooltip-?(text|content|inner)/i;
export const OWN_LINE =
  'br, label, small, button, input:not([type=hidden]), .sr-only, .visually-hidden, .screen-reader-text';

export function squeeze(text: string | null): string {
  return (text ?? '').replace(/[\s\u200b]+/g, ' ').trim();
}

export function withoutMarks(text: string): string {
  const bare = text.replace(OPTIONAL_MARK, '').replace(REQUIRED_MARK, '').trim().replace(REQUIRED_MARK, '');
  return squeeze(bare).replace(/\s*:$/, '');
}

export function isWidgetText(element: Element): boolean {
  if (element.matches(WIDGET_TEXT) || wrapsSelect(element)) return true;
  // A class such as `has-error` also marks whole fields and their labels, and makes an asterisk red.
  if (!WIDGET_CLASS.test(attribute(element, 'class')) || squeeze(element.textContent) === '*') return false;
  return (
    !element.matches('legend, label:not(.error)') && !element.querySelector('label, input, select, textarea')
  );
}

/** `Required` in an element of its own, at the end of a label. */
export function isTrailingMark(element: Element): boolean {
  if (!element.matches(':is(label, legend) > :last-child') || element.nextSibling?.textContent?.trim())
    return false;
  return /^\p{L}+$/u.test(squeeze(element.textContent)) && LONE_MARK.test(element.textContent);
}

/** The displayed text under `root`, line by line, without what `skip` picks. */
export function linesIn(root: Element, skip: (element: Element) => boolean = isWidgetText): Line[] {
  const lines: Line[] = [];
  let open: Line | undefined;

  function visit(node: Node, shown: boolean): void {
    if (node instanceof Text && shown) {
      if (open) open.text += node.data;
      else if (node.data.trim())
        lines.push((open = { text: node.data, node, element: parentOf(node) ?? root }));
    }
    if (!(node instanceof Element) || node.matches(NOT_TEXT)) return;
    const { display, visibility } = getComputedStyle(node);
    if (node !== root && (display === 'none' || isHiddenByClass(node) || skip(node))) return;
    const inline = display.startsWith('inline') || display === 'contents';
    const breaks = !inline || node.matches(OWN_LINE) || isTrailingMark(node);
    if (breaks) open = undefined;
    for (const child of childrenOf(node)) visit(child, visibility === 'visible');
    if (breaks) open = undefined;
  }

  visit(root, true);
  return lines.map((line) => ({ ...line, text: squeeze(line.text) }));
}

/** As `linesIn`, with each lone asterisk or "Required" joined to the line that it stands closest to. */
export function markedLinesIn(root: Element): Line[] {
  const lines = linesIn(root);
  const plain = lines.filter((line) => !LONE_MARK.test(line.text));
  for (const [index, mark] of lines.entries()) {
    if (plain.includes(mark)) continue;
    const before = lines.slice(0, index).findLast((line) => plain.includes(line));
    const after = lines.slice(index).find((line) => plain.includes(line));
    const distance = (line?: Line): number =>
      line ? lineage(mark.element).findIndex((ancestor) => holds(ancestor, line.element)) : Infinity;
    const owner = distance(after) < distance(before) ? after : before;
    if (owner && /[*✱∗＊]/.test(mark.text)) owner.text += ' *';
    else if (owner && /\w/.test(mark.text)) owner.text += ` (${mark.text.replace(/\P{L}/gu, '')})`;
  }
  return plain;
}

export function textOf(element: Element): string {
  return squeeze(
    linesIn(element, () => false)
      .map((line) => line.text)
      .join(' '),
  );
}

/** What a button or an option says. */
export function captionOf(element: Element): string {
  const text = element instanceof HTMLInputElement ? element.value : textOf(element);
  return squeeze(
    text || attribute(element, 'aria-label') || attribute(element, 'alt') || attribute(element, 'title'),
  );
}

/** Everything that the page says, alerts included. */
export function readPageText(): string[] {
  return document.body ? linesIn(document.body, () => false).map((line) => line.text) : [];
}
