/** Checks what a language model proposes against the form, and applies what holds. */
import { z } from 'zod';
import { corrected, correctionsTo, type SiteCorrections } from '../../core/forms/corrections.js';
import { inferOptionKeys } from '../../core/forms/infer-option-keys.js';
import { fitsType, isAboutOthers } from '../../core/forms/infer-question-keys.js';
import {
  questionKeySchema,
  questionsOf,
  type Form,
  type Question,
  type QuestionKey,
} from '../../core/forms/model.js';
import { fold } from '../../core/forms/words.js';
import { quoted } from '../browser/doubts.js';
import { subjectsIn, type Subject } from './subjects.js';

/** The model picks a doubt and never words one, so a page cannot speak to an operator through it. */
export const DOUBTS = {
  wrong_label: 'may have the wrong label',
  wrong_type: 'may have the wrong type',
  wrong_options: 'may have the wrong options',
  wrong_key: 'may have the wrong unified key',
  no_question: 'may be no question for a candidate',
};

export const proposalSchema = z.object({
  id: z.string().max(200),
  label: z.string().max(2000).nullable().optional(),
  key: questionKeySchema.nullable().optional(),
  doubt: z
    .enum(Object.keys(DOUBTS) as (keyof typeof DOUBTS)[])
    .nullable()
    .optional(),
});
export type Proposal = z.output<typeof proposalSchema>;

const CONSENTS: QuestionKey[] = ['TERMS_AND_CONDITIONS', 'APPLICANT_POOL_CONSENT'];
/** A form that asks for one of the parts does not ask for the whole, nor the other way round. */
const WHOLES: [whole: QuestionKey, ...parts: QuestionKey[]][] = [
  ['FULL_NAME', 'FIRST_NAME', 'LAST_NAME'],
  ['FULL_PHONE_NUMBER', 'PHONE_COUNTRY_CODE', 'PHONE_NATIONAL_NUMBER'],
  ['RESIDENCE_FULL_STRING', 'RESIDENCE_LINE_1', 'RESIDENCE_STREET_NAME', 'RESIDENCE_CITY'],
];

function isTaken(key: QuestionKey, keys: Set<QuestionKey | null>): boolean {
  const rivals = WHOLES.flatMap(([whole, ...parts]) =>
    key === whole ? parts : parts.includes(key) ? [whole] : [],
  );
  return [key, ...rivals].some((other) => keys.has(other));
}

const isBoxToTick = ({ question_type, options }: Question): boolean =>
  question_type === 'BOOLEAN' || options?.length === 1;

/** The page's own text, whole: a part of a sentence may say the opposite. */
function labelFor({ question, nearby }: Subject, proposed: string, taken: Set<string>): string | undefined {
  // A box's label is what the candidate declares, and a keyed question is filled in by what its label said.
  if (isBoxToTick(question) || question.unified_key || taken.has(fold(proposed))) return undefined;
  return nearby.find((text) => fold(text) !== '' && fold(text) === fold(proposed));
}

function fits({ question, section }: Subject, key: QuestionKey): boolean {
  const { label, question_type: type } = question;
  return fitsType(key, type) && !isAboutOthers({ label, type, section }, key);
}

/** A label that gave a key was understood, and a question cannot be wrong in what it does not have. */
function mayBeDoubted({ unified_key: key, options }: Question, doubt: keyof typeof DOUBTS): boolean {
  if (doubt === 'wrong_label' || doubt === 'no_question') return key === null;
  return doubt === 'wrong_key' ? key !== null : doubt !== 'wrong_options' || options !== null;
}

export interface Advised {
  form: Form;
  /** The page's label of each question that now has another. */
  labels: Record<string, string>;
  doubts: string[];
}

/** Ids, types, options and required marks stay. So do the rules' keys, and what an operator has corrected. */
export function applyProposals(asRead: Form, proposals: Proposal[], site?: SiteCorrections): Advised {
  const corrections = site ? correctionsTo(asRead, 'browser', site) : {};
  const form = structuredClone(asRead);
  const questions = questionsOf(form);
  const keys = new Set(
    [...questions, ...questionsOf(site ? corrected(asRead, 'browser', site) : [])].map((q) => q.unified_key),
  );
  const takenLabels = new Set(questions.map(({ label }) => fold(label)));
  // A correction knows its question by its label, and by those of its neighbours.
  const keepsCorrections = (question: Question, label: string): boolean => {
    const renamed = questions.map((other) => (other === question ? { ...other, label } : other));
    const after = site ? correctionsTo(renamed, 'browser', site) : {};
    return Object.entries(corrections).every(([id, correction]) => after[id] === correction);
  };
  const advised: Advised = { form, labels: {}, doubts: [] };

  for (const subject of subjectsIn(form)) {
    const { question } = subject;
    const proposal = proposals.find(({ id }) => id === question.question_id);
    if (!proposal || Object.hasOwn(corrections, proposal.id)) continue;
    const note = (text: string): number => advised.doubts.push(`The language model ${text}.`);
    const { key, doubt } = proposal;
    const isFree = key && !question.unified_key && !isTaken(key, keys);
    const fitsAsRead = isFree && fits(subject, key);

    const label = proposal.label && labelFor(subject, proposal.label, takenLabels);
    if (label && keepsCorrections(question, label)) {
      note(`changed the label ${quoted(question.label)} to ${quoted(label)}`);
      const lines = [question.label, ...(question.description?.split('\n') ?? [])];
      advised.labels[question.question_id] = question.label;
      question.description = lines.filter((line) => line && line !== label).join('\n') || null;
      question.label = label;
      takenLabels.add(fold(label));
    }
    if (isFree && CONSENTS.includes(key)) {
      // A profile ticks a keyed consent unseen, so only an operator may give that key.
      if (isBoxToTick(question)) note(`thinks that ${quoted(question.label)} should have the key ${key}`);
    } else if (fitsAsRead && fits(subject, key)) {
      note(`gave ${quoted(question.label)} the key ${key}`);
      question.unified_key = key;
      keys.add(key);
      const options = question.options ?? [];
      const optionKeys = inferOptionKeys(
        question,
        options.map((option) => option.label),
      );
      for (const [at, option] of options.entries()) option.unified_key = optionKeys[at] ?? null;
    }
    if (doubt && mayBeDoubted(question, doubt))
      note(`thinks that ${quoted(question.label)} ${DOUBTS[doubt]}`);
  }
  return advised;
}
