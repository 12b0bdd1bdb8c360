import { withoutPaths } from '../../core/changes/field-paths.js';
import { keyOf } from '../../core/changes/keys.js';
import { isJsonObject, type JsonObject } from '../../core/json.js';
import { RawRecord } from '../../core/raw-record.js';
import { storableText } from '../../core/storable-text.js';
import { digestOf, EncodedRecord } from '../../store/sync/records.js';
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

/** Undefined for a row without a key. */
function identify(sync: ModelSync, given: unknown, keyFields: readonly string[]): EncodedRecord | undefined {
  const { omitted, source } = sync;
  const isDeleted = (row: JsonObject) => source.model.isTombstone?.(row) ?? false;
  if (given instanceof RawRecord && keyFields.length === 1 && keyFields[0] === 'id') {
    const isTombstone = omitted.isEmpty ? isDeleted : () => isDeleted(given.parse());
    // A first load needs every record parsed, and here that overlaps with the writing of earlier pages.
    return new EncodedRecord(
      given.id,
      given.without(omitted),
      sync.isBaseline ? isDeleted(given.parse()) : isTombstone,
    );
  }

  const row = given instanceof RawRecord ? given.parse() : given;
  if (!isJsonObject(row)) return undefined;
  const key = keyOf(row, keyFields);
  return key === undefined
    ? undefined
    : new EncodedRecord(recordIdOf(key), withoutPaths(row, omitted), isDeleted(row));
}

/** Gives each row of a page its record id, and drops the fields that must never be stored. */
export function identifyByKey(
  sync: ModelSync,
  rows: readonly unknown[],
  keyFields: readonly string[],
): IdentifiedRows {
  const { key } = sync;
  const records = new Map<string, EncodedRecord>();
  const warnings: string[] = [];
  let rowsWithoutKey = 0;
  for (const row of rows) {
    const record = identify(sync, row, keyFields);
    if (!record) {
      rowsWithoutKey++;
      continue;
    }
    if (records.has(record.id))
      warnings.push(
        `${key.model}: the key ${keyFields.join(' + ')} = ${record.id} is repeated; the last row wins.`,
      );
    records.set(record.id, record);
  }
  if (rowsWithoutKey > 0) {
    warnings.push(
      `${key.model}: left out ${rowsWithoutKey} of a page's ${rows.length} rows for having no ${keyFields.join(' and ')}.`,
    );
  }
  return { records: [...records.values()], rowsWithoutKey, warnings };
}
