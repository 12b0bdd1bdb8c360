import type { Model } from './model.js';
import { day, EXTENSIONS, NAME, named, NAMED, person, REF } from './parts.js';

const COURSES = ['Security basics', 'Data protection', 'Giving feedback', 'First aid', 'Writing clearly'];
const COMMON = { remote_created_at: day(0), ...EXTENSIONS };

export const lmsModels = {
  lms_users: {
    count: 12,
    seed({ random }) {
      const { email, ...name } = person(random);
      return { ...name, work_email: email, status: 'ACTIVE', ...COMMON };
    },
    filters: { work_emails: 'work_email' },
  },
  lms_skills: named(['Compliance', 'Leadership', 'Communication'], COMMON),
  lms_course_providers: { ...named(['In-house academy', 'Lantern Learning']), unlisted: true },
  lms_courses: {
    count: COURSES.length,
    seed: ({ index, any }) => ({
      provider_id: any('lms_course_providers'),
      origin_id: `C-${index}`,
      ...COMMON,
    }),
    embeds: {
      provider: { model: 'lms_course_providers', via: 'provider_id', pick: NAMED },
      revisions: {
        model: 'lms_course_revisions',
        back: 'course_id',
        embeds: {
          skill_assignments: {
            model: 'lms_skills',
            via: 'skill_ids',
            pick: NAMED,
            reshape: (skill) => ({ skill }),
          },
        },
        tracks: 'edits',
      },
    },
  },
  lms_course_revisions: {
    unlisted: true,
    count: COURSES.length,
    seed: ({ random, index, nth, each, ids }) => ({
      course_id: each('lms_courses'),
      title: nth(COURSES),
      description: `${random.int(3, 8)} short lessons and a quiz.`,
      remote_url: `https://learn.example.com/courses/${index}`,
      status: 'ACTIVE',
      ...COMMON,
      skill_ids: random.sample(ids('lms_skills'), 1),
    }),
    embeds: {
      skill_assignments: { model: 'lms_skills', via: 'skill_ids', join: 'lms_join_revisions_skills' },
    },
  },
  lms_course_progressions: {
    count: 30,
    seed({ random, nth, each }) {
      const status = nth(['IN_PROGRESS', 'ENROLLED', 'IN_PROGRESS', 'COMPLETED']);
      return {
        user_id: each('lms_users'),
        course_revision_id: each('lms_course_revisions'),
        status,
        enrolled_at: day(random.int(1, 90)),
        completed_at: status === 'COMPLETED' ? day(random.int(91, 120)) : null,
      };
    },
    embeds: {
      user: { model: 'lms_users', via: 'user_id', pick: `${NAME} work_email` },
      course_revision: {
        model: 'lms_course_revisions',
        via: 'course_revision_id',
        pick: `${REF} title`,
        embeds: { course: { model: 'lms_courses', via: 'course_id', pick: REF } },
      },
    },
    filters: { user_ids: 'user_id', course_ids: 'course_revision.course.id' },
  },
} satisfies Record<string, Model>;
