/** A form as a reader meets it: lines of text and controls, in order. */
import { attribute, closest, descendants, findAll, holds, lineage } from './dom.js';
import { markedLinesIn, withoutMarks } from './text.js';
import type { Line } from './types.js';

export interface Layout {
  root: Element;
  controls: Element[];
  lines: Line[];
  positions: Map<Node, number>;
  /** Lines that already serve as a label or a description, by their first text node. */
  used: Set<Node>;
}

export const HEADING = 'h1, h2, h3, h4, h5, h6, [role=heading]';
export const SHORTEST_PROSE = 80;

export function layoutOf(root: Element, controls: Element[]): Layout {
  const positions = new Map(descendants(root).map((node, index) => [node, index]));
  return { root, controls, lines: markedLinesIn(root), positions, used: new Set() };
}

export function positionOf(layout: Layout, node: Node): number {
  return layout.positions.get(node) ?? -1;
}

/** The whole line of the page that a label's line is a part of. */
export function displayedLine(layout: Layout, part: Line): Line | undefined {
  if (!(part.node instanceof Text)) return undefined;
  const line = layout.lines.findLast(({ node }) => positionOf(layout, node) <= positionOf(layout, part.node));
  return line && withoutMarks(line.text) === withoutMarks(part.text) ? line : undefined;
}

/** The free lines between a control and the one before it, or the one after it. */
export function linesBeside(layout: Layout, control: Element, side: 'before' | 'after'): Line[] {
  const index = layout.controls.indexOf(control) - (side === 'before' ? 1 : 0);
  const [first, second] = [layout.controls[index], layout.controls[index + 1]];
  const start = first ? positionOf(layout, first) : -1;
  const end = second ? positionOf(layout, second) : Infinity;
  return layout.lines.filter(({ node, element }) => {
    const position = positionOf(layout, node);
    if (position <= start || position >= end || layout.used.has(node)) return false;
    return (
      !closest(element, 'button, [role=button]') && !layout.controls.some((other) => other.contains(element))
    );
  });
}

export function headingOf(line: Line): Element | undefined {
  const titled = /(section|fieldset|step)[-_]*(title|head)/i;
  return lineage(line.element)
    .slice(0, 4)
    .find((at) => at.matches(`${HEADING}, legend`) || titled.test(attribute(at, 'class')));
}

/** Text in a panel with an upload of its own, such as "Autofill from résumé", says nothing of what follows. */
export function isAboutAnotherUpload({ element }: Line, next: Element): boolean {
  const panel = lineage(element).findLast((ancestor) => !holds(ancestor, next));
  return panel !== undefined && findAll(panel, '[type=file]').length > 0;
}

/** Maps each control to the nearest heading above it whose part of the page it is in. */
export function sectionFinder(layout: Layout): (control: Element) => string {
  const headings = layout.lines.flatMap((line) => {
    const heading = layout.used.has(line.node) ? undefined : headingOf(line);
    const position = positionOf(layout, line.node);
    const next = layout.controls.find((control) => positionOf(layout, control) > position);
    // The page's title heads the job, not a part of the form.
    if (!heading || !next || heading.matches('h1') || line.text.length > 120) return [];
    // Material's outlined inputs repeat their label in a legend, to leave a gap in the border.
    if (heading.matches('[aria-hidden=true] > legend')) return [];
    const scope = lineage(heading).find((ancestor) => holds(ancestor, next));
    return scope && !isAboutAnotherUpload(line, next)
      ? [{ heading, text: withoutMarks(line.text), position, scope }]
      : [];
  });
  const titles = headings.filter(({ heading }, index) => headings[index - 1]?.heading !== heading);
  return (control) =>
    titles.findLast(({ position, scope }) => position < positionOf(layout, control) && holds(scope, control))
      ?.text ?? '';
}

/** Notices between fields. What precedes the first field is usually the job's description. */
export function preambleOf(layout: Layout, control: Element): string {
  if (control === layout.controls[0]) return '';
  const lines = linesBeside(layout, control, 'before').filter(
    (line) => !headingOf(line) && !isAboutAnotherUpload(line, control),
  );
  const isProse = lines.some((line) => line.text.length >= SHORTEST_PROSE);
  return isProse ? lines.map((line) => line.text).join('\n') : '';
}
