import { MINUTE } from '../../../../core/duration.js';
import { inPasses } from '../../../engine/paging.js';
import type { Model } from '../../../engine/provider.js';
import { withoutLabels } from './custom-fields.js';
import { pagesOf, readAll, type Query } from './paging.js';

type List = Partial<Model> & {
  /** Brings in what the list leaves out by default. */
  filter?: Query;
};

/** In the order of a first sync: what others refer to comes first, so that each unified record is built few times. */
const LISTS: Record<string, List> = {
  custom_fields: {},
  custom_field_options: {},
  departments: {},
  offices: {},
  users: {
    filter: { show_service_accounts: true },
    setFields: ['emails', 'office_ids', 'department_ids', 'linked_candidate_ids', 'interviewer_tags'],
    changedAs: ['ats_users'],
  },
  sources: {},
  rejection_reasons: { filter: { include_defaults: true }, changedAs: ['ats_rejection_reasons'] },
  job_boards: {},
  job_interview_stages: { changedAs: ['ats_application_stages'] },
  job_interviews: { changedAs: ['ats_interviews'] },
  job_board_custom_locations: { changedAs: ['ats_job_postings'] },
  job_post_locations: { changedAs: ['ats_job_postings'] },
  job_post_searchable_locations: { changedAs: ['ats_job_postings'] },
  pay_inputs: { changedAs: ['ats_job_postings'] },
  pay_input_ranges: { changedAs: ['ats_job_postings'] },
  job_posts: {
    fetchPage: inPasses(pagesOf('job_posts', { active: true }), pagesOf('job_posts', { active: false })),
    changedAs: ['ats_job_postings'],
  },
  job_owners: { changedAs: ['ats_join_jobs_users'] },
  job_hiring_managers: { changedAs: ['ats_join_jobs_users'] },
  openings: {},
  jobs: { setFields: ['office_ids'], changedAs: ['ats_jobs'] },
  application_stages: { ignoreFields: ['days_in_stage'], changedAs: ['ats_applications'] },
  rejection_details: { changedAs: ['ats_applications'] },
  candidates: { setFields: ['tags', 'linked_user_ids'], changedAs: ['ats_candidates'] },
  applications: { setFields: ['prospective_job_ids'], changedAs: ['ats_applications'] },
  interviewers: { changedAs: ['ats_join_interviews_users'] },
  interviews: { changedAs: ['ats_interviews'] },
  offers: { changedAs: ['ats_offers'] },
  scorecards: { changedAs: ['ats_scorecards'] },
  notes: { changedAs: ['ats_notes'] },
  attachments: {
    // Signed anew for each request.
    ignoreFields: ['url'],
    file: {
      of: ({ url, filename }) =>
        typeof url === 'string' ? { url, name: typeof filename === 'string' ? filename : 'file' } : undefined,
      isKept: (settings) => settings.download_attachments === true,
    },
    changedAs: ['ats_attachments'],
  },
};

export const DEFAULT_LISTS = Object.keys(LISTS);

/** No unified list shows these, and some are sensitive, so they are synced only when named. */
const FURTHER_LISTS = `candidate_educations candidate_employments referrers tracking_links close_reasons eeoc
  scorecard_question_answers demographic_question_sets demographic_questions demographic_answer_options
  demographic_answers`.split(/\s+/);

/** They only add detail. A partner's consent leaves them out, since a scope that it was not granted could fail it. */
export const DETAIL_LISTS = [
  'job_interviews',
  'job_board_custom_locations',
  'job_post_searchable_locations',
  'pay_inputs',
  'pay_input_ranges',
];

/** Lower tiers have no custom fields, and may refuse their definitions. */
const OPTIONAL = ['custom_fields', 'custom_field_options', ...DETAIL_LISTS];

const belongingTo = (model: string, field: string, lists: string) =>
  lists.split(' ').map((list) => [list, { model, field }] as const);

const OWNERS = new Map([
  ...belongingTo(
    'candidates',
    'candidate_id',
    'applications notes attachments candidate_educations candidate_employments',
  ),
  ...belongingTo(
    'applications',
    'application_id',
    'application_stages rejection_details interviews offers scorecards eeoc demographic_answers',
  ),
  ...belongingTo('interviews', 'interview_id', 'interviewers'),
  ...belongingTo('scorecards', 'scorecard_id', 'scorecard_question_answers'),
]);

const ALL_LISTS = [...Object.entries(LISTS), ...FURTHER_LISTS.map((name): [string, List] => [name, {}])];

export const HARVEST_MODELS = Object.fromEntries(
  ALL_LISTS.map(([name, { filter, ignoreFields = [], ...list }]): [string, Model] => [
    name,
    {
      // The lists lag behind edits, by up to five minutes according to other clients.
      overlapMs: 15 * MINUTE,
      isOptional: OPTIONAL.includes(name),
      ignoreFields: ['updated_at', 'last_activity_at', ...ignoreFields],
      essenceOf: withoutLabels,
      belongsTo: OWNERS.get(name),
      fetchPage: pagesOf(name, filter),
      fetchByIds: ({ api, ids }) => readAll(api, name, { ...filter, ids: ids.join() }),
      ...list,
    },
  ]),
);
