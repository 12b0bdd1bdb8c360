import { ownField, type Json, type JsonObject } from '../json.js';
import { changedPaths, fieldsOfBoth, type PathChange } from './changed-paths.js';
import { areEqual } from './equality.js';
import { FieldPaths, withoutPaths } from './field-paths.js';

export const CHANGE_TYPES = ['added', 'changed', 'removed'] as const;
export type ChangeType = (typeof CHANGE_TYPES)[number];

/** Why a record is gone although the provider still has it. */
export const REMOVAL_REASONS = ['left_scope', 'erased'] as const;
export type RemovalReason = (typeof REMOVAL_REASONS)[number];

export interface FieldChange {
  key: string;
  value: Json;
  /** Present only on fields that differ. */
  previousValue?: Json;
}

/** What happened to one record. `type` and `fields` are Kadoa's shape; the rest is ours. */
export interface Difference {
  type: ChangeType;
  model: string;
  recordId: string;
  /** Every field of the record; for `removed`, its last values. */
  fields: FieldChange[];
  /** For `changed`: each leaf that differs. */
  paths?: PathChange[];
  /** For `removed`, unless the provider deleted it. It then has no fields. */
  reason?: RemovalReason;
}

export type RecordRef = Pick<Difference, 'model' | 'recordId'>;

export interface ComparisonRules {
  /** Edits here are not changes. */
  ignored: FieldPaths;
  /** Arrays whose order means nothing. */
  sets: FieldPaths;
}

export function comparisonRules(
  ignoreFields: readonly string[] = [],
  setFields: readonly string[] = [],
): ComparisonRules {
  return { ignored: new FieldPaths(ignoreFields), sets: new FieldPaths(setFields) };
}

export function wholeRecordDifference(
  type: 'added' | 'removed',
  { model, recordId }: RecordRef,
  record: JsonObject,
): Difference {
  return { type, model, recordId, fields: Object.entries(record).map(([key, value]) => ({ key, value })) };
}

/** The `changed` entry for two versions of one record, or undefined if they count as equal. */
export function changedDifference(
  { model, recordId }: RecordRef,
  before: JsonObject,
  after: JsonObject,
  { ignored, sets }: ComparisonRules,
): Difference | undefined {
  const [watchedBefore, watchedAfter] = [withoutPaths(before, ignored), withoutPaths(after, ignored)];
  const paths = changedPaths(watchedBefore, watchedAfter, sets);
  if (paths.length === 0) return undefined;
  const fields = fieldsOfBoth(before, after).map((key): FieldChange => {
    const previousValue = ownField(before, key) ?? null;
    const value = ownField(after, key) ?? null;
    const isSame =
      previousValue === value ||
      areEqual(ownField(watchedBefore, key), ownField(watchedAfter, key), sets.under(key));
    return isSame ? { key, value } : { key, value, previousValue };
  });
  return { type: 'changed', model, recordId, fields, paths };
}

export type ChangeCounts = Record<ChangeType, number>;

export function countByType(differences: readonly Pick<Difference, 'type'>[]): ChangeCounts {
  const counts = { added: 0, changed: 0, removed: 0 };
  for (const { type } of differences) counts[type]++;
  return counts;
}

/** The record before and after a change. Both are the same for `added` and `removed`. */
export function versionsOf({ fields }: Pick<Difference, 'fields'>): [JsonObject, JsonObject] {
  return [
    Object.fromEntries(fields.map(({ key, value, previousValue = value }) => [key, previousValue])),
    Object.fromEntries(fields.map(({ key, value }) => [key, value])),
  ];
}
