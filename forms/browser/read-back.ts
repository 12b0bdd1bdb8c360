/** Checks, before a press, that the form holds each answer in a control that will be sent. */
import { fold } from '../../core/forms/words.js';
import type { LiveForm } from './live-form.js';
import type { Held } from './page/types.js';
import { holdsText, mayBeRewritten, type Placement } from './placement.js';
import { carriesFile } from './proof.js';

async function holdsFile(form: LiveForm, { file }: Placement, held: Held): Promise<boolean> {
  if (!file || (held.files.includes(file.name) && !held.isGone)) return true;
  // A script may take the file out of its input, to upload it or to keep it for later.
  const stem = fold(file.name.replace(/\.\w+$/, '')).slice(0, 12);
  const isListed = (line: string): boolean =>
    line.includes(file.name) || (stem.length > 7 && fold(line).includes(stem));
  return (await form.visit.readText()).some(isListed) || carriesFile(await form.visit.readSent(), file);
}

function holdsChoice({ field, texts }: Placement, { chosen, shown, text, carriers }: Held): boolean {
  if (chosen) {
    const wanted = field.choices.filter(({ label }) => texts.some((text) => fold(text) === fold(label)));
    if (field.widget === 'checkbox') return chosen.length === 1;
    return (
      chosen.length === texts.length && chosen.every(({ ref }) => wanted.some((choice) => choice.ref === ref))
    );
  }
  if (carriers.length > 0) return carriers.some(({ value }) => value !== '');
  if (field.widget !== 'dropdown') return true;
  // A widget may show only a part of the label, such as a country's dialling code.
  const lines = [...shown, text].filter((line) => fold(line) !== '');
  return texts.every((label) => lines.some((line) => holdsText(line, label) || holdsText(label, line)));
}

function holdsTyped(placement: Placement, { text }: Held): boolean {
  if (placement.field.datePart) return Number(text) === Number(placement.texts[0]);
  return mayBeRewritten(placement)
    ? text.trim() !== ''
    : placement.texts.every((typed) => holdsText(text, typed));
}

/** False if the answer is not where it was put. It also notes the name and values that a request should show. */
export async function readBack(form: LiveForm, placement: Placement): Promise<boolean> {
  const held = await form.held(placement.field);
  const carried = held.chosen ?? (held.name ? [] : held.carriers.filter(({ value }) => value !== ''));
  placement.name = carried[0]?.name ?? held.name;
  placement.codes = carried
    .filter(({ name }) => name === placement.name)
    .map(({ value }) => value)
    .filter(Boolean);
  if (placement.file) return holdsFile(form, placement, held);
  if (placement.field.widget === 'text') return holdsTyped(placement, held);
  return holdsChoice(placement, held);
}
