import { atsModels } from './ats.js';
import { hrisPayrollModels } from './hris-payroll.js';
import { hrisTalentModels } from './hris-talent.js';
import { hrisModels } from './hris.js';
import { lmsModels } from './lms.js';
import type { Model } from './model.js';

export type Category = 'ATS' | 'HRIS' | 'LMS';

/** In the order they are seeded: a seed may point only at models above it. */
export const MODELS: Record<Category, Record<string, Model>> = {
  ATS: atsModels,
  HRIS: { ...hrisModels, ...hrisTalentModels, ...hrisPayrollModels },
  LMS: lmsModels,
};

/** `/hris/teams` is the old name of `/hris/groups`: the same records. */
export const canonical = (model: string): string => (model === 'hris_teams' ? 'hris_groups' : model);

/** The models that have a list endpoint. */
export function listsOf(category: Category): string[] {
  const names = Object.keys(MODELS[category]).filter((name) => !MODELS[category][name]?.unlisted);
  return category === 'HRIS' ? [...names, 'hris_teams'] : names;
}

/** `lms_course_progressions` is served at `/lms/course-progressions`. */
export const pathOf = (model: string): string => `/${model.replace('_', '/').replaceAll('_', '-')}`;
