import type { JsonObject } from '../json.js';
import {
  changedDifference,
  comparisonRules,
  countByType,
  wholeRecordDifference,
  type ChangeCounts,
  type Difference,
} from './difference.js';
import { declaredKeys, type FieldDeclaration } from './keys.js';
import { matchRecords } from './matching/match-records.js';
import { recordAt, type Pair } from './matching/rows.js';
import { plainRecords } from './plain-records.js';
import { recordNamer } from './record-ids.js';

export interface DiffOptions {
  /** The fields that identify a record. Without any, records are matched by content. */
  keyFields?: readonly string[];
  /** Fields flagged as keys here or in `fields` are added to `keyFields`. */
  schema?: readonly FieldDeclaration[];
  fields?: readonly FieldDeclaration[];
  /** Dotted paths whose edits are not changes. */
  ignoreFields?: readonly string[];
  /** Dotted paths of arrays whose order means nothing. */
  setFields?: readonly string[];
  /** The `model` of each difference; `rows` by default. */
  model?: string;
}

export interface DiffResult {
  /** Added, then changed, then removed records, each in order of `recordId`. */
  differences: Difference[];
  counts: ChangeCounts;
  warnings: string[];
}

/** What changed between two lists of records. The order of either list makes no difference. */
export function diffRecords(
  oldRecords: readonly object[],
  newRecords: readonly object[],
  options: DiffOptions = {},
): DiffResult {
  const { model = 'rows', keyFields: named = [], schema = [], fields = [] } = options;
  const keyFields = [...new Set([...named, ...declaredKeys([...schema, ...fields])])];
  const rules = comparisonRules(options.ignoreFields, options.setFields);
  const before = plainRecords(oldRecords, 'before');
  const after = plainRecords(newRecords, 'after');
  const { added, changed, removed, warnings } = matchRecords(before, after, { keyFields, rules });

  const nameAll = recordNamer(keyFields, rules);
  const differences: Difference[] = [];
  for (const { recordId, versions } of nameAll(added.map((index) => onlyVersion(after, index))))
    differences.push(wholeRecordDifference('added', { model, recordId }, versions[0]));

  const edits = changed.map(([old, current]): Pair<JsonObject> => [
    recordAt(before, old),
    recordAt(after, current),
  ]);
  for (const { recordId, versions } of nameAll(edits)) {
    const difference = changedDifference({ model, recordId }, versions[0], versions[1], rules);
    if (difference) differences.push(difference);
  }

  for (const { recordId, versions } of nameAll(removed.map((index) => onlyVersion(before, index))))
    differences.push(wholeRecordDifference('removed', { model, recordId }, versions[0]));
  return { differences, counts: countByType(differences), warnings };
}

function onlyVersion(records: JsonObject[], index: number): Pair<JsonObject> {
  const record = recordAt(records, index);
  return [record, record];
}
