import { canonicalNumber, ExactNumber, isJsonObject, ownField, type Json, type JsonObject } from '../json.js';
import type { FieldPaths } from './field-paths.js';

// JavaScript's \s is Unicode's White_Space but for U+0085.
const IRREGULAR_SPACE = /^ | $| {2}|[^\S ]|\u0085/;

export function normalizeSpace(text: string): string {
  return IRREGULAR_SPACE.test(text) ? text.replace(/[\s\u0085]+/g, ' ').trim() : text;
}

/**
 * Text that two values share exactly when they count as equal: whitespace is normalized, key order is
 * ignored, null equals absent, and the arrays listed in `sets` have no order.
 */
export function canonicalText(value: Json | undefined, sets?: FieldPaths): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string') return JSON.stringify(normalizeSpace(value));
  if (typeof value !== 'object') return String(value);
  if (value instanceof ExactNumber) return canonicalNumber(value.text);
  if (Array.isArray(value)) {
    const items = value.map((item) => canonicalText(item, sets));
    return `[${(sets?.listed ? items.sort() : items).join()}]`;
  }
  const fields = Object.keys(value).filter((field) => value[field] !== null);
  const entries = fields
    .sort()
    .map((field) => `${JSON.stringify(field)}:${canonicalText(value[field], sets?.under(field))}`);
  return `{${entries.join()}}`;
}

/** Whether two values have the same `canonicalText`, mostly without building it. */
export function areEqual(a: Json | undefined, b: Json | undefined, sets?: FieldPaths): boolean {
  if (a === b) return true;
  if (typeof a === 'string' && typeof b === 'string') return normalizeSpace(a) === normalizeSpace(b);
  if (isJsonObject(a) && isJsonObject(b)) return haveEqualFields(a, b, sets);
  if (Array.isArray(a) && Array.isArray(b) && !sets?.listed)
    return a.length === b.length && a.every((item, index) => areEqual(item, b[index], sets));
  return canonicalText(a, sets) === canonicalText(b, sets);
}

/** The usual case, and the quickest to see: the very same fields and values, in the same order. */
function areTwins(a: JsonObject, b: JsonObject): boolean {
  const fields = Object.keys(a);
  const values = Object.values(a);
  let at = 0;
  for (const field in b) if (field !== fields[at] || b[field] !== values[at++]) return false;
  return at === fields.length;
}

function haveEqualFields(a: JsonObject, b: JsonObject, sets?: FieldPaths): boolean {
  if (areTwins(a, b)) return true;
  let surplus = 0;
  for (const field in a) {
    const value = a[field];
    if (value !== b[field] && !areEqual(value, ownField(b, field), sets?.under(field))) return false;
    if (value != null) surplus--;
  }
  // Every value of `a` is in `b`, so they are equal unless `b` has more.
  for (const field in b) if (b[field] != null) surplus++;
  return surplus === 0;
}

/** Equal to the letter, key order aside. The mirror rewrites a row unless this holds. */
export function areIdentical(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (a instanceof ExactNumber || b instanceof ExactNumber) return areEqual(a, b);
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b)) return false;
    return a.length === b.length && a.every((item, index) => areIdentical(item, b[index]));
  }
  const fields = Object.keys(a);
  if (fields.length !== Object.keys(b).length) return false;
  return fields.every((field) => Object.hasOwn(b, field) && areIdentical(a[field], b[field]));
}
