/** Works out what a question is called. */
import { attribute, boxAround, closest, elementsIn, holds, labelsOf, lineage, listedBy } from './dom.js';
import { headingOf, linesBeside, type Layout } from './layout.js';
import { captionOf, markedLinesIn, squeeze, withoutMarks } from './text.js';
import type { Group, Line } from './types.js';
import {
  ADD_ENTRY,
  ANY_FILES,
  ATTACHMENTS,
  BARE_AGREEMENT,
  DATE_PATTERN,
  EXAMPLE,
  FILE_HINT,
  fold,
  HOW_TO_ANSWER,
  INSTRUCTION,
  says,
  STATUS,
  UPLOAD_CAPTION,
} from './words.js';

export const LABEL_CLASS = /label|title|question|caption|prompt/i;
export const HINT_CLASS = /help|hint|desc|note|instruction|sub-?(text|title)|muted/i;

export function lineFor(element: Element, text: string | null): Line[] {
  return squeeze(text) ? [{ text: squeeze(text), node: element, element }] : [];
}

export function isMeaningful(line: Line): boolean {
  const text = withoutMarks(line.text);
  const countsFiles = /(^|\s)0(\s|$)/.test(text) && says(text, ATTACHMENTS) && text.split(' ').length <= 6;
  const isState = countsFiles || /^\+\d+$|^\d+ ?\/ ?\d+$/.test(text) || says(text, STATUS);
  return /[\p{L}\p{N}]/u.test(text) && !isState && !says(text, INSTRUCTION);
}

/** Says only which files an upload takes. */
export function isFileHint({ text }: Line): boolean {
  const [, before = '', aside = ''] = /^(.*?)\((.*)\)$/.exec(withoutMarks(text)) ?? [];
  return says(withoutMarks(text), FILE_HINT) || (says(before, INSTRUCTION) && says(aside, FILE_HINT));
}

/** Says only how to answer, or how to write a date. */
export function isHowTo({ text }: Line): boolean {
  const isFormat = DATE_PATTERN.test(text) && /^(format)?$/.test(fold(text.replace(DATE_PATTERN, '')));
  return isFormat || says(withoutMarks(text), HOW_TO_ANSWER);
}

export function mayBeLabel(line: Line): boolean {
  return isMeaningful(line) && !isFileHint(line) && !isHowTo(line);
}

export function isHint(line: Line): boolean {
  return (
    isFileHint(line) ||
    isHowTo(line) ||
    lineage(line.element)
      .slice(0, 2)
      .some((at) => at.matches('small') || HINT_CLASS.test(attribute(at, 'class')))
  );
}

/** The lines of elements that name something. ARIA may point to an element that is not displayed. */
export function linesOfAll(elements: Element[], control: Element): Line[] {
  const others = elements.filter((element) => !holds(control, element));
  return others.flatMap(markedLinesIn).filter((line) => !holds(control, line.element));
}

/** What the markup itself ties to a control, best source first. */
export function declaredLabels(control: Element): Line[][] {
  const host = (control.getRootNode() as Partial<ShadowRoot>).host;
  return [
    linesOfAll(listedBy(control, 'aria-labelledby'), control),
    linesOfAll(labelsOf(control), control),
    host ? lineFor(host, host.getAttribute('label')) : [],
  ];
}

/** A legend or ARIA name of a group that holds this question and no other. */
export function groupLabel({ controls }: Group, box: Element): Line[] {
  for (const at of lineage(controls[0]).slice(1)) {
    if (!holds(box, at)) break;
    if (!controls.every((control) => holds(at, control))) continue;
    const legend = elementsIn(at).filter((child) => child.matches('legend'));
    const lines = [...legend, ...listedBy(at, 'aria-labelledby')].flatMap(markedLinesIn);
    if (lines.length > 0) return lines;
    if (at.matches('fieldset, [role$=group]') && at.hasAttribute('aria-label'))
      return lineFor(at, at.getAttribute('aria-label'));
  }
  return [];
}

/** The text that stands before a control, from the line that looks most like its label. */
export function nearbyLabel(layout: Layout, control: Element, box: Element, withinBox = false): Line[] {
  const before = linesBeside(layout, control, 'before').filter((line) => {
    const owner = (closest(line.element, 'label') as HTMLLabelElement | undefined)?.control;
    const isLink =
      closest(line.element, 'a')?.textContent.trim() === line.text && !closest(line.element, 'label');
    return mayBeLabel(line) && !isLink && (!owner || !layout.controls.includes(owner) || holds(box, owner));
  });
  const inBox = before.filter((line) => holds(box, line.element));
  const [first] = inBox;
  if (!first) {
    // Text that shares a wrapper with the control before belongs to that one.
    const previous = layout.controls[layout.controls.indexOf(control) - 1];
    const taken = previous && boxAround([previous], [control], layout.root);
    const free = before.filter((line) => !isHint(line) && !(taken && holds(taken, line.element)));
    return withinBox ? [] : free.slice(-1);
  }

  return inBox.slice(
    inBox.indexOf(likeliestLabel(inBox, control.matches('[type=radio], [type=checkbox]')) ?? first),
  );
}

/** Among the lines before a control, the label rather than a heading above it or the help below it. */
export function likeliestLabel(lines: Line[], hasOptions: boolean): Line | undefined {
  const isMarked = (line: Line): boolean => withoutMarks(line.text) !== line.text;
  const isPlain = (line: Line): boolean => !headingOf(line) && !isHint(line);
  const isClassed = ({ element }: Line): boolean =>
    lineage(element)
      .slice(0, 2)
      .some((at) => LABEL_CLASS.test(attribute(at, 'class')));
  // What stands above the last heading is about something else.
  const heading = lines.findLast((line) => headingOf(line));
  const below = lines.slice(heading ? lines.indexOf(heading) : 0).filter(isPlain);
  const isHelp =
    below.every(({ text }) => /[.!]$/.test(text)) && heading && !closest(heading.element, 'h1, h2');
  // A heading, prose, and then a line that leads up to the options.
  const leadsIn =
    below.length > 1 &&
    below.slice(0, -1).every(({ text }) => text.endsWith('.')) &&
    /^[^*?]+:$/.test(below.at(-1)?.text ?? '');
  return (
    lines.filter(isPlain).find((line) => closest(line.element, 'label')) ??
    (leadsIn && hasOptions && heading && !closest(heading.element, 'h1, h2') ? heading : undefined) ??
    lines.filter(isPlain).find(isMarked) ??
    (heading && isMarked(heading) ? heading : undefined) ??
    below.find(isClassed) ??
    (heading && (heading.text.endsWith('?') || isHelp) ? heading : undefined) ??
    below.find(({ text }) => text.endsWith('?')) ??
    below[0] ??
    heading
  );
}

/** The heading of the column in which a bare radio or checkbox stands. */
export function columnLabel(control: Element): Line[] {
  const cell = control.closest('td');
  const row = cell?.closest('tr');
  const head = cell?.closest('table')?.rows[0];
  if (!cell || squeeze(cell.textContent) || head?.cells.length !== row?.cells.length) return [];
  const title = head?.querySelector('input') ? undefined : head?.cells[cell.cellIndex];
  return title && (row?.querySelectorAll('input').length ?? 0) > 1 ? markedLinesIn(title) : [];
}

/** The label of one radio or checkbox, which follows it. */
export function choiceLabel(layout: Layout, control: Element): string {
  const own = control.matches('input') ? [] : lineFor(control, captionOf(control));
  // An option may be labelled by its question as well as by its own text.
  const question = listedBy(
    closest(control, '[role$=group][aria-labelledby]') ?? document.body,
    'aria-labelledby',
  );
  const declared = declaredLabels(control).map((source) =>
    source.filter((line) => !question.some((title) => holds(title, line.element))),
  );
  const lines =
    [...declared, own, lineFor(control, control.getAttribute('aria-label')), columnLabel(control)].find(
      (source) => source.length > 0,
    ) ?? linesBeside(layout, control, 'after').slice(0, 1);
  for (const line of lines) layout.used.add(line.node);
  return lines.map((line) => line.text).join(' ');
}

/** The label's line, then any that describe the question. Empty if the page shows none. */
export function questionLabel(layout: Layout, group: Group, box: Element): Line[] {
  const [control] = group.controls;
  const own = (name: string): Line[] => lineFor(control, control.getAttribute(name));
  const nearby = (withinBox: boolean): Line[] => nearbyLabel(layout, control, box, withinBox);
  const beyondBox = nearby(false);

  let sources: Line[][];
  if (group.widget === 'checkbox') {
    const onlyAgrees = declaredLabels(control)
      .flat()
      .some((line) => says(line.text, BARE_AGREEMENT));
    const above = nearby(true);
    sources = [groupLabel(group, box), above.filter((line) => !headingOf(line)), onlyAgrees ? above : []];
  } else if (group.widget === 'radios' || group.widget === 'checkboxes')
    sources = [groupLabel(group, box), beyondBox];
  else {
    const declared = declaredLabels(control);
    const trailing = linesBeside(layout, control, 'after').filter((line) => holds(box, line.element));
    const floating = trailing.filter((line) => closest(line.element, 'label'));
    // A file input's label is often its button, with the question above it.
    const caption = group.widget === 'file' ? (declared.flat()[0]?.text ?? '') : '';
    const onlyUploads =
      says(caption, ANY_FILES) && (says(caption, UPLOAD_CAPTION) || says(caption, ADD_ENTRY));
    if (onlyUploads) for (const line of declared.flat()) layout.used.add(line.node);
    const isButton = onlyUploads || /^(attach|upload|choose|select|add|click)\b/i.test(caption);
    const visible = [groupLabel(group, box), nearby(true)].map((lines) =>
      headingOnly(lines, control) ? [] : lines,
    );
    sources = [
      ...(isButton ? visible : []),
      ...declared,
      // The ARIA name of a button or a file input tells its state or its use more often than its question.
      ...(control.matches('button, [type=file]') ? visible : []),
      own('aria-label'),
      ...visible,
      group.widget === 'upload' ? lineFor(control, captionOf(control)) : [],
      floating,
      beyondBox.filter(
        (line) =>
          !headingOf(line) &&
          (!control.hasAttribute('placeholder') || line.text.length < 80 || line.text.includes('?')),
      ),
      // A heading that the placeholder repeats is a label, not a section.
      beyondBox.filter((line) => withoutMarks(line.text) === attribute(control, 'placeholder')),
      // An example answer says less than any heading but the page's own.
      EXAMPLE.test(attribute(control, 'placeholder')) && !headingOnly(beyondBox, control) ? beyondBox : [],
      own('placeholder'),
      own('title'),
      lineFor(
        control,
        control.querySelector('option[value=""], option:first-child:disabled')?.textContent ?? null,
      ),
      trailing.filter((line) => !isHint(line)),
      beyondBox,
    ];
  }
  const lines =
    sources.map((source) => source.filter(mayBeLabel)).find((source) => source.length > 0) ??
    linesBeside(layout, control, 'before')
      .filter((line) => says(line.text, HOW_TO_ANSWER))
      .slice(-1);
  for (const line of lines) layout.used.add(line.node);
  return lines;
}

/** A page's title above the first field does not label it. */
export function headingOnly(lines: Line[], control: Element): boolean {
  return control.hasAttribute('placeholder') && lines.every((line) => closest(line.element, 'h1, h2'));
}
