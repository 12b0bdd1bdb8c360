/** A course has no revisions in Odoo, so each is its own only one. */
import { refTo, splitName } from '../../../core/unified/ats.js';
import { UNSTAMPED } from '../../../core/unified/hris.js';
import * as lms from '../../../core/unified/lms.js';
import * as f from '../../engine/fields.js';
import { mapping, one, view } from '../../engine/unified.js';
import { common } from './views.js';

const learners = view('learners', { ...common, email: f.text });
const courses = view('courses', {
  ...common,
  is_published: f.flag,
  description: f.text,
  website_absolute_url: f.text,
});
const enrollments = view(
  'enrollments',
  { ...common, member_status: f.word('completed', 'ongoing') },
  {
    learner: one('partner_id.id', learners),
    course: one('channel_id.id', view('courses', { id: f.id, name: f.text })),
  },
);

const STATES = {
  invited: 'ENROLLED',
  joined: 'ENROLLED',
  ongoing: 'IN_PROGRESS',
  completed: 'COMPLETED',
} as const;

export const unifiedLms = {
  lms_users: mapping(learners, ({ id, name, email, active, create_date }) =>
    lms.user({
      remote_id: id,
      ...splitName(name),
      work_email: email,
      status: active ? 'ACTIVE' : 'INACTIVE',
      remote_created_at: create_date,
    }),
  ),
  lms_courses: mapping(courses, (row, idOf) =>
    lms.course({
      remote_id: row.id,
      remote_created_at: row.create_date,
      revisions: [
        {
          ...refTo(idOf, 'lms_course_revisions', row.id),
          ...UNSTAMPED,
          course_id: idOf('lms_courses', row.id),
          title: row.name,
          description: row.description,
          remote_url: row.website_absolute_url,
          status: row.active && row.is_published ? 'ACTIVE' : 'INACTIVE',
        },
      ],
    }),
  ),
  lms_course_progressions: mapping(enrollments, ({ learner, course, member_status: state, ...row }, idOf) =>
    lms.progression({
      remote_id: row.id,
      status: row.active || state === 'completed' ? f.translate(STATES, state) : 'DROPPED',
      enrolled_at: row.create_date,
      user_id: learner && idOf('lms_users', learner.id),
      user: learner && {
        ...refTo(idOf, 'lms_users', learner.id),
        ...splitName(learner.name),
        work_email: learner.email,
      },
      course_revision_id: course && idOf('lms_course_revisions', course.id),
      course_revision: course && {
        ...refTo(idOf, 'lms_course_revisions', course.id),
        title: course.name,
        course: refTo(idOf, 'lms_courses', course.id),
      },
    }),
  ),
};
