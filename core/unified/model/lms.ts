import { z } from 'zod';
import { extensions, maybe, named, nameParts, oneOf, record, ref, several, text, time } from './fields.js';

const activity = oneOf('ACTIVE', 'INACTIVE');
const extendedRecord = { ...record, remote_created_at: time, ...extensions };

export const user = z.object({ ...extendedRecord, ...nameParts, work_email: text, status: activity });
export const skill = z.object({ ...extendedRecord, name: text });

/** A course has no title; its revisions do. */
export const course = z.object({
  ...extendedRecord,
  origin_id: text,
  provider_id: text,
  provider: maybe(named),
  revisions: several(
    z.object({
      ...extendedRecord,
      course_id: text,
      title: text,
      description: text,
      remote_url: text,
      status: activity,
      skill_assignments: several(z.object({ skill: named })),
    }),
  ),
});

export const progression = z.object({
  ...record,
  user_id: text,
  course_revision_id: text,
  status: oneOf('ENROLLED', 'IN_PROGRESS', 'COMPLETED', 'DROPPED'),
  enrolled_at: time,
  completed_at: time,
  user: maybe(z.object({ ...ref, ...nameParts, work_email: text })),
  course_revision: maybe(z.object({ ...ref, title: text, course: maybe(z.object(ref)) })),
});
