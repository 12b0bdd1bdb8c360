/** Joins radios and checkboxes into questions. */
import { widgetOf } from './controls.js';
import { attribute, closest, holds, labelsOf, lineage } from './dom.js';
import { markedLinesIn, textOf } from './text.js';
import type { Group } from './types.js';
import { says, STATEMENT } from './words.js';

export function sameName(control: Element, peers: Element[]): Element[] {
  const name = attribute(control, 'name');
  return name ? peers.filter((peer) => attribute(peer, 'name') === name) : [];
}

/** The smallest element that holds the control and another of its kind. */
export function sharedAncestor(control: Element, peers: Element[]): Element | undefined {
  const around = new Set(peers.filter((peer) => peer !== control).flatMap(lineage));
  return lineage(control).find((ancestor) => around.has(ancestor));
}

export function radiosWith(control: Element, radios: Element[]): Element[] {
  const named = sameName(control, radios);
  if (named.length > 1) return named;
  const loose = radios.filter(
    (radio) => radio.tagName === control.tagName && sameName(radio, radios).length <= 1,
  );
  const row = control.matches('button:not([role])') ? control.parentElement : undefined;
  const shared = sharedAncestor(control, loose);
  const fieldset = closest(control, 'fieldset');
  const box =
    row ??
    closest(control, '[role=radiogroup]') ??
    (shared && fieldset && holds(shared, fieldset) ? fieldset : shared);
  return box ? loose.filter((radio) => holds(box, radio)) : [control];
}

/** An option without a label is named by the text around it. */
export function optionLabels(options: Element[]): Element[] {
  return options.flatMap((option) => labelsOf(option)[0] ?? option.parentElement ?? []);
}

/** The text in `box` that is not the label of one of `options`. */
export function titleIn(box: Element, options: Element[]): string {
  const labels = optionLabels(options);
  return markedLinesIn(box)
    .filter((line) => !labels.some((label) => holds(label, line.element)))
    .map((line) => line.text)
    .join(' ');
}

/** A survey may give one name to the checkboxes of all its questions. A short subheading is no question. */
export function ownQuestionAmong(control: Element, named: Element[]): Element[] {
  for (const box of lineage(control).slice(1)) {
    const members = named.filter((other) => holds(box, other));
    if (members.length === named.length) break;
    if (members.length > 1 && /\?|(\S+ ){3}/.test(titleIn(box, members))) return members;
  }
  return named;
}

/** The nameless checkboxes, such as "Other", that stand in one list with `members`. */
export function namelessBeside(control: Element, members: Element[], all: Element[]): Element[] {
  const list = closest(control, 'ul, ol');
  const rest = all.filter((other) => list && holds(list, other) && !members.includes(other));
  const isOption = (other: Element): boolean =>
    other.matches('[type=checkbox]:not([name])') &&
    !labelsOf(other).some((at) => says(textOf(at), STATEMENT));
  return rest.filter(isOption).filter((other) => list && titleIn(list, [...members, other]) === '');
}

/** Whether checkboxes are declarations, each to be made on its own, and not the answers to one question. */
export function areStatements(members: Element[], box: Element): boolean {
  // Under a question, "Newsletter" is an answer like any other.
  const isAsked = titleIn(box, members).includes('?');
  const states = (text: string): boolean => says(text, STATEMENT) && (!isAsked || /(\S+ ){2}/.test(text));
  const required = members.filter((member) => member.matches('[required]'));
  return (
    optionLabels(members).map(textOf).some(states) ||
    (required.length > 0 && required.length < members.length)
  );
}

/** Checkboxes with different names are one question if nothing but their own labels stands between them. */
export function checkboxesWith(control: Element, checkboxes: Element[], all: Element[]): Element[] {
  const named = sameName(control, checkboxes);
  if (named.length > 1) {
    const members = ownQuestionAmong(control, named);
    const isConsent = (label: Element): boolean =>
      says(textOf(label), STATEMENT) && /(\S+ ){4}/.test(textOf(label));
    if (optionLabels(members).every(isConsent)) return [control];
    return [...members, ...namelessBeside(control, members, all)];
  }
  const box = sharedAncestor(control, checkboxes);
  const members = box ? all.filter((other) => holds(box, other)) : [];
  if (!box || members.some((member) => !checkboxes.includes(member))) return [control];
  if (members.some((member) => sharedAncestor(member, checkboxes) !== box)) return [control];

  const labels = optionLabels(members);
  if (areStatements(members, box)) return [control];
  const isLabel = markedLinesIn(box).map((line) => labels.some((label) => holds(label, line.element)));
  if (isLabel.slice(isLabel.indexOf(true), isLabel.lastIndexOf(true)).includes(false)) return [control];

  const outer = lineage(box).findLast((at) =>
    all.every((other) => members.includes(other) || !holds(at, other)),
  );
  const titled = markedLinesIn(outer ?? box).length > isLabel.filter(Boolean).length;
  return titled || closest(box, '[role=group]') ? members : [control];
}

export function groupControls(controls: Element[]): Group[] {
  const ofKind = (widget: string): Element[] => controls.filter((control) => widgetOf(control) === widget);
  const [radios, checkboxes] = [ofKind('radios'), ofKind('checkbox')];
  const groups: Group[] = [];
  const grouped = new Set<Element>();
  for (const control of controls) {
    if (grouped.has(control)) continue;
    const widget = widgetOf(control);
    let members = [control];
    if (widget === 'radios') members = radiosWith(control, radios);
    if (widget === 'checkbox') members = checkboxesWith(control, checkboxes, controls);
    const others = members.filter((member) => member !== control && !grouped.has(member));
    for (const other of others) grouped.add(other);
    groups.push({
      widget: widget === 'checkbox' && others.length > 0 ? 'checkboxes' : widget,
      controls: [control, ...others],
    });
  }
  return groups;
}
