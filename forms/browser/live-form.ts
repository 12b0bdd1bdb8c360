/** The application form on the page, followed through re-renders and steps, and the ways to fill it in. */
import type { ElementHandle, FileChooser, Frame } from 'playwright-core';
import type { FileAnswer } from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import { handleAt, inPage } from './in-page.js';
import { isSameDocument } from './page/dom.js';
import type { Button, Field, Held, PageForm, Preset, Stray } from './page/types.js';
import type { Visit } from './visit.js';

const MOST_CHIPS = 50;

const signatureOf = (form: PageForm): string =>
  form.fields.map(({ name, label }) => `${name} ${label}`).join();

const refsOf = ({ ref, widget, choices, boxes }: Field): number[] =>
  widget === 'select' ? [ref] : [ref, ...(boxes ?? choices).map((part) => part.ref)];

const takenApart = (field: Field): Field[] =>
  field.boxes?.map(({ datePart, ...box }) => box) ?? [{ ...field, label: field.ownLabel ?? field.label }];

export class LiveForm {
  /** The caption of the button that sends the form, if an operator has named it. */
  namedButton: string | null = null;
  /** False to read each control of a row by itself, as a form that 0.2.0 stored expects. */
  joinsRows = true;
  /** The controls of every question that this document has shown. */
  private readonly seen = new Map<number, number[]>();
  private ref: number;
  private last?: { fingerprint: string; fields: Field[] };
  /** The page's other forms, which must not be taken for a next step. */
  private readonly bystanders: Set<string>;

  constructor(
    readonly visit: Visit,
    private ownFrame: Frame,
    form: PageForm,
    others: PageForm[],
  ) {
    this.ref = form.ref;
    this.bystanders = new Set(others.map(signatureOf));
  }

  /** A form in a frame may send its next page to the whole tab. */
  get frame(): Frame {
    return this.ownFrame.isDetached() ? this.visit.page.mainFrame() : this.ownFrame;
  }

  async read(): Promise<Pick<PageForm, 'fields' | 'needsPassword'>> {
    const forms = await inPage(this.frame, 'readForms');
    const successors = forms.filter((form) => !this.bystanders.has(signatureOf(form)));
    const form =
      forms.find(({ ref }) => ref === this.ref) ??
      successors.sort((a, b) => b.fields.length - a.fields.length)[0];
    if (form && !isSameDocument(form.ref, this.ref)) this.seen.clear();
    this.ref = form?.ref ?? this.ref;
    for (const field of form?.fields ?? []) this.seen.set(field.ref, refsOf(field));
    if (!form) return { fields: [], needsPassword: false };
    return this.joinsRows ? form : { ...form, fields: form.fields.flatMap(takenApart) };
  }

  /** As `read`, but values may be stale. Most answers change no field, and a fingerprint is far cheaper. */
  async fields(): Promise<Field[]> {
    const fingerprint = await inPage(this.frame, 'fingerprint');
    if (this.last?.fingerprint !== fingerprint)
      this.last = { fingerprint, fields: (await this.read()).fields };
    return this.last.fields;
  }

  button(): Promise<Button | undefined> {
    return inPage(this.frame, 'findFormButton', this.ref, this.namedButton);
  }

  async strays(): Promise<Stray[]> {
    await this.read();
    return inPage(this.frame, 'findStrays', this.ref, [...this.seen.values()]);
  }

  held({ ref, choices }: Field): Promise<Held> {
    const others = [...this.seen.keys()].filter((other) => other !== ref);
    return inPage(
      this.frame,
      'heldAt',
      ref,
      choices.map((choice) => choice.ref),
      others,
    );
  }

  invalid(button: Button, attached: Field[]): Promise<string[]> {
    return inPage(
      this.frame,
      'findInvalid',
      this.ref,
      button.ref,
      attached.map((field) => field.ref),
    );
  }

  /** Gives each required group one entry. Returns the titles of those that then ask nothing. */
  async addRequiredEntries(): Promise<string[]> {
    const unread: string[] = [];
    for (;;) {
      const before = (await this.fields()).length;
      const title = await inPage(this.frame, 'addRequiredEntry', this.ref);
      if (title === undefined) return unread;
      const grew = await this.visit.waitFor(async () => (await this.fields()).length > before || undefined);
      if (!grew) unread.push(title);
    }
  }

  async saveEntries(): Promise<void> {
    if (await inPage(this.frame, 'saveEntries')) await this.visit.rest(this.frame);
  }

  presets(): Promise<Preset[]> {
    return inPage(this.frame, 'listPresets', this.ref);
  }

  /** Empties the scripted lists that start with several choices. */
  async removeChips(): Promise<void> {
    for (let count = 0; count < MOST_CHIPS && (await inPage(this.frame, 'removeChip', this.ref)); count++)
      await this.visit.rest(this.frame);
  }

  hasCaptcha(): Promise<boolean> {
    return inPage(this.frame, 'showsCaptcha', this.ref);
  }

  revealLaterSteps(): Promise<boolean> {
    return inPage(this.frame, 'revealLaterSteps', this.ref);
  }

  /** Does something, then waits for the page's reaction. */
  private async act<T>(action: () => Promise<T>): Promise<T> {
    const since = Date.now() - 1;
    const result = await action();
    await this.visit.rest(this.frame, since);
    return result;
  }

  async readDropdown({ ref }: Field): Promise<{ labels: string[]; multiple: boolean }> {
    await this.act(() => inPage(this.frame, 'openDropdown', ref));
    const list = await inPage(this.frame, 'readOpenDropdown', ref);
    await inPage(this.frame, 'closeDropdown', ref);
    return list;
  }

  tick({ ref }: Field, on: boolean): Promise<void> {
    return this.act(() => inPage(this.frame, 'setChoice', ref, on));
  }

  /** False if the field has no such option. */
  async choose(field: Field, label: string, selected = true): Promise<boolean> {
    if (field.widget === 'dropdown') return this.pick(field, label, selected);
    const choice =
      field.choices.find((choice) => choice.label === label) ??
      field.choices.find((choice) => fold(choice.label) === fold(label));
    if (choice) await this.act(() => inPage(this.frame, 'setChoice', choice.ref, selected));
    return choice !== undefined;
  }

  private async pick(field: Field, label: string, selected: boolean): Promise<boolean> {
    await this.act(() => inPage(this.frame, 'openDropdown', field.ref));
    const picked = await this.act(() =>
      inPage(this.frame, 'pickFromOpenDropdown', field.ref, label, selected),
    );
    await inPage(this.frame, 'closeDropdown', field.ref);
    return picked;
  }

  async type(field: Field, text: string): Promise<void> {
    const input = await handleAt(this.frame, field.ref);
    if (field.inputType === 'range' || !(await input.isEditable())) {
      return inPage(this.frame, 'setValue', field.ref, text);
    }
    await input.fill(text, { force: true });
    await inPage(this.frame, 'releaseKey', field.ref);
    const pick = async (): Promise<true | undefined> =>
      (await inPage(this.frame, 'pickSuggestion', field.ref, text)) || undefined;
    if (field.suggests) await this.visit.waitFor(pick);
    await inPage(this.frame, 'leave', field.ref);
  }

  async upload(field: Field, { name, content_type, data }: FileAnswer): Promise<void> {
    const file = { name, mimeType: content_type, buffer: Buffer.from(data, 'base64') };
    const element = await handleAt(this.frame, field.ref);
    if (field.widget === 'file') return this.act(() => element.setInputFiles(file));
    const input = await this.inputBehind(field);
    await this.act(() => input.setInputFiles(file));
  }

  /** An upload button opens the file chooser, or a menu that holds the file input. */
  private async inputBehind({ ref, label }: Field): Promise<ElementHandle> {
    const page = this.frame.page();
    let opened: ElementHandle | undefined;
    const note = (chooser: FileChooser): void => void (opened = chooser.element());
    page.on('filechooser', note);
    try {
      const known = await inPage(this.frame, 'reachableFileInputs');
      await inPage(this.frame, 'pressAt', ref);
      const input = await this.visit.waitFor(async () => {
        const shown = (await inPage(this.frame, 'reachableFileInputs')).find((at) => !known.includes(at));
        return opened ?? (shown === undefined ? undefined : handleAt(this.frame, shown));
      });
      if (!input) throw new Error(`The button for "${label}" asks for no file.`);
      return input;
    } finally {
      page.off('filechooser', note);
    }
  }

  /** Does not wait, since the press may replace the page. */
  press({ ref }: Button): Promise<void> {
    return inPage(this.frame, 'pressSoon', ref);
  }
}
