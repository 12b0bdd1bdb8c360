/** Turns a job post's questions into our form. */
import { buildQuestions, information, section, type Draft } from '../../../../core/forms/build.js';
import type { Block, Form, Question, QuestionType } from '../../../../core/forms/model.js';
import { historyForm, type Offered } from './history.js';
import { plainText } from './plain-text.js';
import { demographicId, freeFormId, type DemographicQuestion, type Post, type PostQuestion } from './post.js';

const TYPES: Record<string, QuestionType> = {
  input_file: 'FILE',
  multi_value_single_select: 'SINGLE_SELECT',
  multi_value_multi_select: 'MULTI_SELECT',
};

function draftsOf({ label, required, description, fields }: PostQuestion): Draft[] {
  // A résumé may be a file or pasted text, and either satisfies the question. We ask for the file.
  const field = fields.find(({ type }) => type === 'input_file') ?? fields[0];
  if (!field) return [];
  const id = field.name.replace(/\[]$/, '');
  const hidden = field.type === 'input_hidden';
  const isCoordinate = id === 'latitude' || id === 'longitude';
  if (hidden && !isCoordinate) return [];
  return [
    {
      id,
      name: id,
      label: label.trim(),
      type: isCoordinate ? 'NUMBER' : (TYPES[field.type] ?? 'TEXT'),
      required: !isCoordinate && required === true,
      description: isCoordinate
        ? 'Greenhouse keeps the location only with its coordinates.'
        : plainText(description),
      options: field.values?.map(({ label, value }) => ({ id: String(value), label: label.trim() })),
    },
  ];
}

function demographicDrafts({ id, label, required, type, answer_options }: DemographicQuestion): Draft[] {
  const question: Draft = {
    id: demographicId(id),
    label: label.trim(),
    type: TYPES[type] ?? 'SINGLE_SELECT',
    required: required === true,
    options: answer_options.map((option) => ({ id: String(option.id), label: option.label.trim() })),
  };
  const freeForms = answer_options
    .filter((option) => option.free_form)
    .map((option): Draft => ({
      id: freeFormId(id, option.id),
      label: option.label.trim(),
      type: 'TEXT',
      required: false,
      displayWhen: {
        question_id: question.id,
        answer_equals: question.type === 'MULTI_SELECT' ? [String(option.id)] : String(option.id),
      },
    }));
  return [question, ...freeForms];
}

function consents({ data_compliance, demographic_questions }: Post): Question[] {
  const [rules] = data_compliance ?? [];
  if (!rules) return [];
  const consent = (
    name: string,
    label: string,
    key: Question['unified_key'],
    required: boolean,
  ): Question[] =>
    buildQuestions([{ id: `gdpr_${name}_given`, label, type: 'BOOLEAN', required }]).map((question) => ({
      ...question,
      category: null,
      unified_key: key,
    }));
  const period = rules.retention_period ? ` for ${rules.retention_period} days` : '';
  const processing = 'I consent to the processing of my data for this application';
  const retention = `I consent to the retention of my data${period} for future opportunities`;
  const demographic = 'I consent to the processing of my answers to the demographic questions';
  const byPurpose = rules.requires_processing_consent || rules.requires_retention_consent;
  return [
    rules.requires_consent &&
      !byPurpose &&
      consent('consent', `${processing}, and to its retention${period}`, 'TERMS_AND_CONDITIONS', true),
    rules.requires_processing_consent &&
      consent('processing_consent', processing, 'TERMS_AND_CONDITIONS', true),
    rules.requires_retention_consent &&
      consent('retention_consent', retention, 'APPLICANT_POOL_CONSENT', false),
    rules.demographic_data_consent_applies &&
      demographic_questions &&
      consent('demographic_data_consent', demographic, null, false),
  ].flatMap((questions) => questions || []);
}

/** The API labels some of its own questions by their class, such as "VeteranStatus". */
const inWords = (label: string): string =>
  /^([A-Z][a-z]+){2,}$/.test(label)
    ? label.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    : label;

function survey(description: string | null | undefined, drafts: Draft[]): Block[] {
  const questions = buildQuestions(drafts).map((question): Block => ({
    ...question,
    label: inWords(question.label),
    category: 'EEO',
  }));
  return [...information(plainText(description), 'EEO'), ...questions];
}

export function formOf(post: Post, offered: Offered = {}): Form {
  const demographics = post.demographic_questions;
  return [
    ...buildQuestions([...post.questions, ...(post.location_questions ?? [])].flatMap(draftsOf)),
    ...historyForm(post, offered),
    ...section(
      'Voluntary Self-Identification',
      (post.compliance ?? []).flatMap((block) =>
        survey(block.description, (block.questions ?? []).flatMap(draftsOf)),
      ),
    ),
    ...section(
      demographics?.header ?? 'Demographic Questions',
      survey(demographics?.description, (demographics?.questions ?? []).flatMap(demographicDrafts)),
    ),
    ...consents(post),
  ];
}
