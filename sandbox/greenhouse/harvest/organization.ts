import { DEPARTMENTS, JOB_TITLES, PLACES } from '../../kit/fiction.js';
import { nulls, personOf } from '../../kit/fields.js';
import type { Model } from '../../kit/records.js';

export interface HarvestModel extends Model {
  /** The list's own query parameters, separated by spaces. */
  filters?: string;
}

const STAGES = ['Application Review', 'Phone Screen', 'Onsite', 'Offer'];
const CUSTOM_FIELDS = [
  ['employment_type', 'Employment Type', 'job', 'single_select'],
  ['salary_range', 'Salary Range', 'job', 'currency_range'],
  ['open_to_relocation', 'Open to Relocation', 'candidate', 'yes_no'],
  ['languages', 'Languages', 'candidate', 'multi_select'],
  ['years_of_experience', 'Years of Experience', 'application', 'number'],
  ['available_from', 'Available From', 'application', 'date'],
  ['salary', 'Salary', 'offer', 'currency'],
] as const;
const OPTIONS = [
  ['employment_type', 'Full-time'],
  ['employment_type', 'Contract'],
  ['languages', 'English'],
  ['languages', 'German'],
] as const;
const ofJob = { job_id: 'jobs' };

/** The company, its jobs and their posts. A model may point only at those above it. */
export const organizationModels: Record<string, HarvestModel> = {
  departments: {
    count: DEPARTMENTS.length,
    seed: ({ nth }) => ({ name: nth(DEPARTMENTS), ...nulls('parent_id external_id') }),
    filters: 'parent_id external_id',
  },
  offices: {
    count: PLACES.length,
    seed: ({ nth }) => ({
      name: nth(PLACES).city,
      location: `${nth(PLACES).city}, ${nth(PLACES).country}`,
      ...nulls('parent_id external_id primary_in_house_contact_user_id'),
    }),
    filters: 'parent_id external_id',
  },
  // The fourth is no site admin, the fifth is deactivated, and the sixth is the service user.
  users: {
    count: 6,
    seed(seed) {
      const { first, last, name, email } = personOf(seed);
      const emails = seed.index === 5 ? [] : [email];
      return {
        first_name: first,
        last_name: last,
        name,
        primary_email: emails[0],
        emails,
        job_title: 'Recruiter',
        employee_id: `E${100 + seed.index}`,
        deactivated: seed.index === 4,
        site_admin: seed.index !== 3,
        office_ids: [seed.link('offices').id].filter(Boolean),
        department_ids: [],
        linked_candidate_ids: [],
        interviewer_tags: [],
        ...nulls('agency_id custom_fields'),
      };
    },
    filters: 'primary_email deactivated employee_ids office_ids department_ids show_service_accounts',
  },
  sources: {
    count: 3,
    seed: ({ nth }) => ({
      name: nth(['Careers page', 'Referral', 'Job board']),
      type: { id: 2, name: 'Inbound' },
    }),
  },
  referrers: { count: 2, seed: ({ link }) => ({ name: link('users').name, user_id: link('users').id }) },
  // The fourth is built in. `built_in` is never served.
  rejection_reasons: {
    count: 4,
    seed: ({ nth, index }) => ({
      name: nth(['Position filled', 'Missing experience', 'Timing', 'Duplicate']),
      type: { id: 1, key: 'WE_REJECTED_THEM', name: 'We rejected them' },
      built_in: index === 3,
    }),
    view: ({ built_in, ...reason }) => reason,
    filters: 'include_defaults',
  },
  custom_fields: {
    count: CUSTOM_FIELDS.length,
    seed({ nth, index }) {
      const [key, name, field_type, value_type] = nth(CUSTOM_FIELDS);
      return {
        name,
        name_key: index < CUSTOM_FIELDS.length ? key : `${key}_${index}`,
        field_type,
        value_type,
        active: true,
        private: field_type === 'offer',
        required: false,
        sort_order: index,
        api_only: false,
        expose_in_job_board_api: false,
        trigger_new_version: false,
        internal_type: index === 0 ? 'employment_type' : null,
        ...nulls('description default_value application_type'),
      };
    },
    filters: 'field_type active name name_key',
  },
  custom_field_options: {
    count: OPTIONS.length,
    seed: ({ nth, index }) => ({ name: nth(OPTIONS)[1], external_id: null, sort_order: index, active: true }),
    added(option, records) {
      const name_key = OPTIONS[Number(option.sort_order) % OPTIONS.length]?.[0];
      option.custom_field_id ??= records.where('custom_fields', { name_key })[0]?.id;
    },
    owners: { custom_field_id: 'custom_fields' },
    filters: 'custom_field_ids custom_field_key active',
  },
  job_boards: {
    count: 1,
    seed: ({ index }) => ({
      url_token: `example${index || ''}`,
      company_name: 'Example Company',
      internal: false,
      status: 'live',
      ...nulls('about introduction conclusion'),
    }),
    filters: 'internal live',
  },
  // The seventh is closed, and the eighth a draft. Each comes with its stages.
  jobs: {
    count: JOB_TITLES.length,
    seed: ({ nth, index, at, link }) => ({
      name: nth(JOB_TITLES),
      requisition_id: `REQ-${100 + index}`,
      confidential: false,
      status: { 6: 'closed', 7: 'draft' }[index] ?? 'open',
      opened_at: index === 7 ? null : at,
      closed_at: index === 6 ? at : null,
      is_template: false,
      department_id: link('departments').id,
      office_ids: [link('offices').id].filter(Boolean),
      custom_fields: {
        employment_type: nth(['Full-time', 'Full-time', 'Contract']),
        salary_range: { min_value: 60_000, max_value: 90_000, unit: 'EUR' },
      },
      ...nulls('notes copied_from_id'),
    }),
    added(job, records, at) {
      for (const [sort_order, name] of STAGES.entries())
        records.insert('job_interview_stages', { job_id: job.id, name, sort_order }, at);
    },
    filters:
      'status opened_at closed_at requisition_id department_id office_id confidential custom_field_option_id',
  },
  job_interview_stages: {
    count: 0,
    seed: ({ link }) => ({ job_id: link('jobs').id, name: 'Reference Check', sort_order: 9, active: true }),
    owners: ofJob,
    filters: 'job_ids active',
  },
  // The seventh is inactive: that is how a deleted post shows.
  job_posts: {
    count: 7,
    seed: ({ link, index, at }) => ({
      job_id: link('jobs', 'job_id').id,
      job_board_id: link('job_boards').id,
      title: link('jobs', 'job_id').name,
      content: '<p>Plan &amp; ship with a small team.</p>',
      internal: false,
      active: index !== 6,
      live: index !== 6,
      featured: false,
      first_published_at: at,
      language: 'en',
      public_url: `https://boards.example.com/example/jobs/${7000 + index}`,
      questions: [
        question(index * 10 + 1, 'Why do you want to join us?', 'long_text', []),
        question(index * 10 + 2, 'Do you need a visa?', 'boolean', []),
        question(index * 10 + 3, 'Where would you work?', 'single_select', ['Office', 'Remote']),
      ],
      ...nulls('internal_content demographic_question_set_id'),
    }),
    owners: ofJob,
    filters: 'job_ids job_board_ids active live internal featured',
  },
  job_post_locations: {
    count: 7,
    seed: ({ link }) => ({
      job_post_id: link('job_posts').id,
      type: 'free_text',
      plain_text_location: link('offices').location,
      ...nulls('office_id custom_location_id'),
    }),
    owners: { job_post_id: 'job_posts' },
    filters: 'job_post_ids office_ids type',
  },
  openings: {
    count: 6,
    seed: ({ link, index, at }) => ({
      job_id: link('jobs').id,
      opening_id: `${100 + index}-1`,
      open: true,
      opened_at: at,
      ...nulls('closed_at application_id close_reason_id target_start_on custom_fields'),
    }),
    owners: ofJob,
    filters: 'job_ids application_ids open',
  },
  job_owners: {
    count: 4,
    seed: ({ link, nth }) => ({
      job_id: link('jobs').id,
      user_id: link('users').id,
      type: nth(['recruiter', 'coordinator', 'sourcer']),
      responsible: true,
    }),
    owners: ofJob,
    filters: 'job_ids user_ids',
  },
  job_hiring_managers: {
    count: 3,
    seed: ({ link }) => ({ job_id: link('jobs').id, user_id: link('users').id }),
    owners: ofJob,
    filters: 'job_ids user_ids',
  },
};

function question(id: number, label: string, answer_type: string, choices: string[]) {
  const options = choices.map((choice, index) => ({ id: id * 10 + index, label: choice }));
  const flags = { required: answer_type !== 'long_text', private: false };
  return { id, name: `question_${id}`, label, description: null, answer_type, ...flags, options };
}
