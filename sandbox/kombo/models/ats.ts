import { DEPARTMENTS, JOB_TITLES, slug } from '../../kit/fiction.js';
import type { Embed, Fields, Model, SeedContext } from './model.js';
import {
  address,
  atHour,
  day,
  EXTENSIONS,
  NAME,
  named,
  NAMED,
  person,
  phone,
  REF,
  remoteTimes,
} from './parts.js';

const STAGES = ['Applied', 'Phone screen', 'Interview', 'Offer'];
const ROLES = [
  { remote_label: 'Site admin', scope: 'SYSTEM', unified_type: 'ADMIN' },
  { remote_label: 'Recruiter', scope: 'JOB', unified_type: 'RECRUITER' },
];
const QUESTIONS = [
  {
    title: 'Why do you want to join us?',
    format: { type: 'TEXT', display_type: 'MULTI_LINE', max_length: 900 },
  },
  { title: 'Do you need a visa?', format: { type: 'BOOLEAN' } },
  { title: 'Years of experience', format: { type: 'NUMBER', display_type: 'FIELD', min: 0, max: 50 } },
];

const OUTCOME = 'outcome rejection_reason_name';
const job: Embed = { model: 'ats_jobs', via: 'job_id', pick: NAMED };
const tags: Embed = { model: 'ats_tags', via: 'tag_ids', pick: NAMED };
const stage: Embed = { model: 'ats_application_stages', via: 'current_stage_id', pick: `${NAMED} index` };
const STAGE_DETAILS = `${NAMED} index status custom_fields integration_fields`;
const candidate: Embed = { model: 'ats_candidates', via: 'candidate_id', pick: `${NAME} email_addresses` };
const application: Embed = {
  model: 'ats_applications',
  via: 'application_id',
  embeds: { candidate, job },
  tracks: 'edits',
};
const author: Embed = { model: 'ats_users', via: 'author_id', pick: `${NAME} email` };
const byApplication = { candidate_ids: 'candidate_id', application_ids: 'application_id' };

function onApplication({ random, each, field }: SeedContext): Fields {
  const application_id = each('ats_applications');
  const candidate_id = field('ats_applications', application_id, 'candidate_id');
  return { candidate_id, application_id, ...remoteTimes(random) };
}

export const atsModels = {
  ats_roles: { count: ROLES.length, seed: ({ nth }) => nth(ROLES), filters: { scopes: 'scope' } },
  ats_tags: named(['Referral', 'Relocating', 'Silver medallist', 'Returning']),
  ats_rejection_reasons: named(['Position filled', 'Missing experience', 'Withdrew']),
  ats_application_stages: {
    count: STAGES.length,
    seed: ({ nth, index }) => ({ name: nth(STAGES), index, status: 'ACTIVE', ...EXTENSIONS }),
    hidden: ['index'],
  },
  ats_screening_questions: {
    unlisted: true,
    count: QUESTIONS.length,
    seed: ({ nth, index }) => ({
      ...nth(QUESTIONS),
      description: null,
      category: null,
      index,
      required: index > 0,
      precondition_question_id: null,
      precondition_options: null,
    }),
  },
  ats_users: {
    count: 5,
    seed: ({ random, ids }) => ({
      ...person(random),
      status: 'ACTIVE',
      role_ids: ids('ats_roles').slice(0, 1),
    }),
    embeds: {
      system_roles: {
        model: 'ats_roles',
        via: 'role_ids',
        pick: 'remote_id remote_label scope unified_type',
        tracks: 'edits',
        join: 'ats_join_users_roles',
      },
    },
    filters: { emails: 'email' },
  },
  ats_jobs: {
    count: JOB_TITLES.length,
    seed: ({ random, index, nth, ids, any }) => ({
      name: nth(JOB_TITLES),
      job_code: `REQ-${100 + index}`,
      description: `<p>Join a small team as our next <strong>${nth(JOB_TITLES)}</strong>.</p>`,
      confidential: false,
      weekly_hours: 40,
      status: nth(['OPEN', 'OPEN', 'OPEN', 'OPEN', 'OPEN', 'OPEN', 'CLOSED', 'DRAFT']),
      visibility: 'PUBLIC',
      employment_type: random.pick(['FULL_TIME', 'FULL_TIME', 'CONTRACT']),
      remote_work_status: random.pick(['REMOTE', 'HYBRID', 'ON_SITE']),
      category: null,
      department: nth(DEPARTMENTS),
      post_url: `https://careers.example.com/${slug(nth(JOB_TITLES))}`,
      experience_level: random.pick(['Mid-level', 'Senior']),
      salary_amount: null,
      salary_amount_from: random.int(50, 70) * 1000,
      salary_amount_to: random.int(75, 110) * 1000,
      salary_currency: 'EUR',
      salary_period: 'YEAR',
      location: address(random),
      remote_url: `https://ats.example.com/jobs/${index}`,
      opened_at: day(index),
      closed_at: null,
      contact_id: any('ats_users'),
      ...remoteTimes(random),
      ...EXTENSIONS,
      stage_ids: ids('ats_application_stages'),
      screening_question_ids: random.sample(ids('ats_screening_questions'), 2),
      hiring_team_ids: random.sample(ids('ats_users'), 2),
    }),
    embeds: {
      stages: {
        ...stage,
        via: 'stage_ids',
        pick: `${STAGE_DETAILS} remote_data`,
        tracks: 'membership',
        join: 'ats_join_jobs_application_stages',
      },
      screening_questions: {
        model: 'ats_screening_questions',
        via: 'screening_question_ids',
        pick: `${REF} title description format category index required precondition_question_id precondition_options`,
        tracks: 'edits',
        join: 'ats_join_jobs_screening_questions',
      },
      job_postings: {
        model: 'ats_job_postings',
        back: 'job_id',
        pick: `${REF} title description_html status visibility url remote_data`,
        tracks: 'edits',
      },
      hiring_team: {
        ...author,
        via: 'hiring_team_ids',
        reshape: (user) => ({
          ...user,
          hiring_team_roles: ['RECRUITER'],
          job_roles: [{ remote_id: 'recruiter', ...ROLES[1] }],
        }),
        tracks: 'membership',
        join: 'ats_join_jobs_users',
      },
    },
    filters: {
      statuses: 'status',
      status: 'status',
      job_codes: 'job_code',
      post_url: 'post_url',
      name_contains: 'name',
      employment_types: 'employment_type',
      visibilities: 'visibility',
      remote_created_after: 'remote_created_at',
    },
  },
  ats_job_postings: {
    unlisted: true,
    count: 6,
    seed: ({ each, field }) => ({
      job_id: each('ats_jobs'),
      title: field('ats_jobs', each('ats_jobs'), 'name'),
      description_html: field('ats_jobs', each('ats_jobs'), 'description'),
      url: field('ats_jobs', each('ats_jobs'), 'post_url'),
      status: 'ACTIVE',
      visibility: 'PUBLIC',
    }),
  },
  ats_candidates: {
    count: 24,
    seed({ random, index, ids }) {
      const { email, ...name } = person(random);
      return {
        ...name,
        email_addresses: [{ email_address: email, type: 'PERSONAL' }],
        phone_numbers: [{ phone_number: phone(random), type: 'MOBILE' }],
        social_media: [],
        company: random.pick(['Brightwell Labs', 'Oakline Freight', 'Tidewater Media', null]),
        title: random.pick(JOB_TITLES),
        confidential: false,
        source: random.pick(['Careers page', 'Referral', 'Job board']),
        location: address(random),
        remote_url: `https://ats.example.com/candidates/${index}`,
        ...remoteTimes(random),
        ...EXTENSIONS,
        tag_ids: random.sample(ids('ats_tags'), (index + 1) % 3),
      };
    },
    embeds: {
      tags: { ...tags, tracks: 'membership', join: 'ats_join_candidates_tags' },
      applications: {
        model: 'ats_applications',
        back: 'candidate_id',
        pick: `${REF} ${OUTCOME} rejected_at remote_url changed_at remote_created_at remote_updated_at`,
        embeds: { current_stage: stage, job },
        tracks: 'edits',
      },
    },
    filters: {
      email: 'email_addresses.email_address',
      first_name: 'first_name',
      last_name: 'last_name',
      job_ids: 'applications.job.id',
    },
  },
  ats_applications: {
    count: 30,
    seed: ({ random, index, each, any }) => ({
      ...(index % 6 === 5
        ? { outcome: 'DECLINED', rejection_reason_name: 'Position filled', rejected_at: day(240) }
        : { outcome: 'PENDING', rejection_reason_name: null, rejected_at: null }),
      current_stage_id: any('ats_application_stages'),
      job_id: any('ats_jobs'),
      candidate_id: each('ats_candidates'),
      remote_url: `https://ats.example.com/applications/${index}`,
      screening_question_answers: [
        {
          question: { remote_id: 'visa', title: 'Do you need a visa?', type: 'BOOLEAN' },
          answer: { checked: index % 4 === 0 },
        },
      ],
      ...remoteTimes(random),
      ...EXTENSIONS,
    }),
    embeds: {
      candidate: {
        ...candidate,
        pick: `${NAME} email_addresses phone_numbers social_media source remote_url`,
        embeds: { tags },
        tracks: 'edits',
      },
      current_stage: { ...stage, pick: STAGE_DETAILS },
      job,
      interviews: {
        model: 'ats_interviews',
        back: 'application_id',
        pick: `${REF} title starting_at ending_at location canceled`,
        tracks: 'edits',
      },
      offers: { model: 'ats_offers', back: 'application_id', pick: `${REF} status`, tracks: 'edits' },
    },
    filters: {
      outcomes: 'outcome',
      outcome: 'outcome',
      job_ids: 'job_id',
      job_remote_ids: 'job.remote_id',
      current_stage_ids: 'current_stage_id',
      remote_created_after: 'remote_created_at',
    },
  },
  ats_interviews: {
    count: 8,
    seed: ({ random, index, each, any, ids }) => ({
      title: random.pick(['Intro call', 'Portfolio review', 'Meet the team']),
      starting_at: atHour(230 + index, 9),
      ending_at: atHour(230 + index, 12),
      location: address(random),
      video_conferencing_url: `https://meet.example.com/${index}`,
      application_id: each('ats_applications'),
      stage_id: any('ats_application_stages'),
      canceled: false,
      ...remoteTimes(random),
      user_ids: random.sample(ids('ats_users'), 2),
    }),
    embeds: {
      users: { ...author, via: 'user_ids', tracks: 'membership', join: 'ats_join_interviews_users' },
      application: { ...application, pick: `${REF} ${OUTCOME}` },
    },
    filters: { job_ids: 'application.job.id' },
  },
  ats_offers: {
    count: 3,
    seed: ({ random, nth, each }) => ({
      status: nth(['SENT', 'APPROVED', 'DRAFT']),
      employment_start_date: day(random.int(300, 330)),
      application_id: each('ats_applications'),
      ...remoteTimes(random),
      ...EXTENSIONS,
    }),
    embeds: { application: { ...application, pick: '' } },
  },
  ats_notes: {
    count: 5,
    seed: (context) => ({
      ...onApplication(context),
      author_id: context.any('ats_users'),
      title: 'Call notes',
      content_html: `<p>Can start in ${context.random.int(2, 12)} weeks.</p>`,
      is_private: false,
    }),
    embeds: { author },
    filters: byApplication,
  },
  ats_scorecards: {
    count: 4,
    seed: (context) => ({
      ...onApplication(context),
      interview_id: context.each('ats_interviews'),
      author_id: context.any('ats_users'),
      responses: [
        {
          remote_id: 'summary',
          label: 'Overall impression',
          description: null,
          required: true,
          type: 'TEXT',
          answer: context.nth(['Clear and thorough.', 'Needs more depth.']),
        },
      ],
    }),
    embeds: { author },
    filters: byApplication,
  },
  ats_attachments: {
    count: 4,
    seed: (context) => ({
      ...onApplication(context),
      type: 'CV',
      file_name: `resume-${context.index + 1}.pdf`,
      content_ref: { type: 'S3', bucket: 'attachments', key: context.random.id() },
    }),
    filters: byApplication,
  },
} satisfies Record<string, Model>;
