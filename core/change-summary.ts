import type { ChangeCounts } from './changes/difference.js';

/** Such as "ats_jobs: 2 added, 1 changed". */
export function summarize(model: string, counts: ChangeCounts): string {
  const parts = (['added', 'changed', 'removed'] as const).filter((type) => counts[type] > 0);
  return `${model}: ${parts.map((type) => `${counts[type]} ${type}`).join(', ')}`;
}
