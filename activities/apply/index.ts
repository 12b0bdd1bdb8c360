import type { ApplySettings } from '../../core/apply/settings.js';
import type { Dependencies } from '../dependencies.js';

export interface ApplyDependencies extends ApplySettings {}

export function applyActivities(_deps: Dependencies) {
  return {};
}

/** Housekeeping's retention chore. Returns how many applications lost their answers and files. */
export function eraseOldAnswers(_deps: Dependencies): Promise<number> {
  return Promise.resolve(0);
}
