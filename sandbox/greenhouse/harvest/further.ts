import { PLACES } from '../../kit/fiction.js';
import type { Fields, Seed } from '../../kit/records.js';
import type { HarvestModel } from './organization.js';

const oneRow = (seed: (link: Seed['link']) => Fields): HarvestModel => ({
  count: 1,
  seed: ({ link }) => seed(link),
});

/** Seeded last, since ids are serial and a recorded release holds those of the other lists. */
export const furtherModels: Record<string, HarvestModel> = {
  job_interviews: {
    count: 4,
    seed({ link, index }) {
      const { id, job_id, name } = link('job_interview_stages');
      return {
        job_id,
        job_interview_stage_id: id,
        name: `${String(name)} call`,
        sort_order: index,
        active: true,
      };
    },
    added(row, records) {
      for (const interview of records.where('interviews', {
        job_interview_id: 9000 + Number(row.sort_order),
      }))
        interview.job_interview_id = row.id;
    },
    owners: { job_id: 'jobs' },
  },
  job_board_custom_locations: {
    count: 1,
    seed: ({ link }) => ({
      value: 'Anywhere in Europe',
      active: true,
      greenhouse_job_board_id: link('job_boards').id,
    }),
  },
  job_post_searchable_locations: {
    count: 1,
    seed({ link, nth }) {
      const { city, state, country, zip_code } = nth(PLACES);
      const place = { city, region_long_name: state, country_short_name: country, postal_code: zip_code };
      return { job_post_id: link('job_posts').id, ...place };
    },
    owners: { job_post_id: 'job_posts' },
  },
  pay_inputs: { count: 1, seed: () => ({ title: 'Annual salary', blurb: null, priority: 0, locked: false }) },
  pay_input_ranges: {
    count: 2,
    seed: ({ link }) => ({
      job_post_id: link('job_posts').id,
      pay_input_id: link('pay_inputs').id,
      min_cents: 6_000_000,
      max_cents: 9_000_050,
      currency_type: 'EUR',
    }),
    owners: { job_post_id: 'job_posts' },
    filters: 'job_post_ids pay_input_ids',
  },
  webhooks: { count: 0, seed: () => ({ deactivated: false }), view: ({ secret_key, ...webhook }) => webhook },
  candidate_educations: oneRow((link) => ({ candidate_id: link('candidates').id, latest: true })),
  candidate_employments: oneRow((link) => ({
    candidate_id: link('candidates').id,
    company_name: 'Oakline Freight',
  })),
  tracking_links: oneRow(() => ({ token: 'a1b2c3' })),
  close_reasons: oneRow(() => ({ name: 'Budget cut' })),
  eeoc: oneRow((link) => ({ application_id: link('applications').id })),
  scorecard_question_answers: oneRow((link) => ({
    scorecard_id: link('scorecards').id,
    scorecard_question_id: 1,
  })),
  demographic_question_sets: oneRow(() => ({ title: 'About you', active: true })),
  demographic_questions: oneRow(() => ({ sort_order: 0, active: true })),
  demographic_answer_options: oneRow((link) => ({
    demographic_question_id: link('demographic_questions').id,
  })),
  demographic_answers: oneRow((link) => ({
    application_id: link('applications').id,
    demographic_question_id: link('demographic_questions').id,
  })),
};
