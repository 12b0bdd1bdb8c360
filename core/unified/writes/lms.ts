import { z } from 'zod';
import { UNIFIED_LISTS } from '../model/index.js';
import { body, id, words, type UnifiedWrite } from './definition.js';

export const LMS_WRITES = {
  lms_create_course_progression: {
    route: 'POST /lms/course-progressions',
    summary: 'Enrol a user in a course',
    body: body({ user_id: id, course_revision_id: id }),
    ids: { user_id: 'lms_users' },
    changes: ['lms_course_progressions'],
    result: UNIFIED_LISTS.lms_course_progressions,
    effect: 'creates',
  },
  lms_complete_course_progression: {
    route: 'POST /lms/course-progressions/{course_progression_id}/complete',
    summary: 'Mark a course as completed',
    body: body({ completed_at: z.string().nullish(), score: z.number().nullish() }),
    ids: { course_progression_id: 'lms_course_progressions' },
    changes: ['lms_course_progressions'],
    result: UNIFIED_LISTS.lms_course_progressions,
    effect: 'decides',
  },
  lms_upsert_courses: {
    route: 'POST /lms/courses/bulk',
    summary: 'Create or change courses, in a task that ends later',
    body: body({ items: z.array(body({ origin_id: id, course: body({ title: words }) })) }),
    changes: ['lms_courses'],
    result: body({ task_id: id }),
    effect: 'sets',
  },
  lms_deactivate_course: {
    route: 'POST /lms/courses/{course_id}/deactivate',
    summary: 'Deactivate a course',
    body: body({}),
    ids: { course_id: 'lms_courses' },
    changes: ['lms_courses'],
    result: UNIFIED_LISTS.lms_courses,
    effect: 'sets',
  },
} as const satisfies Record<string, UnifiedWrite>;
