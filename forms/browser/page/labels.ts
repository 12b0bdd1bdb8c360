/** Works out what a question is called. */
import { attribute, boxAround, closest, elementsIn, holds, labelsOf, lineage, listedBy } from './dom.js';
import { headingOf, linesBeside, type Layout } from './layout.js';
import { captionOf, markedLinesIn, squeeze, withoutMarks } from './text.js';
import type { Group, Line } from './types.js';

/** Says how to use the widget, not what is asked. */
export const INSTRUCTION =
  /^(attach|upload|browse|select|choose|search|please (select|choose)|(bitte )?(aus)?wählen|(choose|select|upload|add|attach)( an?| one| your)? (files?|option)( ?or .*)?|no file (chosen|selected)|(or )?(drag|drop) .*|click (here )?to .*|type (here|your \w+)|start typing|your answer|enter manually|datei(en)? (auswählen|hochladen)|hochladen|choisir un fichier|seleccionar archivo|or|oder|file[- ]?(input|upload)|dropbox|google drive|\+\d+)[\s.…,]*$/i;
export const LABEL_CLASS = /label|title|question|caption|prompt/i;
export const HINT_CLASS = /help|hint|desc|note|instruction|sub-?(text|title)|muted/i;

export function lineFor(element: Element, text: string | null): Line[] {
  return squeeze(text) ? [{ text: squeeze(text), node: element, element }] : [];
}

export function isMeaningful(line: Line): boolean {
  const text = withoutMarks(line.text);
  return /[\p{L}\p{N}]/u.test(text) && !INSTRUCTION.test(text);
}

export function isHint(line: Line): boolean {
  return lineage(line.element)
    .slice(0, 2)
    .some((at) => at.matches('small') || HINT_CLASS.test(attribute(at, 'class')));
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
    return isMeaningful(line) && (!owner || !layout.controls.includes(owner) || holds(box, owner));
  });
  const inBox = before.filter((line) => holds(box, line.element));
  if (inBox.length === 0) {
    // Text that shares a wrapper with the control before belongs to that one.
    const previous = layout.controls[layout.controls.indexOf(control) - 1];
    const taken = previous && boxAround([previous], [control], layout.root);
    const free = before.filter((line) => !isHint(line) && !(taken && holds(taken, line.element)));
    return withinBox ? [] : free.slice(-1);
  }

  const tests: ((line: Line) => boolean)[] = [
    (line) => closest(line.element, 'label') !== undefined,
    (line) => withoutMarks(line.text) !== line.text,
    (line) =>
      lineage(line.element)
        .slice(0, 2)
        .some((at) => LABEL_CLASS.test(attribute(at, 'class'))),
    (line) => line.text.endsWith('?'),
  ];
  const starts = tests.map((test) =>
    inBox.findIndex((line) => test(line) && !isHint(line) && !headingOf(line)),
  );
  const plain = inBox.findIndex((line) => !headingOf(line) && !isHint(line));
  return inBox.slice([...starts, plain].find((index) => index >= 0) ?? 0);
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
    [...declared, own, lineFor(control, control.getAttribute('aria-label'))].find(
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
  if (group.widget === 'checkbox')
    sources = [groupLabel(group, box), nearby(true).filter((line) => !headingOf(line))];
  else if (group.widget === 'radios' || group.widget === 'checkboxes')
    sources = [groupLabel(group, box), beyondBox];
  else {
    const declared = declaredLabels(control);
    const trailing = linesBeside(layout, control, 'after').filter((line) => holds(box, line.element));
    const floating = trailing.filter((line) => closest(line.element, 'label'));
    // A file input's label is often its button, with the question above it.
    const isButton =
      group.widget === 'file' &&
      /^(attach|upload|choose|select|add|click)\b/i.test(declared.flat()[0]?.text ?? '');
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
      own('placeholder'),
      own('title'),
      lineFor(control, control.querySelector('option[value=""]')?.textContent ?? null),
      trailing.filter((line) => !isHint(line)),
      beyondBox,
    ];
  }
  const lines =
    sources.map((source) => source.filter(isMeaningful)).find((source) => source.length > 0) ?? [];
  for (const line of lines) layout.used.add(line.node);
  return lines;
}

/** A page's title above the first field does not label it. */
export function headingOnly(lines: Line[], control: Element): boolean {
  return control.hasAttribute('placeholder') && lines.every((line) => closest(line.element, 'h1, h2'));
}
