/** Harvest's candidates, and what happens to them, in the unified model. */
import { z } from 'zod';
import * as ats from '../../../../core/unified/ats.js';
import { addressOf } from '../../../../core/unified/records.js';
import * as f from '../../../engine/fields.js';
import { many, mapping, one, view, type RowOf } from '../../../engine/unified.js';
import { custom_fields, definitions, typedCustomFields } from './custom-fields.js';
import { personOf, stageOf, stages, times, timesOf, users } from './unified-jobs.js';

const contacts = f.list(z.object({ value: z.string(), type: f.text }));
const contactFields = {
  id: f.id,
  first_name: f.text,
  last_name: f.text,
  email_addresses: contacts,
  phone_numbers: contacts,
  social_media_addresses: contacts,
  tags: f.list(z.string()),
};
const people = view('candidates', contactFields);

function contactOf(row: RowOf<typeof people>, idOf: ats.IdOf) {
  const upper = (type: string | null) => type?.toUpperCase() ?? null;
  return {
    first_name: row.first_name,
    last_name: row.last_name,
    email_addresses: row.email_addresses.map(({ value, type }) => ({
      email_address: value,
      type: upper(type),
    })),
    phone_numbers: row.phone_numbers.map(({ value, type }) => ({ phone_number: value, type: upper(type) })),
    social_media: row.social_media_addresses.map(({ value }) => ({ link: value })),
    tags: row.tags.map((tag) => ats.byName(idOf, 'ats_tags', tag)),
    ...ats.refTo(idOf, 'ats_candidates', row.id),
  };
}

const reasons = view('rejection_reasons', { name: f.text });
const stateFields = {
  id: f.id,
  status: f.word('rejected', 'converted'),
  prospect: f.flag,
  rejected_at: f.time,
  ...times,
};
const stateJoins = {
  job: one('job_id', view('jobs', { id: f.id, name: f.text })),
  // `stage_id` names a row of the application's history, which in turn names the stage.
  entered: one('stage_id', view('application_stages', {}, { stage: one('job_interview_stage_id', stages) })),
  stage: one('job_interview_stage_id', stages),
  reason: one('rejection_reason_id', reasons),
  rejections: many(
    view('rejection_details', {}, { reason: one('rejection_reason_id', reasons) }),
    'application_id',
  ),
};
const applicationStates = view('applications', stateFields, stateJoins);

/** A prospect has not applied. One who does is marked converted, and gets an application of their own. */
const isProspect = ({ prospect, status }: RowOf<typeof applicationStates>) =>
  prospect === true || status === 'converted';

function stateOf(row: RowOf<typeof applicationStates>, idOf: ats.IdOf): ats.ApplicationState {
  const stage = row.entered?.stage ?? row.stage;
  const outcome = f.translate({ rejected: 'DECLINED', hired: 'HIRED' } as const, row.status) ?? 'PENDING';
  const reason = outcome === 'DECLINED' ? (row.reason ?? row.rejections.at(-1)?.reason) : null;
  return {
    outcome,
    rejection_reason_name: reason?.name ?? null,
    rejected_at: row.rejected_at,
    current_stage: stage && stageOf(stage, idOf),
    job: row.job && { name: row.job.name, ...ats.refTo(idOf, 'ats_jobs', row.job.id) },
    ...ats.refTo(idOf, 'ats_applications', row.id),
    ...timesOf(row),
  };
}

const meetingFields = {
  id: f.id,
  status: f.word('skipped'),
  starts_at: f.time,
  ends_at: f.time,
  all_day_start_on: f.time,
  all_day_end_on: f.time,
  location: f.text,
};
const planned = one('job_interview_id', view('job_interviews', { name: f.text }));
const meetings = view('interviews', meetingFields, { planned });

function meetingOf(row: RowOf<typeof meetings>, idOf: ats.IdOf) {
  return {
    ...ats.refTo(idOf, 'ats_interviews', row.id),
    title: row.planned?.name ?? null,
    starting_at: row.starts_at ?? row.all_day_start_on,
    ending_at: row.ends_at ?? row.all_day_end_on,
    location: addressOf(row.location),
    canceled: row.status === 'skipped',
  };
}

const offerFields = { id: f.id, status: f.word('Created'), sent_on: f.time };
const offerStates = view('offers', offerFields);

function offerOf({ id, status, sent_on }: RowOf<typeof offerStates>, idOf: ats.IdOf) {
  const Created = sent_on ? 'SENT' : 'DRAFT';
  const states = { Created, Accepted: 'ACCEPTED', Rejected: 'DECLINED', Deprecated: 'ABANDONED' } as const;
  return { ...ats.refTo(idOf, 'ats_offers', id), status: f.translate(states, status) ?? null };
}

const parents = view('applications', stateFields, {
  ...stateJoins,
  candidate: one('candidate_id', people),
});
const onApplication = { application: one('application_id', parents) };

function parentOf({ application }: { application: RowOf<typeof parents> | null }, idOf: ats.IdOf) {
  if (!application) return {};
  const { id, remote_id, outcome, rejection_reason_name, job } = stateOf(application, idOf);
  const candidate = application.candidate && contactOf(application.candidate, idOf);
  return {
    application_id: id,
    application: { id, remote_id, outcome, rejection_reason_name, job, candidate },
  };
}

export const unifiedPipeline = {
  ats_candidates: mapping(
    view(
      'candidates',
      {
        ...contactFields,
        company: f.text,
        title: f.text,
        private: f.flag,
        addresses: contacts,
        custom_fields,
        ...times,
      },
      { definitions, applications: many(applicationStates, 'candidate_id') },
    ),
    (row, idOf) =>
      ats.candidate({
        company: row.company,
        title: row.title,
        confidential: row.private,
        location: addressOf(row.addresses[0]?.value),
        custom_fields: typedCustomFields(row, 'candidate'),
        applications: row.applications
          .filter((application) => !isProspect(application))
          .map((application) => stateOf(application, idOf)),
        ...contactOf(row, idOf),
        ...timesOf(row),
      }),
  ),

  ats_applications: mapping(
    view(
      'applications',
      {
        ...stateFields,
        answers: f.list(z.object({ question: z.string(), answer: f.text })),
        custom_fields,
      },
      {
        ...stateJoins,
        definitions,
        candidate: one('candidate_id', people),
        source: one('source_id', view('sources', { name: f.text })),
        interviews: many(meetings, 'application_id'),
        offers: many(offerStates, 'application_id'),
      },
    ),
    (row, idOf) =>
      ats.application({
        source: row.source?.name,
        candidate: row.candidate && { source: row.source?.name ?? null, ...contactOf(row.candidate, idOf) },
        custom_fields: typedCustomFields(row, 'application'),
        screening_question_answers: row.answers.map(({ question, answer }) => ({
          question: { remote_id: null, title: question, type: 'TEXT' },
          answer: { content: answer },
        })),
        interviews: row.interviews.map((interview) => meetingOf(interview, idOf)),
        offers: row.offers.map((offer) => offerOf(offer, idOf)),
        ...stateOf(row, idOf),
      }),
    { leavesOut: isProspect },
  ),

  ats_interviews: mapping(
    view(
      'interviews',
      { ...meetingFields, video_conferencing_url: f.text, ...times },
      {
        ...onApplication,
        planned,
        panel: many(view('interviewers', {}, { user: one('user_id', users) }), 'interview_id'),
      },
    ),
    (row, idOf) =>
      ats.interview({
        ...meetingOf(row, idOf),
        ...parentOf(row, idOf),
        video_conferencing_url: row.video_conferencing_url,
        users: row.panel.flatMap(({ user }) => (user ? personOf(user, idOf) : [])),
        ...timesOf(row),
      }),
  ),

  ats_offers: mapping(
    view(
      'offers',
      { ...offerFields, starts_on: f.time, custom_fields, ...times },
      { ...onApplication, definitions },
    ),
    (row, idOf) =>
      ats.offer({
        ...offerOf(row, idOf),
        ...parentOf(row, idOf),
        employment_start_date: row.starts_on,
        custom_fields: typedCustomFields(row, 'offer'),
        ...timesOf(row),
      }),
  ),

  ats_scorecards: mapping(
    view(
      'scorecards',
      { id: f.id, application_id: f.reference, candidate_rating: f.text, notes: f.text, ...times },
      {
        application: one('application_id', view('applications', { candidate_id: f.reference })),
        author: one('interviewer_id', users),
        seats: many(view('interviewers', { interview_id: f.reference }), 'scorecard_id'),
      },
    ),
    (row, idOf) => {
      const idIn = (list: string, id: string | null | undefined) => (id ? idOf(list, id) : null);
      const response = (remote_id: string, label: string, answer: string | null) =>
        ({ remote_id, label, description: null, required: false, type: 'TEXT', answer }) as const;
      return ats.scorecard({
        remote_id: row.id,
        application_id: idIn('ats_applications', row.application_id),
        candidate_id: idIn('ats_candidates', row.application?.candidate_id),
        interview_id: idIn('ats_interviews', row.seats[0]?.interview_id),
        author_id: idIn('ats_users', row.author?.id),
        author: row.author && personOf(row.author, idOf),
        responses: [
          response('candidate_rating', 'Overall recommendation', row.candidate_rating),
          response('notes', 'Key take-aways', row.notes),
        ],
        ...timesOf(row),
      });
    },
  ),
};
