/** Keeps the answers that a page gives by itself from going out in the candidate's name. */
import type { Request } from 'playwright-core';
import type { Question } from '../../core/forms/model.js';
import { being, mentioning } from '../../core/forms/vocabulary.js';
import { fold } from '../../core/forms/words.js';
import { listed } from './doubts.js';
import { labelOf } from './field-types.js';
import { inPage } from './in-page.js';
import type { LiveForm } from './live-form.js';
import type { Obstacle } from './locate.js';
import type { Field } from './page/types.js';
import { holdsText, type Placement } from './placement.js';
import { readSent } from './sent-data.js';

const CONSENTS = (['statement', 'terms', 'talentPool', 'marketing'] as const).map(mentioning);
const PROMPT = being('prompt');
const YES_OR_NO = being('yesOrNo');
const isConsent = (text: string) => CONSENTS.some((words) => words.test(fold(text)));

/** The beginning of a phone number or a link, or an input mask, answers nothing. */
const NO_ANSWER = /^(\+\d{1,4}|https?:\/\/|[^\p{L}\p{N}]*)$/u;

/** What a field holds that no one has answered. A scripted list shows its prompt too, so it takes its `options`. */
function defaultOf(
  { widget, choices, value, keepsValue }: Field,
  options: readonly string[] = [],
): string | undefined {
  if (choices.length > 0)
    return (
      choices.flatMap(({ selected, label }) => (selected ? label || 'ticked' : [])).join(', ') || undefined
    );
  if (widget === 'dropdown')
    return keepsValue ? value : options.find((option) => fold(option) === fold(value));
  return widget === 'text' && !NO_ANSWER.test(value.trim()) ? value.trim() : undefined;
}

const isFixed = ({ widget, keepsValue }: Field) => keepsValue || widget === 'dropdown';

const noteOn = (answer: string) => `If you give no answer, the employer's form sends "${answer}".`;

/** For a question whose default cannot be cleared: a consent or a yes or no must be answered, and any other is shown. */
export function withDefaultShown<Draft extends { label: string; description?: string; required: boolean }>(
  draft: Draft,
  field: Field,
  options: readonly string[],
): Draft {
  const answer = isFixed(field) && defaultOf(field, options);
  if (!answer || draft.required) return draft;
  if (isConsent(`${draft.label} ${answer}`) || YES_OR_NO.test(fold(answer)))
    return { ...draft, required: true };
  return { ...draft, description: [draft.description, noteOn(answer)].filter(Boolean).join('\n') };
}

export class Defaults {
  /** The ids of the unanswered questions that keep the default which the candidate was shown. */
  readonly kept = new Set<string>();
  /** The label of a cleared field whose default the page has tried to send all the same. */
  withheld?: string;
  private readonly cleared: { label: string; name: string; value: string }[] = [];

  /** The posting's headings. A list that starts on the job's title says which job it is, and nothing of the candidate. */
  titles: string[] = [];
  /** The candidate's own answers, which may equal a default. */
  placements: Placement[] = [];

  /** `published` are the questions as the candidate saw them. */
  constructor(private readonly published: readonly Question[]) {}

  private isTitle = (answer: string) => this.titles.some((title) => fold(title) === fold(answer));

  /**
   * Before the first answer, so that it reaches what is hidden now or later, and cannot erase an answer. `names` are
   * the fields' names by question id. Any other hidden text or chosen option is the page's own, such as a job's id.
   */
  async clearPresets(form: LiveForm, names: Record<string, string>): Promise<void> {
    await form.removeChips();
    for (const preset of await form.presets()) {
      const { ref, type, words, answer } = preset;
      const id = Object.keys(names).find((id) => names[id] === preset.name);
      const isQuestion = id !== undefined;
      const isChoice = /checkbox|radio|select/.test(type);
      const isDeclared = isConsent(words) || YES_OR_NO.test(fold(answer));
      const isOwn = preset.isBehindWidget
        ? type !== 'checkbox' || !isConsent(words)
        : !isQuestion && (!isChoice || (preset.isChosenByPage && !isDeclared));
      if (isOwn || this.isTitle(answer) || NO_ANSWER.test(answer) || PROMPT.test(fold(answer))) continue;
      if (type === 'checkbox') await inPage(form.frame, 'setChoice', ref, false);
      else {
        const label = this.published.find(({ question_id }) => question_id === id)?.label ?? preset.label;
        this.cleared.push({ ...preset, label });
        await inPage(form.frame, 'clearControl', ref);
      }
    }
    await form.visit.rest(form.frame);
  }

  /** `findUnanswered` gives the fields that hold none of the candidate's answers, with their questions if they have any. */
  async clear(
    form: LiveForm,
    findUnanswered: () => Promise<[Field, Question | undefined][]>,
  ): Promise<Obstacle | undefined> {
    const findDefaults = async () =>
      (await findUnanswered()).flatMap(([field, question]) => {
        const answer = defaultOf(
          field,
          question?.options?.map(({ label }) => label),
        );
        if (!answer || this.isTitle(answer)) return [];
        const shown = this.published.find(({ question_id }) => question_id === question?.question_id);
        if (!shown?.description?.includes(noteOn(answer))) return [field];
        this.kept.add(shown.question_id);
        return [];
      });
    const fields = await findDefaults();
    if (fields.length === 0) return undefined;
    if (fields.some(isFixed)) return keepsItsOwn(fields.filter(isFixed).map(labelOf));
    for (const field of fields) {
      const { chosen, name, text } = await form.held(field);
      const controls = chosen ?? [{ ref: field.ref, name, value: text }];
      this.cleared.push(...controls.map((control) => ({ ...control, label: labelOf(field) })));
      for (const { ref } of controls) await inPage(form.frame, 'clearControl', ref);
    }
    await form.visit.rest(form.frame);
    const stuck = await findDefaults();
    return stuck.length > 0 ? keepsItsOwn(stuck.map(labelOf)) : undefined;
  }

  /** A script may remember a default that its control no longer shows. */
  async mayLeave(request: Request): Promise<boolean> {
    if (this.cleared.length === 0) return true;
    const { fields } = await readSent(request);
    const isAnswer = (name: string, value: string) =>
      this.placements.some(
        ({ name: own, codes, texts }) =>
          own === name && (codes.includes(value) || texts.some((text) => holdsText(value, text))),
      );
    const found = this.cleared.find(
      ({ name, value }) =>
        name &&
        value &&
        !isAnswer(name, value) &&
        fields.some(([key, sent]) => key === name && sent === value),
    );
    this.withheld ??= found?.label;
    return !found;
  }
}

export function keepsItsOwn(labels: string[]): Obstacle {
  return {
    status: 'misread',
    reason: `The page keeps its own answer to ${listed(labels)}, which the candidate did not give. Correct the form to require it.`,
  };
}
