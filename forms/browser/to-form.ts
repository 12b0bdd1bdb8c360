/** Turns the explored fields into our form. */
import { buildQuestions, information, section, type Draft } from '../../core/forms/build.js';
import type { Block, Condition, Form } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import type { Entry } from './catalog.js';
import { withDefaultShown } from './defaults.js';
import { labelOf, questionTypeOf } from './field-types.js';
import type { Recipe } from './match.js';

/** A condition on a single select names one option, so a field that several show is listed once for each. */
const MOST_COPIES = 6;

interface Copy {
  entry: Entry;
  draft: Draft;
  isUnclear: boolean;
}

/** Ids come from labels, because many sites make up new names for their fields on each load. */
function idMaker(fallback: string): (label: string) => string {
  const taken = new Set<string>();
  return (label) => {
    const slug = fold(label).slice(0, 48).trim().replaceAll(' ', '_') || fallback;
    let id = slug;
    for (let count = 2; taken.has(id); count++) id = `${slug}_${count}`;
    taken.add(id);
    return id;
  };
}

function draftOf({ field, options, optionsVary, mustBeAnswered = false }: Entry): Omit<Draft, 'id'> {
  const optionId = idMaker('option');
  return {
    label: labelOf(field),
    name: field.name,
    autocomplete: field.autocomplete,
    inputType: field.inputType,
    value: field.value,
    placeholder: field.placeholder,
    section: field.section,
    description: field.description,
    required: field.required || mustBeAnswered,
    type: questionTypeOf(field, optionsVary ? 0 : options.length),
    options: options.map((label) => ({ id: optionId(label), label })),
  };
}

function conditionsOn({ id, type, options = [] }: Draft, values: (string | boolean)[]): Condition[] {
  const ids = options.filter(({ label }) => values.includes(label)).map((option) => option.id);
  const answers = { BOOLEAN: values, SINGLE_SELECT: ids, MULTI_SELECT: [ids] }[type as string] ?? [];
  return answers.map((answer_equals) => ({ question_id: id, answer_equals }));
}

function copiesOf(entries: Entry[]): Copy[] {
  const questionId = idMaker('question');
  const made = new Map<Entry, Copy[]>();

  function make(entry: Entry): Copy[] {
    const known = made.get(entry);
    if (known) return known;
    // Two fields that hide each other would otherwise never finish.
    made.set(entry, []);
    const { shownBy } = entry;
    const conditions =
      typeof shownBy === 'object'
        ? make(shownBy.parent).flatMap(({ draft }) => conditionsOn(draft, shownBy.values))
        : [];
    const isClear = conditions.length > 0 && conditions.length <= MOST_COPIES;
    const isUnclear = shownBy !== undefined && !isClear;
    const draft = withDefaultShown(draftOf(entry), entry.field, entry.options);
    const copies = (isClear ? conditions : [undefined]).map((displayWhen) => ({
      entry,
      isUnclear,
      draft: { ...draft, id: questionId(draft.label), required: draft.required && !isUnclear, displayWhen },
    }));
    made.set(entry, copies);
    return copies;
  }

  return entries.flatMap(make);
}

export function toForm(entries: Entry[]): { form: Form; recipe: Recipe } {
  const copies = copiesOf(entries);
  const questions = buildQuestions(copies.map(({ draft }) => draft));
  const runs: { label: string; blocks: Block[] }[] = [];
  for (const [index, question] of questions.entries()) {
    const { section: label = '', preamble = '' } = copies[index]?.entry.field ?? {};
    const blocks = [...information(preamble, question.category, question.display_when), question];
    const run = runs.at(-1);
    if (run?.label === label) run.blocks.push(...blocks);
    else runs.push({ label, blocks });
  }
  return {
    form: runs.flatMap(({ label, blocks }) => (label ? section(label, blocks) : blocks)),
    recipe: {
      names: Object.fromEntries(copies.map(({ draft, entry }) => [draft.id, entry.field.name])),
      trustNames: false,
      joinsRows: true,
      mayBeAbsent: copies.filter(({ isUnclear }) => isUnclear).map(({ draft }) => draft.id),
    },
  };
}
