import { ExactNumber, type Json, type JsonObject } from '../json.js';
import { canonicalText, normalizeSpace } from './equality.js';
import { valueAt } from './field-paths.js';

/** Keys compare as text, so `1` and `"1"` are one key. Empty for a missing or blank value. */
export function keyText(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return normalizeSpace(value);
  if (value instanceof ExactNumber) return value.text.replace(/\.0+$/, '');
  return typeof value === 'object' ? canonicalText(value) : String(value);
}

/** A record's key, or undefined if any part is missing or empty. A composite key joins its parts with `|`. */
export function keyOf(record: JsonObject, keyFields: readonly string[]): string | undefined {
  const first = keyFields[0];
  if (first === undefined) return undefined;
  if (keyFields.length === 1) return keyText(valueAt(record, first)) || undefined;
  const parts = keyFields.map((field) => keyText(valueAt(record, field)));
  if (parts.includes('')) return undefined;
  return parts.map((part) => part.replace(/[\\|]/g, '\\$&')).join('|');
}

/** A field of a Kadoa schema (`name`, `isKey`) or of a monitor (`fieldName`, `isKeyField`). */
export interface FieldDeclaration {
  name?: string;
  fieldName?: string;
  isKey?: boolean;
  isKeyField?: boolean;
}

export function declaredKeys(fields: readonly FieldDeclaration[] = []): string[] {
  const keys = fields.filter((field) => field.isKey || field.isKeyField);
  return [...new Set(keys.flatMap((field) => field.name ?? field.fieldName ?? []))];
}

/** The key that the user has chosen, if any. A monitor can flag key fields too. */
export function chosenKeyFields(config: {
  key_fields: string[];
  monitor: { fields?: FieldDeclaration[] } | null;
}): string[] {
  return [...new Set([...config.key_fields, ...declaredKeys(config.monitor?.fields)])];
}

/** Whether an id is one that we made, for a row without a key. */
export function isMadeId(id: string): boolean {
  return /^row_[\da-f]{32}$/.test(id);
}
