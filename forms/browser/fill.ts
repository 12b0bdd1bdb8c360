/** Enters a submission's answers into the form, one step at a time. */
import type { Answer, Question } from '../../core/forms/model.js';
import { isBlank } from '../../core/forms/validate.js';
import { visibleQuestions } from '../../core/forms/visibility.js';
import type { Submission } from '../driver.js';
import { labelOf, textFor } from './field-types.js';
import type { LiveForm } from './live-form.js';
import type { Obstacle } from './locate.js';
import { matchFields, recipeSchema, type Recipe } from './match.js';
import type { Field } from './page/types.js';

export const listed = (labels: string[]): string => labels.map((label) => `"${label}"`).join(', ');

export class Filler {
  private readonly recipe: Recipe;
  private readonly answers: Map<string, Answer>;
  /** Questions whose fields have not been met yet. */
  private readonly open: Set<Question>;
  private readonly handledRefs = new Set<number>();

  constructor(
    private readonly form: LiveForm,
    { form: blocks, answers, recipe }: Submission,
  ) {
    this.recipe = recipeSchema.parse(recipe);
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
      if (!next) return this.check(questions);
      const [field, question] = next;
      this.open.delete(question);
      this.handledRefs.add(field.ref);
      const obstacle = await this.enter(field, question, this.answers.get(question.question_id));
      if (obstacle) return obstacle;
    }
  }

  private async enter(
    field: Field,
    question: Question,
    answer: Answer | undefined,
  ): Promise<Obstacle | undefined> {
    const { question_type: type, label } = question;
    // A box that the site ticks in advance is not the candidate's consent.
    if (field.widget === 'checkbox')
      return void (await this.form.tick(field, answer === true || Array.isArray(answer)));
    if (type.endsWith('_SELECT') || field.choices.length > 0) return this.select(field, question, answer);
    if (answer === undefined || Array.isArray(answer)) return undefined;
    if (typeof answer === 'object') return void (await this.form.upload(field, answer));

    const text = textFor(field, type, answer);
    if (field.maxLength > 0 && text.length > field.maxLength) {
      return {
        status: 'rejected',
        reason: `The answer to "${label}" is longer than the ${field.maxLength} characters that the site takes.`,
      };
    }
    return void (await this.form.type(field, text));
  }

  private async select(
    field: Field,
    { options, label }: Question,
    answer: Answer | undefined,
  ): Promise<Obstacle | undefined> {
    const given = [answer].flat().filter((item) => typeof item === 'string');
    const wanted = options
      ? options.filter(({ id }) => given.includes(id)).map((option) => option.label)
      : given;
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
      return question ? this.answers.has(question.question_id) : this.handledRefs.has(field.ref);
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
