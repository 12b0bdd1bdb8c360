/** Groups such as "Education *", which show their fields only once an entry is added. */
import { press } from './actions.js';
import { findAll, holds, lineage, rootAt } from './dom.js';
import { CLICKABLE, INPUTS } from './selectors.js';
import { captionOf, markedLinesIn, withoutMarks } from './text.js';
import { isUploadButton } from './uploads.js';
import { isShown } from './visibility.js';
import { ADD_ENTRY, REQUIRED_MARK, SAVE_ENTRY, says } from './words.js';

export const openedGroups: Element[] = [];

/** Adds one entry to the next required group that has none, and gives that group's title. */
export function addRequiredEntry(rootRef: number): string | undefined {
  const root = rootAt(rootRef);
  const buttons = findAll(root, CLICKABLE).filter(
    (button) => says(captionOf(button), ADD_ENTRY) && isShown(button) && !isUploadButton(button),
  );
  const inputs = findAll(root, INPUTS).filter((input) => isShown(input) || input.matches('[type=file]'));
  for (const button of buttons) {
    const foreign = [...inputs, ...buttons.filter((other) => other !== button)];
    const isOwn = (at: Element): boolean => at !== root && !foreign.some((other) => holds(at, other));
    const box = lineage(button).findLast((at) => holds(root, at) && isOwn(at)) ?? button;
    const above = box.previousElementSibling;
    const [title] = [box, ...(above && isOwn(above) ? [above] : [])]
      .flatMap(markedLinesIn)
      .filter((line) => !holds(button, line.element));
    if (!title || title.text.search(REQUIRED_MARK) < 0 || openedGroups.some((group) => holds(group, button)))
      continue;
    openedGroups.push(box);
    press(button);
    return withoutMarks(title.text);
  }
  return undefined;
}

/** An entry's editor may hand its values to the form only when told to. True if there was one. */
export function saveEntries(): boolean {
  const buttons = openedGroups
    .flatMap((group) => findAll(group, CLICKABLE))
    .filter((button) => says(captionOf(button), SAVE_ENTRY) && isShown(button))
    .filter((button) => !button.matches('form :is(button:not([type]), [type=submit])'));
  buttons.forEach(press);
  return buttons.length > 0;
}
