import { attribute, childrenOf, parentOf } from './dom.js';
import type { Line } from './types.js';
import { isHiddenByClass } from './visibility.js';

export const NOT_TEXT = 'script, style, noscript, template, svg, select, textarea, datalist, iframe';
/** What a widget shows of its own state, which must not become part of its label. */
export const WIDGET_TEXT =
  '[role=listbox], [role=combobox], [aria-haspopup=listbox], [role=alert], [role=status], [role=log], [role=tooltip], [aria-live]:not(:has(input, select, textarea))';
export const WIDGET_CLASS =
  /error|invalid-feedback|not-valid-tip|placeholder|single-?value|multi-?value|select2|chosen-|counter|charleft|file-?name|a11yText/i;
export const REQUIRED_MARK =
  /^[*✱∗＊]+|[*✱∗＊]+(?=[\s:]*(\(.*\))?$)|[([]\s*(required|erforderlich|pflichtfeld|obligatoire|requis|obligatorio|requerido)\s*[)\]]|(?<=[*✱]\s*)(required|erforderlich|requis|obligatorio)\.?$/gi;
export const OPTIONAL_MARK = /[([]\s*(optional|optionnel|facultatif|opcional|freiwillig)\s*[)\]]/gi;
export const LONE_MARK =
  /^\W*(required|optional|erforderlich|pflichtfeld|obligatoire|facultatif|obligatorio|opcional)?\W*$/i;

export function squeeze(text: string | null): string {
  return (text ?? '').replace(/[\s\u200b]+/g, ' ').trim();
}

export function withoutMarks(text: string): string {
  const bare = text.replace(OPTIONAL_MARK, '').replace(REQUIRED_MARK, '').trim().replace(REQUIRED_MARK, '');
  return squeeze(bare).replace(/\s*:$/, '');
}

export function isWidgetText(element: Element): boolean {
  if (element.matches(WIDGET_TEXT)) return true;
  // A class such as `has-error` also marks whole fields and their labels.
  if (!WIDGET_CLASS.test(attribute(element, 'class'))) return false;
  return (
    !element.matches('legend, label:not(.error)') && !element.querySelector('label, input, select, textarea')
  );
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
    const breaks = !inline || node.matches('br, label, button, input:not([type=hidden])');
    if (breaks) open = undefined;
    for (const child of childrenOf(node)) visit(child, visibility === 'visible');
    if (breaks) open = undefined;
  }

  visit(root, true);
  return lines.map((line) => ({ ...line, text: squeeze(line.text) }));
}

/** As `linesIn`, with each lone asterisk or "Required" joined to the line before it. */
export function markedLinesIn(root: Element): Line[] {
  const lines: Line[] = [];
  for (const line of linesIn(root)) {
    const last = lines.at(-1);
    const lone = LONE_MARK.test(line.text) && !/[^\p{ASCII}\P{L}]/u.test(line.text);
    if (!lone) lines.push(line);
    else if (last && /[*✱∗＊]/.test(line.text)) last.text += ' *';
    else if (last && /\w/.test(line.text)) last.text += ` (${line.text.replace(/\W/g, '')})`;
  }
  return lines;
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
