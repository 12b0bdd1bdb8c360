/** Fits a form from the API to Greenhouse's hosted page, which names most of its fields the same. */
import { buildQuestions } from '../../core/forms/build.js';
import { questionsOf } from '../../core/forms/model.js';
import type { Recipe } from '../browser/match.js';
import type { Submission } from '../driver.js';

const ETHNICITY = 'hispanic_ethnicity';

/** The page splits the API's `race` in two, and asks for a race only after a "No" to the first half. */
function ethnicityIn({ form, answers }: Submission): string | undefined {
  const chosen = answers.find(({ question_id }) => question_id === 'race')?.answer;
  const race = questionsOf(form).find(({ question_id }) => question_id === 'race');
  const label = race?.options?.find(({ id }) => id === chosen)?.label;
  if (label === undefined || /decline/i.test(label)) return label;
  return /^hispanic/i.test(label) ? 'Yes' : 'No';
}

export function forHostedPage(submission: Submission): Submission {
  const form = [...submission.form];
  const answers = [...submission.answers];
  const ethnicity = ethnicityIn(submission);
  if (ethnicity) {
    const options = [{ id: ethnicity, label: ethnicity }];
    const label = 'Are you Hispanic/Latino?';
    form.push(...buildQuestions([{ id: ETHNICITY, label, type: 'SINGLE_SELECT', required: false, options }]));
    answers.push({ question_id: ETHNICITY, answer: ethnicity });
  }
  const names = questionsOf(form).map(
    ({ question_id: id }) => [id, id.replace(/^demographic_/, '')] as const,
  );
  const recipe: Recipe = {
    names: { ...Object.fromEntries(names), location: 'candidate-location' },
    trustNames: true,
    // The page works out the coordinates itself.
    mayBeAbsent: ['latitude', 'longitude', ETHNICITY, ...(ethnicity === 'No' ? [] : ['race'])],
  };
  return { ...submission, form, answers, recipe };
}
