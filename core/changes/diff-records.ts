import type { JsonObject } from '../json.js';
import {
  changedDifference,
  comparisonRules,
  countByType,
  wholeRecordDifference,
  type ChangeCounts,
  type ComparisonRules,
  type Difference,
} from './difference.js';
import { withoutPaths } from './field-paths.js';
import { fingerprint } from './fingerprint.js';
import { keyOf } from './keys.js';
import { matchRecords } from './match-records.js';
import { byContent, compareText, Row } from './match-rows.js';
import { plainRecords } from './plain-records.js';

/** A field of a Kadoa schema (`name`, `isKey`) or of a monitor (`fieldName`, `isKeyField`). */
export interface FieldDeclaration {
  name?: string;
  fieldName?: string;
  isKey?: boolean;
  isKeyField?: boolean;
}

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

export function declaredKeys(fields: readonly FieldDeclaration[] = []): string[] {
  const keys = fields.filter((field) => field.isKey || field.isKeyField);
  return [...new Set(keys.flatMap((field) => field.name ?? field.fieldName ?? []))];
}

/** What changed between two lists of records. The order of either list makes no difference. */
export function diffRecords(
  oldRecords: readonly object[],
  newRecords: readonly object[],
  options: DiffOptions = {},
): DiffResult {
  const { model = 'rows', schema, fields } = options;
  const [before, after] = [plainRecords(oldRecords, 'before'), plainRecords(newRecords, 'after')];
  const keyFields = [
    ...new Set([options.keyFields ?? [], declaredKeys(schema), declaredKeys(fields)].flat()),
  ];
  const rules = comparisonRules(options.ignoreFields, options.setFields);
  const { added, changed, removed, warnings } = matchRecords(before, after, { keyFields, rules });

  const identify = identifier(keyFields, rules);
  const differences = [
    identify(added.map((index) => [after[index]!])).map(({ recordId, versions }) =>
      wholeRecordDifference('added', { model, recordId }, versions[0]!),
    ),
    identify(changed.map(([old, current]) => [before[old]!, after[current]!])).map(({ recordId, versions }) =>
      changedDifference({ model, recordId }, versions[0]!, versions[1]!, rules)!,
    ),
    identify(removed.map((index) => [before[index]!])).map(({ recordId, versions }) =>
      wholeRecordDifference('removed', { model, recordId }, versions[0]!),
    ),
  ].flat();
  return { differences, counts: countByType(differences), warnings };
}

/** Names and sorts records, each given as its versions. A keyless one is named by a hash of its first version. */
function identifier(keyFields: string[], rules: ComparisonRules) {
  const uses = new Map<string, number>();
  const hashOf = (record: JsonObject) =>
    `#${(fingerprint(withoutPaths(record, rules.ignored)) >>> 0).toString(16).padStart(8, '0')}`;
  const rows = new Map<JsonObject, Row>();
  const rowOf = (record: JsonObject) =>
    rows.get(record) ?? rows.set(record, new Row(record, 0, rules)).get(record)!;
  const byVersion = (a: JsonObject[], b: JsonObject[], at: number) =>
    byContent(rowOf(a.at(at)!), rowOf(b.at(at)!));

  return (records: JsonObject[][]) => {
    const entries = records.map((versions) => {
      const key = keyOf(versions[0]!, keyFields);
      return { recordId: key ?? hashOf(versions[0]!), isKeyless: key === undefined, versions };
    });
    // Shorter ids come first, which puts numeric ones in numeric order.
    entries.sort(
      (a, b) =>
        a.recordId.length - b.recordId.length ||
        compareText(a.recordId, b.recordId) ||
        byVersion(a.versions, b.versions, 0) ||
        byVersion(a.versions, b.versions, -1),
    );
    for (const entry of entries.filter(({ isKeyless }) => isKeyless)) {
      const use = (uses.get(entry.recordId) ?? 0) + 1;
      uses.set(entry.recordId, use);
      if (use > 1) entry.recordId += `-${use}`;
    }
    return entries;
  };
}
