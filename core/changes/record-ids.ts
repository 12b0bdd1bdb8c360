import type { JsonObject } from '../json.js';
import type { ComparisonRules } from './difference.js';
import { withoutPaths } from './field-paths.js';
import { keyOf } from './keys.js';
import { fingerprint } from './matching/fingerprint.js';
import { byContent, compareText, Row, type Pair } from './matching/rows.js';

export interface NamedRecord {
  recordId: string;
  isKeyless: boolean;
  /** Both are the same for an added or a removed record. */
  versions: Pair<JsonObject>;
}

/**
 * Makes a function that names records and sorts them by name. A record's name is its key, or else a hash of its
 * first version, such as `#1a2b3c4d`. No hash is given out twice: a second one ends in `-2`.
 */
export function recordNamer(keyFields: readonly string[], rules: ComparisonRules) {
  const uses = new Map<string, number>();
  const rows = new Map<JsonObject, Row>();
  const inContentOrder = (a: JsonObject, b: JsonObject) => byContent(rowOf(a), rowOf(b));

  function rowOf(record: JsonObject): Row {
    const row = rows.get(record) ?? new Row(record, 0, rules);
    rows.set(record, row);
    return row;
  }

  function name(versions: Pair<JsonObject>): NamedRecord {
    const key = keyOf(versions[0], keyFields);
    if (key !== undefined) return { recordId: key, isKeyless: false, versions };
    const hash = fingerprint(withoutPaths(versions[0], rules.ignored)) >>> 0;
    return { recordId: `#${hash.toString(16).padStart(8, '0')}`, isKeyless: true, versions };
  }

  return (records: Pair<JsonObject>[]): NamedRecord[] => {
    // Shorter names come first, which puts numeric ones in numeric order.
    const named = records
      .map(name)
      .sort(
        (a, b) =>
          a.recordId.length - b.recordId.length ||
          compareText(a.recordId, b.recordId) ||
          inContentOrder(a.versions[0], b.versions[0]) ||
          inContentOrder(a.versions[1], b.versions[1]),
      );
    for (const record of named.filter(({ isKeyless }) => isKeyless)) {
      const use = (uses.get(record.recordId) ?? 0) + 1;
      uses.set(record.recordId, use);
      if (use > 1) record.recordId += `-${use}`;
    }
    return named;
  };
}
