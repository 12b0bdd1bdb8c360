/** Builders of ATS records. A mapping gives what its provider knows, and these fill in the rest. */
import type { z } from 'zod';
import * as model from './model/ats.js';
import { withBlanks } from './model/inspect.js';
import { builderOf, type Builder, type Given, type Ref, type Text } from './records.js';

export { readPay } from '../values/money.js';
export { splitName } from '../values/names.js';
export { employmentType } from './employment-types.js';

/** The unified id of a provider's record in a list. */
export type IdOf = (list: string, remoteId: string) => string;

export function refTo(idOf: IdOf, list: string, remoteId: string): Ref {
  return { id: idOf(list, remoteId), remote_id: remoteId };
}

export type Named = Ref & { name: Text };
export type Stage = z.input<typeof model.stage> & Ref;
export type Person = z.input<typeof model.person> & Ref;
export type Contact = z.input<typeof model.contact>;
export type ApplicationState = z.input<typeof model.applicationState> & Ref;
/** @deprecated Use `ApplicationState`. */
export type Standing = ApplicationState;
export type Meeting = z.input<typeof model.meeting>;
export type Offer = Given<typeof model.offer>;

export type Job = Required<Omit<Given<typeof model.job>, 'screening_questions'>> & {
  screening_questions: object[];
};
export type Candidate = Omit<Given<typeof model.candidate>, 'applications'> & {
  applications: ApplicationState[];
};
export type Application = Omit<Given<typeof model.application>, 'screening_question_answers'> & {
  screening_question_answers: object[];
};

export const job: Builder<Job> = builderOf(model.job);

export const candidate: Builder<Candidate> = ({ applications = [], ...fields }) =>
  withBlanks(model.candidate, {
    applications: applications.map((state) =>
      Object.assign({}, state, {
        changed_at: state.remote_updated_at ?? state.remote_created_at ?? new Date(0).toISOString(),
      }),
    ),
    ...fields,
  });

export const application: Builder<Application> = (fields) =>
  withBlanks(
    model.application,
    Object.assign({}, fields, {
      candidate_id: fields.candidate?.id ?? fields.candidate_id,
      source: fields.source ?? fields.candidate?.source,
      job_id: fields.job?.id ?? fields.job_id,
      current_stage_id: fields.current_stage?.id ?? fields.current_stage_id,
    }),
  );

export const interview = builderOf(model.interview);
export const offer = builderOf(model.offer);
export const scorecard = builderOf(model.scorecard);
export const note = builderOf(model.note);
export const attachment = builderOf(model.attachment);
export const user = builderOf(model.user);
export const applicationStage = builderOf(model.applicationStage);
export const rejectionReason = builderOf(model.label);

export interface Question {
  id: string;
  title: Text;
  description?: Text;
  required: boolean | null;
  category?: 'EEO';
  /** One of FORMATS, or undefined for a kind that the unified model lacks. */
  format: { type: string } | undefined;
  options?: { id: string; name: Text }[];
}

export const FORMATS = {
  line: { type: 'TEXT', display_type: 'SINGLE_LINE' },
  paragraph: { type: 'TEXT', display_type: 'MULTI_LINE' },
  number: { type: 'NUMBER' },
  date: { type: 'DATE' },
  yesNo: { type: 'BOOLEAN' },
  oneChoice: { type: 'SINGLE_SELECT' },
  choices: { type: 'MULTI_SELECT' },
  file: { type: 'FILE' },
};

/** A job's `screening_questions`. */
export function questions(idOf: IdOf, asked: Question[]): object[] {
  return asked.map(({ id, format = { type: 'UNKNOWN' }, options = [], ...question }, index) => ({
    ...refTo(idOf, 'ats_screening_questions', id),
    ...question,
    index,
    format: {
      ...format,
      ...(format.type.endsWith('_SELECT') && {
        options: options.map(({ id, name }) => ({ ...refTo(idOf, 'options', id), name: name ?? '' })),
      }),
    },
  }));
}

/** A job's salary fields. A range without an amount is none. */
export function salary(
  from: number | null | undefined,
  to: number | null | undefined,
  currency: Text | undefined,
  period?: Text,
) {
  if (from == null && to == null) return {};
  return {
    salary_amount_from: from,
    salary_amount_to: to,
    salary_currency: currency?.toUpperCase(),
    salary_period: period,
  };
}

export const escapeHtml = (text: string) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A description out of its parts. Headings are plain text. */
export function description(parts: { heading?: Text; html: Text | undefined }[]): Text {
  const sections = parts.map(({ heading, html }) =>
    heading && html ? `<h3>${escapeHtml(heading)}</h3>${html}` : html,
  );
  return sections.filter(Boolean).join('') || null;
}

/** For providers whose tags or stages are only names, which then serve as their ids. */
export function byName(idOf: IdOf, list: string, name: string): Named {
  return { name, ...refTo(idOf, list, name) };
}
