/** Enters a submission's answers into the form, one step at a time. */
import type { Answer, Question } from '../../core/forms/model.js';
import { isBlank } from '../../core/forms/validate.js';
import { visibleQuestions } from '../../core/forms/visibility.js';
import type { Submission } from '../driver.js';
import { asText, spreadDate } from './date-boxes.js';
import type { Defaults } from './defaults.js';
import { listed } from './doubts.js';
import { labelOf, textFor } from './field-types.js';
import type { LiveForm } from './live-form.js';
import type { Obstacle } from './locate.js';
import { matchFields, recipeSchema, type Recipe } from './match.js';
import type { Field } from './page/types.js';
import type { Placement } from './placement.js';
import { readBack } from './read-back.js';

const isChoice = ({ question, field }: Placement): boolean =>
  question.question_type.endsWith('_SELECT') || field.choices.length > 0;

export class Filler {
  /** Every answer that has been entered, in any step. */
  readonly placements: Placement[] = [];
  /** Required as the page was read, and optional by an operator's word. */
  private readonly waived: Set<string>;
  private readonly recipe: Recipe;
  private readonly answers: Map<string, Answer>;
  /** Questions whose fields have not been met yet. */
  private readonly open: Set<Question>;
  private readonly handledRefs = new Set<number>();

  constructor(
    private readonly form: LiveForm,
    { form: blocks, answers, recipe, waived }: Submission,
    private readonly defaults: Defaults,
  ) {
    this.waived = new Set(waived);
    this.recipe = recipeSchema.parse(recipe);
    form.joinsRows = this.recipe.joinsRows ?? false;
    const given = answers.filter(({ answer }) => !isBlank(answer));
    this.answers = new Map(given.map(({ question_id, answer }) => [question_id, answer]));
    this.open = new Set(visibleQuestions(blocks, answers));
  }

  /** The labels of the questions whose answers have found no field so far. */
  unplaced(): string[] {
    return [...this.open]
      .filter(({ question_id: id }) => this.answers.has(id) && !this.recipe.mayBeAbsent.includes(id))
      .map(({ label }) => label);
  }

  /** Looks at the form again after each answer, since any answer may change it. */
  async fillStep(): Promise<Obstacle | undefined> {
    const questions = [...this.open];
    for (;;) {
      const pairs = matchFields(await this.form.fields(), questions, this.recipe);
      const waiting = [...pairs].filter(
        ([field, question]) => this.open.has(question) && !this.handledRefs.has(field.ref),
      );
      // Files go first: a site may fill in fields from the résumé, over what was typed.
      const next = waiting.find(([, question]) => question.question_type === 'FILE') ?? waiting[0];
      if (!next)
        return (
          (await this.clearDefaults(questions)) ??
          (await this.confirmPlacements(questions)) ??
          this.check(questions)
        );
      const [field, question] = next;
      this.open.delete(question);
      this.handledRefs.add(field.ref);
      const obstacle = await this.enter(field, question, this.answers.get(question.question_id));
      if (obstacle) return obstacle;
    }
  }

  /** Last, since a page that reads the résumé may fill in more. */
  private async clearDefaults(questions: Question[]): Promise<Obstacle | undefined> {
    await this.form.visit.rest(this.form.frame);
    return this.defaults.clear(this.form, async () => {
      const { fields } = await this.form.read();
      const pairs = matchFields(fields, questions, this.recipe);
      const isAnswered = (field: Field) =>
        this.placements.some(
          (placed) =>
            placed.field.ref === field.ref || placed.question.question_id === pairs.get(field)?.question_id,
        );
      return fields
        .filter((field) => !isAnswered(field))
        .flatMap((field) =>
          (field.boxes ?? [field]).map((box): [Field, Question | undefined] => [box, pairs.get(field)]),
        );
    });
  }

  /** Enters an answer once more if the page has changed it, as one that reads the résumé may. */
  private async confirmPlacements(questions: Question[]): Promise<Obstacle | undefined> {
    await this.form.visit.rest(this.form.frame);
    const pairs = [...matchFields((await this.form.read()).fields, questions, this.recipe)];
    const step = this.placements.filter(({ pressedAt }) => pressedAt === undefined);
    const lost = async (): Promise<Placement[]> => {
      const held = await Promise.all(step.map((placement) => readBack(this.form, placement)));
      return step.filter((_, index) => !held[index]);
    };
    for (const placement of step) {
      const remade = pairs.find(([, { question_id: id }]) => id === placement.question.question_id)?.[0];
      const box = remade?.boxes?.find(({ datePart }) => datePart === placement.field.datePart);
      if (remade && !placement.file) placement.field = box ?? remade;
    }
    const changed = await lost();
    if (changed.length === 0) return undefined;
    for (const placement of changed.filter(({ file }) => !file)) await this.put(placement);
    await this.form.visit.rest(this.form.frame);
    const labels = [...new Set((await lost()).map(({ question }) => question.label))];
    if (labels.length === 0) return undefined;
    return { status: 'misread', reason: `The form does not keep the answer to ${listed(labels)}.` };
  }

  private async enter(
    field: Field,
    question: Question,
    answer: Answer | undefined,
  ): Promise<Obstacle | undefined> {
    if (field.boxes) return this.enterDate(field, question, answer);
    const placement: Placement = { question, field, texts: [], name: '', codes: [] };
    if (field.widget === 'checkbox') {
      // A box that the site ticks in advance is not the candidate's consent.
      if (answer !== true && !Array.isArray(answer)) return this.untick(field);
    } else if (isChoice(placement)) {
      const given = [answer].flat().filter((item) => typeof item === 'string');
      placement.texts =
        question.options?.filter(({ id }) => given.includes(id)).map(({ label }) => label) ?? given;
      if (placement.texts.length === 0) return this.select(placement);
    } else if (answer === undefined || Array.isArray(answer)) return undefined;
    else if (typeof answer === 'object') placement.file = answer;
    else placement.texts = [textFor(field, question.question_type, answer)];
    this.placements.push(placement);
    return this.put(placement);
  }

  private async enterDate(field: Field, question: Question, date?: Answer): Promise<Obstacle | undefined> {
    for (const [box, text] of spreadDate(field, date)) {
      if (date !== undefined && !text)
        return { status: 'rejected', reason: `"${question.label}" takes a date.` };
      const obstacle = await this.enter(box, asText(question), text);
      if (obstacle) return obstacle;
    }
    return undefined;
  }

  private async untick(field: Field): Promise<Obstacle | undefined> {
    await this.form.tick(field, false);
    if (!(await this.form.held(field)).chosen?.length) return undefined;
    return { status: 'misread', reason: `"${labelOf(field)}" stays ticked against the candidate's answer.` };
  }

  private async put(placement: Placement): Promise<Obstacle | undefined> {
    const {
      field,
      question,
      file,
      texts: [text = ''],
    } = placement;
    if (field.widget === 'checkbox') return void (await this.form.tick(field, true));
    if (isChoice(placement)) return this.select(placement);
    if (file) return void (await this.form.upload(field, file));
    if (field.maxLength > 0 && text.length > field.maxLength) {
      return {
        status: 'rejected',
        reason: `The answer to "${question.label}" is longer than the ${field.maxLength} characters that the site takes.`,
      };
    }
    return void (await this.form.type(field, text));
  }

  private async select({
    field,
    question: { options, label },
    texts: wanted,
  }: Placement): Promise<Obstacle | undefined> {
    for (const choice of field.multiple ? field.choices : []) {
      if (choice.selected && !wanted.includes(choice.label))
        await this.form.choose(field, choice.label, false);
    }
    for (const option of wanted) {
      if (await this.form.choose(field, option)) continue;
      return {
        status: options ? 'form_changed' : 'rejected',
        reason: `"${label}" does not offer the chosen option.`,
      };
    }
    return undefined;
  }

  private async check(questions: Question[]): Promise<Obstacle | undefined> {
    const { fields } = await this.form.read();
    const pairs = matchFields(fields, questions, this.recipe);
    const isAnswered = (field: Field): boolean => {
      const question = pairs.get(field);
      if (!question) return this.handledRefs.has(field.ref);
      return this.answers.has(question.question_id) || this.waived.has(question.question_id);
    };
    const missing = fields.filter((field) => field.required && field.value === '' && !isAnswered(field));
    if (missing.length > 0) {
      return { status: 'form_changed', reason: `The form now requires ${listed(missing.map(labelOf))}.` };
    }
    const unfit = fields.filter((field) => field.breaksConstraint);
    if (unfit.length === 0) return undefined;
    return {
      status: 'rejected',
      reason: `The form does not accept the answer to ${listed(unfit.map(labelOf))}.`,
    };
  }
}
