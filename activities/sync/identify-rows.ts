import { sourceOf } from '../../connectors/engine/page-json.js';
import { withoutPaths } from '../../core/changes/field-paths.js';
import { keyOf } from '../../core/changes/keys.js';
import { isJsonObject } from '../../core/json.js';
import { digestOf, EncodedRecord } from '../../store/records.js';
import { storableText } from '../../store/storable.js';
import type { ModelSync } from './model-sync.js';

export interface IdentifiedRows {
  records: EncodedRecord[];
  rowsWithoutKey: number;
  warnings: string[];
}

/** Keeps ids well inside what a B-tree entry and a URL can hold. */
const MAX_ID_LENGTH = 512;

function recordIdOf(key: string): string {
  return storableText(
    key.length > MAX_ID_LENGTH ? `${key.slice(0, 100)}…${digestOf(JSON.stringify(key))}` : key,
  );
}

/** Gives each row of a page its record id, and drops the fields that must never be stored. */
export function identifyByKey(
  { key, omitted, source }: ModelSync,
  rows: readonly unknown[],
  keyFields: readonly string[],
): IdentifiedRows {
  const records = new Map<string, EncodedRecord>();
  const warnings: string[] = [];
  let rowsWithoutKey = 0;
  for (const row of rows) {
    const rowKey = isJsonObject(row) ? keyOf(row, keyFields) : undefined;
    if (!isJsonObject(row) || rowKey === undefined) {
      rowsWithoutKey++;
      continue;
    }
    const id = recordIdOf(rowKey);
    if (records.has(id))
      warnings.push(`${key.model}: the key ${keyFields.join(' + ')} = ${id} is repeated; the last row wins.`);
    const kept = withoutPaths(row, omitted);
    records.set(id, new EncodedRecord(id, kept, source.model.isTombstone?.(row) ?? false, sourceOf(kept)));
  }
  if (rowsWithoutKey > 0) {
    warnings.push(
      `${key.model}: left out ${rowsWithoutKey} of a page's ${rows.length} rows for having no ${keyFields.join(' and ')}.`,
    );
  }
  return { records: [...records.values()], rowsWithoutKey, warnings };
}
