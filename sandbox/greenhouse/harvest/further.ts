import type { Fields, Seed } from '../../kit/records.js';
import type { HarvestModel } from './organization.js';

const oneRow = (seed: (link: Seed['link']) => Fields): HarvestModel => ({
  count: 1,
  seed: ({ link }) => seed(link),
});

/** Lists that nothing else here refers to. Each has one record, with few of its fields. */
export const furtherModels: Record<string, HarvestModel> = {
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
