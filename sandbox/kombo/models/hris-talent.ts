import { JOB_TITLES } from '../../kit/fiction.js';
import { employee, groups } from './hris.js';
import type { Embed, Model } from './model.js';
import { day, EXTENSIONS, named, NAMED, REF, remoteTimes } from './parts.js';

const proficiency_scale: Embed = {
  model: 'hris_skill_proficiency_scales',
  via: 'proficiency_scale_id',
  pick: `${REF} type min max step`,
};
const skill: Embed = { model: 'hris_skills', via: 'skill_id', pick: NAMED, embeds: { proficiency_scale } };

export const hrisTalentModels = {
  hris_performance_review_cycles: named(['Mid-year review', 'Annual review'], {
    review_period_start_date: day(0),
  }),
  hris_performance_reviews: {
    count: 6,
    seed: ({ random, nth, each, any }) => ({
      type: nth(['MANAGER', 'PEER']),
      summary_comment: nth(['Reliable and kind.', 'Led a hard project well.', 'Ready for more scope.']),
      summary_rating: { type: 'NUMERIC', min: 1, max: 5, value: random.int(3, 5) },
      reviewee_id: each('hris_employees'),
      reviewer_id: any('hris_employees'),
      review_cycle_id: any('hris_performance_review_cycles'),
    }),
    hidden: ['reviewee_id', 'reviewer_id', 'review_cycle_id'],
    embeds: {
      reviewee: { ...employee, via: 'reviewee_id', tracks: 'edits' },
      reviewer: { ...employee, via: 'reviewer_id', tracks: 'edits' },
      review_cycle: { model: 'hris_performance_review_cycles', via: 'review_cycle_id', tracks: 'edits' },
    },
    filters: { types: 'type', review_cycle_ids: 'review_cycle.id', reviewee_ids: 'reviewee.id' },
  },
  hris_skill_proficiency_scales: {
    unlisted: true,
    count: 1,
    seed: () => ({ type: 'NUMERIC', min: 1, max: 5, step: 1 }),
  },
  hris_skill_rating_providers: { ...named(['Skills survey']), unlisted: true },
  hris_skills: {
    count: 3,
    seed: ({ nth, any }) => ({
      name: nth(['SQL', 'Negotiation', 'User research']),
      proficiency_scale_id: any('hris_skill_proficiency_scales'),
      remote_created_at: day(0),
      ...EXTENSIONS,
    }),
    embeds: { proficiency_scale: { ...proficiency_scale, tracks: 'edits' } },
    filters: { name_contains: 'name' },
  },
  hris_skill_proficiency_ratings: {
    announcedAs: 'hris_employee_skill_proficiency_ratings',
    count: 6,
    seed: ({ random, each, any }) => ({
      employee_id: each('hris_employees'),
      skill_id: any('hris_skills'),
      proficiency: { type: 'NUMERIC', value: random.int(1, 5) },
      rating_source: 'SELF',
      rating_provider_id: any('hris_skill_rating_providers'),
      ...EXTENSIONS,
    }),
    embeds: {
      employee,
      skill,
      rating_provider: { model: 'hris_skill_rating_providers', via: 'rating_provider_id', pick: NAMED },
    },
    filters: { employee_ids: 'employee_id', skill_ids: 'skill_id' },
  },
  hris_staffing_entities: {
    count: 4,
    seed: ({ random, nth, ids }) => ({
      name: nth(JOB_TITLES),
      model_type: nth(['POSITION', 'REQUISITION']),
      description: null,
      status: nth(['OPEN_LIMITED', 'OPEN_LIMITED', 'FILLED']),
      employment_types: [{ remote_label: 'Permanent', unified_type: 'FULL_TIME' }],
      number_of_openings: random.int(1, 3),
      parent_id: null,
      remote_url: null,
      ...remoteTimes(random),
      ...EXTENSIONS,
      location_ids: random.sample(ids('hris_locations'), 1),
      legal_entity_ids: random.sample(ids('hris_legal_entities'), 1),
      group_ids: random.sample(ids('hris_groups'), 1),
      skill_ids: random.sample(ids('hris_skills'), 2),
    }),
    embeds: {
      locations: {
        model: 'hris_locations',
        via: 'location_ids',
        pick: `${NAMED} type`,
        tracks: 'edits',
        join: 'hris_join_staffing_entities_locations',
      },
      legal_entities: {
        model: 'hris_legal_entities',
        via: 'legal_entity_ids',
        pick: NAMED,
        tracks: 'edits',
        join: 'hris_join_staffing_entities_legal_entities',
      },
      groups: { ...groups, tracks: 'edits', join: 'hris_join_staffing_entities_groups' },
      skills: {
        ...skill,
        via: 'skill_ids',
        reshape: (child) => ({ skill_id: child.id, skill: child, expected_proficiency: null }),
        tracks: 'edits',
        join: 'hris_join_staffing_entities_skills',
      },
    },
    filters: { model_types: 'model_type', statuses: 'status' },
  },
} satisfies Record<string, Model>;
