/** A post's education and employment. Only a flag announces each, so the questions for one entry are ours. */
import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { InputError } from '../../../../core/errors.js';
import { buildQuestions, section, type Draft } from '../../../../core/forms/build.js';
import type { Form, QuestionAnswer } from '../../../../core/forms/model.js';
import { fold } from '../../../../core/forms/words.js';
import { wrappedList, type Post } from './post.js';

export type EducationList = 'schools' | 'degrees' | 'disciplines';
export const educationPageSchema = wrappedList.pipe(
  z.array(z.object({ id: z.union([z.number(), z.string()]), text: z.string() })),
);
export type LookUp = (list: EducationList, term: string) => Promise<z.output<typeof educationPageSchema>>;
/** The names to choose from. A list that is not given is asked for as text. */
export type Offered = Partial<Record<EducationList, string[]>>;

type Asked = Omit<Draft, 'required'>;

const MONTHS = Array.from({ length: 12 }, (_, index) => ({
  id: String(index + 1),
  label: new Date(2000, index).toLocaleString('en', { month: 'long' }),
}));

const dateDrafts = (id: string, label: string, displayWhen?: Draft['displayWhen']): Asked[] => [
  { id: `${id}_month`, label: `${label} month`, type: 'SINGLE_SELECT', options: MONTHS, displayWhen },
  { id: `${id}_year`, label: `${label} year`, type: 'NUMBER', displayWhen },
];

function named(id: string, label: string, names: string[] = []): Asked {
  if (names.length === 0)
    return { id, label, type: 'TEXT', description: 'Its full name, as Greenhouse lists it' };
  return {
    id,
    label,
    type: 'SINGLE_SELECT',
    options: [...new Set(names)].map((name) => ({ id: name, label: name })),
  };
}

/** An optional entry requires nothing, for clients that answer every required question, hidden or not. */
function entry(id: string, title: string, flag: string | null | undefined, asked: Asked[]): Form {
  if (!flag || !/_(required|optional)$/.test(flag)) return [];
  const isOptional = flag.endsWith('_optional');
  const gate: Draft[] = isOptional ? [{ id, label: `Add your ${id}`, type: 'BOOLEAN', required: false }] : [];
  const behindGate = isOptional ? { question_id: id, answer_equals: true } : undefined;
  const drafts = asked.map((draft) => ({
    ...draft,
    required: !isOptional,
    displayWhen: draft.displayWhen ?? behindGate,
  }));
  return section(
    title,
    buildQuestions([...gate, ...drafts]).map((question) => ({ ...question, unified_key: null })),
  );
}

export function historyForm({ education, employment }: Post, offered: Offered): Form {
  return [
    ...entry('education', 'Education', education, [
      named('education_school', 'School'),
      named('education_degree', 'Degree', offered.degrees),
      named('education_discipline', 'Discipline', offered.disciplines),
      ...dateDrafts('education_start', 'Start date'),
      ...dateDrafts('education_end', 'End date'),
    ]),
    ...entry('employment', 'Employment', employment, [
      { id: 'employment_company', label: 'Company name', type: 'TEXT' },
      { id: 'employment_title', label: 'Title', type: 'TEXT' },
      ...dateDrafts('employment_start', 'Start date'),
      {
        id: 'employment_current',
        label: 'Current role',
        type: 'SINGLE_SELECT',
        options: [
          { id: 'yes', label: 'Yes' },
          { id: 'no', label: 'No' },
        ],
      },
      ...dateDrafts('employment_end', 'End date', { question_id: 'employment_current', answer_equals: 'no' }),
    ]),
  ];
}

/** The application's `educations` and `employments`. Throws an InputError for half an entry or an unlisted name. */
export async function historyOf(given: readonly QuestionAnswer[], lookUp: LookUp): Promise<object> {
  const answers = new Map(given.map(({ question_id, answer }) => [question_id, answer]));
  const text = (id: string) =>
    [answers.get(id)]
      .flat()
      .filter((part) => typeof part !== 'object')
      .join('');
  const isBegun = (entry: string) =>
    [...answers.keys()].some((id) => id.startsWith(`${entry}_`) && text(id) !== '');
  function part(id: string): string {
    if (text(id) === '')
      throw new InputError(`Greenhouse takes only a whole entry. Answer ${id} too, or leave the entry out.`);
    return text(id);
  }
  const date = (id: string) => ({ month: part(`${id}_month`), year: part(`${id}_year`) });

  async function idIn(list: EducationList, id: string): Promise<string | number> {
    const wanted = fold(part(id));
    const items = await lookUp(list, text(id).trim());
    const found = items.find((item) => fold(item.text) === wanted);
    if (found) return found.id;
    const nearest = items
      .map((item) => item.text)
      .sort((a, b) => distance(fold(a), wanted) - distance(fold(b), wanted))
      .slice(0, 3);
    const advice =
      nearest.length > 0 ? `The nearest are: ${nearest.join('; ')}.` : 'Give its full name, or "Other".';
    throw new InputError(`Greenhouse's list of ${list} does not have the answer to ${id}. ${advice}`);
  }

  const education = isBegun('education') && {
    school_name_id: await idIn('schools', 'education_school'),
    degree_id: await idIn('degrees', 'education_degree'),
    discipline_id: await idIn('disciplines', 'education_discipline'),
    start_date: date('education_start'),
    end_date: date('education_end'),
  };
  const current = text('employment_current') === 'yes';
  const employment = isBegun('employment') && {
    company_name: part('employment_company'),
    title: part('employment_title'),
    start_date: date('employment_start'),
    current,
    end_date: current ? undefined : date('employment_end'),
  };
  return { ...(education && { educations: [education] }), ...(employment && { employments: [employment] }) };
}
