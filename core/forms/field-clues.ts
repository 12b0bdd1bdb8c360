import type { QuestionType } from './model.js';

/** What a driver knows of a field, from which its unified key is inferred. */
export interface FieldClues {
  label: string;
  type: QuestionType;
  /** The field's name or id in the markup or API. */
  name?: string;
  autocomplete?: string;
  section?: string;
  description?: string;
  inputType?: string;
  /** What the field holds before anyone has touched it. */
  value?: string;
  placeholder?: string;
  optionLabels?: readonly string[];
}
