/** A posting as a job of Kombo's unified ATS API, with its form as screening questions. */
import type { Block, Condition, Form, Question, QuestionKey } from '../forms/model.js';
import { mustBeTrue } from '../forms/validate.js';
import { mentioning } from '../forms/vocabulary.js';
import { fold } from '../forms/words.js';
import { UNIFIED_LISTS } from '../unified/model/index.js';
import { withBlanks } from '../unified/model/inspect.js';
import type { Posting } from './posting.js';

/** The questions that are not listed, and the part of the request that answers each. */
const STANDARD_FIELDS: Partial<Record<QuestionKey, string>> = {
  FIRST_NAME: 'candidate.first_name',
  LAST_NAME: 'candidate.last_name',
  FULL_NAME: 'candidate.first_name and candidate.last_name',
  EMAIL: 'candidate.email_address',
  FULL_PHONE_NUMBER: 'candidate.phone_number',
  RESUME: 'an attachment of type CV',
};

export function standardFieldOf({ unified_key: key, question_type: type }: Question): string | undefined {
  return key && type === (key === 'RESUME' ? 'FILE' : 'TEXT') ? STANDARD_FIELDS[key] : undefined;
}

/** No unified key stands for it. */
const COVER_LETTER = mentioning('coverLetter');
export const isCoverLetter = ({ question_type, label }: Question) =>
  question_type === 'FILE' && COVER_LETTER.test(fold(label));

/** It is listed, and may be left out where the request's `candidate` or `attachments` answer it. */
const isFilledIn = (question: Question) =>
  isCoverLetter(question) ||
  /^(GENDER|EXPECTED_START_DATE|RESIDENCE_(COUNTRY|CITY|STATE|LINE_1|ZIP_CODE))$/.test(
    question.unified_key ?? '',
  );

export function unifiedJob(posting: Posting, form: Form, maxFileBytes: number) {
  return withBlanks(UNIFIED_LISTS.ats_jobs, {
    id: posting.id,
    remote_id: posting.id,
    job_code: posting.job_code,
    status: 'OPEN',
    visibility: 'PUBLIC',
    post_url: posting.url,
    remote_url: posting.url,
    changed_at: posting.updated_at,
    screening_questions: screeningQuestions(form, maxFileBytes),
  });
}

export function screeningQuestions(form: Form, maxFileBytes: number) {
  const listed = flatten(form).filter((block) => block.block_type !== 'QUESTION' || !standardFieldOf(block));
  return listed.map((block, index) => ({
    ...(block.block_type === 'QUESTION'
      ? asked(block, maxFileBytes)
      : told(`information-${index}`, block.text)),
    category: block.category,
    index,
    ...precondition(block.display_when),
  }));
}

function flatten(blocks: Form): Exclude<Block, { block_type: 'SECTION' }>[] {
  return blocks.flatMap((block) => (block.block_type === 'SECTION' ? flatten(block.children) : [block]));
}

function asked(question: Question, maxFileBytes: number) {
  const { question_id: id, label: title, description, required, question_type: type, options } = question;
  const format = {
    type,
    ...(options && { options: options.map(({ id, label }) => ({ id, remote_id: id, name: label })) }),
    ...(isFilledIn(question) && { filled_from_candidate: true }),
    ...(mustBeTrue(question) && { must_be_true: true }),
    ...(type === 'FILE' && { max_file_size_bytes: maxFileBytes }),
  };
  return { id, remote_id: id, title, description, required, format };
}

function told(id: string, description: string) {
  return { id, remote_id: null, title: null, description, required: false, format: { type: 'INFORMATION' } };
}

function precondition(condition: Condition | null) {
  return {
    precondition_question_id: condition?.question_id ?? null,
    precondition_options: condition && [condition.answer_equals].flat(),
  };
}
