import { ExactNumber, type Json, type JsonObject } from '../json.js';
import { canonicalText, normalizeSpace } from './equality.js';
import { valueAt } from './field-paths.js';

/** Keys compare as text, so `1` and `"1"` are one key. Empty for a missing or blank value. */
export function keyText(value: Json | undefined): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'string') return normalizeSpace(value);
  return typeof value !== 'object' || value instanceof ExactNumber ? String(value) : canonicalText(value);
}

/** A record's key, or undefined if any part is missing or empty. A composite key joins its parts with `|`. */
export function keyOf(record: JsonObject, keyFields: readonly string[]): string | undefined {
  if (keyFields.length === 1) return keyText(valueAt(record, keyFields[0]!)) || undefined;
  const parts = keyFields.map((field) => keyText(valueAt(record, field)));
  if (parts.length === 0 || parts.includes('')) return undefined;
  return parts.map((part) => part.replace(/[\\|]/g, '\\$&')).join('|');
}
