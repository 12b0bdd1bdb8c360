import { isJsonObject, type Json, type JsonObject } from '../json.js';
import { changedDifference, comparisonRules, wholeRecordDifference, type Difference } from './difference.js';
import { areIdentical } from './equality.js';

/** A stored difference as it would have been had its records always gone through `erase`. */
export function eraseFromDifference(
  difference: Difference,
  erase: (record: JsonObject) => JsonObject,
): Difference {
  const { type, model, recordId, fields } = difference;
  if (fields.length === 0) return difference;
  const record = (valueOf: (field: Difference['fields'][number]) => Json) =>
    erase(Object.fromEntries(fields.map((field) => [field.key, valueOf(field)])));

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

/**
 * For the history of a mapped record, where nothing says which raw field a value came from. Given the record `before`
 * and `after` it was rebuilt without the omitted fields, an older value goes if its field has changed or is now empty.
 */
export function withoutWhatMayBeOmitted(
  older: Json,
  before: Json | undefined,
  after: Json | undefined,
): Json {
  if (isJsonObject(older) && isJsonObject(before) && isJsonObject(after))
    return Object.fromEntries(
      Object.entries(older).map(([key, value]) => [
        key,
        withoutWhatMayBeOmitted(value, before[key], after[key]),
      ]),
    );
  if (Array.isArray(older) && Array.isArray(before) && Array.isArray(after) && isJsonObject(after[0]))
    return older.map((item) => withoutWhatMayBeOmitted(item, before[0], after[0]));
  const isEmpty = after == null || (Array.isArray(after) && after.length === 0);
  if (!isEmpty && areIdentical(before ?? null, after)) return older;
  return Array.isArray(older) ? [] : null;
}
