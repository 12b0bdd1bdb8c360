import { DAY_MS } from '../../kit/index.js';
import { JOB_TITLES } from '../../kit/fiction.js';
import { nulls, personOf } from '../../kit/fields.js';
import type { Records, Row, Seed } from '../../kit/records.js';
import type { HarvestModel } from './organization.js';

const ofApplication = { application_id: 'applications' };

function onApplication({ link }: Seed) {
  const { id, candidate_id, job_id } = link('applications', 'application_id');
  return { application_id: id, candidate_id, job_id };
}

/** Starts a row of the application's history, and points the application at it. */
export function enterStage(records: Records, application: Row, stage: Row, at = records.clock.now()): void {
  const entered = { application_id: application.id, job_interview_stage_id: stage.id };
  const { id } = records.insert('application_stages', entered, at);
  Object.assign(application, { stage_id: id, stage_name: stage.name });
}

/** Candidates, and all that happens to them. */
export const pipelineModels: Record<string, HarvestModel> = {
  candidates: {
    count: 24,
    seed(seed) {
      const { first, last, email, phone } = personOf(seed);
      return {
        first_name: first,
        last_name: last,
        company: seed.nth(['Brightwell Labs', 'Oakline Freight', null]),
        title: seed.nth(JOB_TITLES),
        private: false,
        can_email: true,
        last_activity_at: seed.at,
        tags: seed.nth([['Referral'], [], ['Relocating', 'Returning']]),
        linked_user_ids: [],
        email_addresses: [{ value: email, type: 'personal' }],
        phone_numbers: [{ value: phone, type: 'mobile' }],
        addresses: seed.nth([[{ value: '12 Example Street, Berlin', type: 'home' }], []]),
        website_addresses: [],
        social_media_addresses: seed.nth([[], [{ value: `social.example.com/${seed.index}` }]]),
        custom_fields: seed.nth([{ open_to_relocation: true, languages: ['English', 'German'] }, null]),
        ...nulls('preferred_name time_zone'),
      };
    },
    filters: 'email tag private last_activity_at custom_field_option_id',
  },
  // Of the first thirty, every sixth is rejected, the fifth is hired, and the last but one is a jobless prospect.
  applications: {
    count: 30,
    seed({ link, index, at }) {
      const rejected = index < 30 && index % 6 === 5;
      const unrejected = index === 4 ? 'hired' : 'in_process';
      return {
        candidate_id: link('candidates').id,
        job_id: index === 28 ? null : link('jobs').id,
        status: rejected ? 'rejected' : unrejected,
        prospect: index === 28,
        prospective_job_ids: [],
        source_id: link('sources').id,
        referrer_id: index % 3 === 1 ? link('referrers').id : null,
        needs_decision: false,
        rejected_at: rejected ? at : null,
        rejection_reason_id: rejected ? link('rejection_reasons').id : null,
        last_activity_at: at,
        answers: [{ question: 'Do you need a visa?', answer: index % 4 === 0 ? 'Yes' : 'No' }],
        custom_fields: { years_of_experience: index % 12, available_from: '2027-03-01' },
        ...nulls(
          'job_post_id stage_id stage_name recruiter_id coordinator_id agency_note_id location_address',
        ),
      };
    },
    added(application, records, at) {
      const { id, job_id, status, stage_name, rejection_reason_id } = application;
      const [stage] = records.where(
        'job_interview_stages',
        { job_id, ...(!!stage_name && { name: stage_name }) },
        1,
      );
      if (stage && status === 'in_process') enterStage(records, application, stage, at);
      if (status === 'rejected')
        records.insert('rejection_details', { application_id: id, rejection_reason_id }, at);
    },
    owners: { candidate_id: 'candidates' },
    filters: `candidate_ids job_ids prospective_job_ids job_post_ids source_ids referrer_ids stage_ids stage_name
      status prospect last_activity_at custom_field_option_id`,
  },
  application_stages: {
    count: 0,
    seed: ({ link, at }) => ({
      application_id: link('applications').id,
      job_interview_stage_id: link('job_interview_stages').id,
      entered_at: at,
      exited_at: null,
      current: true,
    }),
    view(row, { clock }) {
      const end = typeof row.exited_at === 'string' ? Date.parse(row.exited_at) : clock.now();
      return { ...row, days_in_stage: Math.floor((end - Date.parse(String(row.entered_at))) / DAY_MS) };
    },
    owners: ofApplication,
    filters: 'application_ids job_interview_stage_ids current',
  },
  rejection_details: {
    count: 0,
    seed: ({ link, at }) => ({
      application_id: link('applications').id,
      rejection_reason_id: link('rejection_reasons').id,
      rejected_at: at,
      rejected_by_id: link('users').id,
      ...nulls('rejection_note_id question_custom_fields'),
    }),
    owners: ofApplication,
    filters: 'application_ids rejection_reason_ids',
  },
  // Every fourth lasts all day, and so has dates but no times.
  interviews: {
    count: 8,
    seed(seed) {
      const { candidate_id, ...links } = onApplication(seed);
      const day = new Date(Date.parse(seed.at) + 21 * DAY_MS).toISOString().slice(0, 10);
      return {
        ...links,
        ...nulls(
          'starts_at ends_at all_day_start_on all_day_end_on availability_received_at external_event_id',
        ),
        ...(seed.index % 4 === 3
          ? { all_day_start_on: day, all_day_end_on: day }
          : { starts_at: `${day}T09:00:00.000Z`, ends_at: `${day}T10:00:00.000Z` }),
        job_interview_id: 9000 + (seed.index % 4),
        status: seed.nth(['scheduled', 'complete', 'awaiting_feedback']),
        location: seed.nth(['Room 2', null]),
        organizer_id: seed.link('users').id,
        scheduled_at: seed.at,
        video_conferencing_url: `https://meet.example.com/${seed.index}`,
      };
    },
    owners: ofApplication,
    filters:
      'application_ids job_ids job_interview_ids organizer_ids status starts_at ends_at external_event_id',
  },
  // They outlive their application, but not its candidate.
  scorecards: {
    count: 4,
    seed: ({ link, nth, index, at }) => ({
      application_id: link('applications').id,
      interview_kit_id: 8000 + index,
      interviewer_id: link('users').id,
      submitter_id: link('users').id,
      candidate_rating: nth(['yes', 'strong_yes', 'no', 'no_decision']),
      status: nth(['complete', 'complete', 'complete', 'draft']),
      interviewed_at: at,
      submitted_at: nth([at, at, at, null]),
      notes: 'Clear and thorough.',
      notes_with_tags: 'Clear and thorough.',
      ...nulls('public_notes public_notes_with_tags private_notes private_notes_with_tags'),
    }),
    filters:
      'application_ids interview_kit_ids interviewer_ids submitter_ids status interviewed_at submitted_at',
  },
  interviewers: {
    count: 8,
    seed: ({ link, index }) => ({
      interview_id: link('interviews').id,
      user_id: link('users').id,
      email: link('users').primary_email,
      scorecard_id: index < 4 ? link('scorecards').id : null,
      response_status: 'accepted',
    }),
    owners: { interview_id: 'interviews' },
    filters: 'interview_ids user_ids scorecard_ids',
  },
  // A superseded version comes with the one that replaced it.
  offers: {
    count: 3,
    seed: (seed) => ({
      ...onApplication(seed),
      version: 1,
      status: ['Created', 'Rejected', 'Deprecated'][seed.index] ?? 'Created',
      starts_on: '2027-04-01',
      sent_on: seed.at.slice(0, 10),
      custom_fields: { salary: { amount: 72_000, unit: 'EUR' } },
      ...nulls('opening_id resolved_at'),
    }),
    added({ status, application_id, version }, records, at) {
      if (status === 'Deprecated')
        records.insert('offers', { application_id, version: Number(version) + 1 }, at);
    },
    owners: ofApplication,
    filters:
      'application_ids candidate_ids job_ids opening_ids current_only status resolved_at sent_on starts_on',
  },
  // `content` is the file in base64. It is served only through the signed `url`.
  attachments: {
    count: 4,
    seed(seed) {
      const { job_id, ...links } = onApplication(seed);
      const content = Buffer.from(`%PDF-1.4\n%\xe2\xe3\xcf\xd3\nResume ${seed.index}\n%%EOF`, 'latin1');
      const filename = `resume-${seed.index + 1}.pdf`;
      return { ...links, type: 'resume', filename, content: content.toString('base64') };
    },
    owners: ofApplication,
    filters: 'application_ids candidate_ids type',
  },
  notes: {
    count: 5,
    seed(seed) {
      const { job_id, ...links } = onApplication(seed);
      return {
        ...links,
        user_id: seed.link('users').id,
        type: 'NOTE',
        body: `Can start in ${seed.random.int(2, 12)} weeks.`,
        visibility: seed.nth(['publicly_visible', 'privately_visible', 'admin_only_visible']),
        ...nulls('subject email_from email_to email_cc'),
      };
    },
    owners: { candidate_id: 'candidates' },
    filters: 'candidate_ids application_ids user_ids type visibility',
  },
};
