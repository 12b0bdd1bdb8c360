/** What the code in the page reports. A `ref` stands for an element for as long as its document lives. */

export type Widget =
  | 'text'
  | 'checkbox'
  | 'radios'
  | 'checkboxes'
  | 'select'
  /** A scripted list that shows its options only when opened. */
  | 'dropdown'
  | 'file'
  /** A button that opens a file chooser, with no input of its own. */
  | 'upload';

export interface Choice {
  ref: number;
  label: string;
  selected: boolean;
}

export type DatePart = 'day' | 'month' | 'year';

export interface Field {
  ref: number;
  widget: Widget;
  label: string;
  description: string;
  /** Prose that stands before the field. */
  preamble: string;
  section: string;
  required: boolean;
  markedOptional: boolean;
  /** One sign says that it is required, and another that it is not. */
  hasMixedMarks: boolean;
  multiple: boolean;
  choices: Choice[];
  /** The text, or for other widgets any non-empty string once they are set. */
  value: string;
  /** Its value cannot be taken out again. */
  keepsValue: boolean;
  /** The site marks it so. */
  invalid: boolean;
  /** The browser would refuse to send the form because of it. */
  breaksConstraint: boolean;
  /** Its name, or else an id that does not look generated. */
  name: string;
  id: string;
  /** It offers suggestions as one types, and may keep only what is picked from them. */
  suggests: boolean;
  min: string;
  minLength: number;
  inputType: string;
  autocomplete: string;
  placeholder: string;
  maxLength: number;
  /** The three controls of a date, each with its `datePart`. */
  boxes?: Field[];
  datePart?: DatePart;
  /** What it is called when read alone, if `label` comes from its row. */
  ownLabel?: string;
}

export interface Described {
  control: Element;
  field: Field;
}

export interface PageForm {
  ref: number;
  fields: Field[];
  /** The texts of its buttons. */
  actions: string;
  /** Its id, class, action and nearest heading. */
  names: string;
  needsPassword: boolean;
}

export interface Button {
  ref: number;
  role: 'submit' | 'next';
  disabled: boolean;
  caption: string;
  /** The captions of the other buttons that are as likely to be the one. */
  rivals: string[];
}

/** A control that is no part of any question. */
export interface Stray {
  name: string;
  isPassword: boolean;
  /** It is required, and empty. */
  lacksAnswer: boolean;
}

/** What a question's controls hold, as the browser tells it. */
export interface Held {
  isGone: boolean;
  name: string;
  text: string;
  files: string[];
  /** Undefined if the options, such as plain buttons, do not tell which is chosen. */
  chosen?: { ref: number; name: string; value: string }[];
  /** The lines that a scripted widget displays. */
  shown: string[];
  /** The hidden inputs in which such a widget keeps its value. */
  carriers: { name: string; value: string }[];
}

/** The controls that make up one question. */
export interface Group {
  widget: Widget;
  controls: [Element, ...Element[]];
}

/** A run of text that a reader sees as one line or paragraph. */
export interface Line {
  text: string;
  node: Node;
  element: Element;
}

/** A control, or an option, that holds something before anyone has answered. */
export interface Preset {
  ref: number;
  name: string;
  value: string;
  type: string;
  label: string;
  /** Of its name and its label. */
  words: string;
  /** As a person reads it. */
  answer: string;
  /** An option that the markup selects, and not merely the first. */
  isChosenByPage: boolean;
  isBehindWidget: boolean;
  isPainted: boolean;
}

export interface PlacedText {
  lines: string[];
  /** Those of the lines that are in menus, footers and side bars, and those in lists. */
  margins: string[];
  listed: string[];
}
