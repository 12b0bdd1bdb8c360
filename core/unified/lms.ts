/** Builders of LMS records, as core/unified/ats.ts has those of an ATS. */
import * as model from './model/lms.js';
import { builderOf } from './records.js';

export const user = builderOf(model.user);
export const course = builderOf(model.course);
export const progression = builderOf(model.progression);
