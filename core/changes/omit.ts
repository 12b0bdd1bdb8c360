import type { Json } from '../json.js';
import { changedDifference, comparisonRules, wholeRecordDifference, type Difference } from './difference.js';
import { withoutPaths, type FieldPaths } from './field-paths.js';

/** A stored difference as it would have been had these paths always been omitted. */
export function omitFromDifference(difference: Difference, omitted: FieldPaths): Difference {
  const { type, model, recordId, fields } = difference;
  const record = (valueOf: (field: Difference['fields'][number]) => Json) =>
    withoutPaths(Object.fromEntries(fields.map((field) => [field.key, valueOf(field)])), omitted);

  const after = record(({ value }) => value);
  if (type !== 'changed') return wholeRecordDifference(type, { model, recordId }, after);
  const before = record(({ value, previousValue }) => (previousValue === undefined ? value : previousValue));
  const recomputed = changedDifference({ model, recordId }, before, after, comparisonRules());
  const wasReported = new Set(difference.paths?.map(({ path }) => path));
  return {
    ...(recomputed ?? wholeRecordDifference('added', { model, recordId }, after)),
    type,
    paths: recomputed?.paths?.filter(({ path }) => wasReported.has(path)) ?? [],
  };
}
