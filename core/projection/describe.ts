import type { Cause, ProjectionProgress } from './tasks.js';

const REASONS: Record<Cause, string> = {
  provider: 'a change at the provider',
  date: 'a date that has arrived',
  first_load: 'the first load',
  mapping: 'a new mapping',
  settings: 'a change of settings',
  erasure: 'an erasure',
  recovery: 'a model that has loaded late',
};

export function reasonFor(cause: Cause): string {
  return REASONS[cause];
}

export function describeProjection({ tasks, cause, model, records_done: done }: ProjectionProgress): string {
  if (model === null) return 'Some unified records wait until what they refer to has been fetched';
  const more = tasks > 1 ? `, ${tasks - 1} more ${tasks > 2 ? 'tasks' : 'task'} to go` : '';
  return `Building unified records from ${model} for ${reasonFor(cause)}: ${done.toLocaleString('en')} done${more}`;
}
