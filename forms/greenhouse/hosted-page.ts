/** Fits a form from the API to Greenhouse's hosted page, which names most of its fields the same. */
import { buildQuestions } from '../../core/forms/build.js';
import { questionsOf } from '../../core/forms/model.js';
import type { Recipe } from '../browser/match.js';
import type { Submission } from '../driver.js';

const ETHNICITY = 'hispanic_ethnicity';

const HISTORY_FIELDS = {
  education_school: 'school--0',
  education_degree: 'degree--0',
  employment_company: 'company-name-0',
  employment_title: 'title-0',
  employment_current: 'current-role-0_1',
  employment_start_month: 'start-date-month-0',
  employment_start_year: 'start-date-year-0',
  employment_end_month: 'end-date-month-0',
  employment_end_year: 'end-date-year-0',
};
/** An employer chooses which of these the page asks. */
const OPTIONAL_HISTORY_FIELDS = {
  education_discipline: 'discipline--0',
  education_start_month: 'start-month--0',
  education_start_year: 'start-year--0',
  education_end_month: 'end-month--0',
  education_end_year: 'end-year--0',
};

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
  // The page has a box for the current role.
  const answers = submission.answers.map((given) =>
    given.question_id === 'employment_current' && given.answer === 'yes' ? { ...given, answer: true } : given,
  );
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
    names: {
      ...Object.fromEntries(names),
      ...HISTORY_FIELDS,
      ...OPTIONAL_HISTORY_FIELDS,
      location: 'candidate-location',
    },
    trustNames: true,
    // The page works out the coordinates itself.
    mayBeAbsent: [
      'latitude',
      'longitude',
      'education',
      'employment',
      ...Object.keys(OPTIONAL_HISTORY_FIELDS),
      ETHNICITY,
      ...(ethnicity === 'No' ? [] : ['race']),
    ],
  };
  return { ...submission, form, answers, recipe };
}
