/** Makes a form's blocks from what a driver has read, and infers their unified keys. */
import type { FieldClues } from './field-clues.js';
import { inferOptionKeys } from './infer-option-keys.js';
import { inferCategory, inferQuestionKeys } from './infer-question-keys.js';
import type { Block, Condition, Information, Question, Section } from './model.js';

export interface Draft extends Omit<FieldClues, 'optionLabels'> {
  id: string;
  required: boolean;
  description?: string;
  options?: readonly { id: string; label: string }[];
  displayWhen?: Condition;
}

/** Pass a whole form at once, since a field's key depends on its neighbours. */
export function buildQuestions(drafts: readonly Draft[]): Question[] {
  const labelsOf = (draft: Draft): string[] => draft.options?.map((option) => option.label) ?? [];
  const keys = inferQuestionKeys(drafts.map((draft) => ({ ...draft, optionLabels: labelsOf(draft) })));
  return drafts.map((draft, index) => {
    const { label, type, options = [] } = draft;
    const unified_key = keys[index] ?? null;
    const optionKeys = inferOptionKeys({ label, unified_key }, labelsOf(draft));
    return {
      block_type: 'QUESTION',
      question_id: draft.id,
      label,
      description: draft.description || null,
      required: draft.required,
      category: inferCategory(draft),
      question_type: type,
      unified_key,
      options: type.endsWith('_SELECT')
        ? options.map(({ id, label }, at) => ({ id, label, unified_key: optionKeys[at] ?? null }))
        : null,
      display_when: draft.displayWhen ?? null,
    };
  });
}

/** No block if there is no text. */
export function information(
  text: string,
  category: Information['category'],
  display_when: Condition | null = null,
): Information[] {
  return text ? [{ block_type: 'INFORMATION', category, text, display_when }] : [];
}

/** No block if there are no children. */
export function section(label: string, children: Block[]): Section[] {
  return children.length > 0 ? [{ block_type: 'SECTION', label, children }] : [];
}
