import { InputError, messageOf } from '../errors.js';
import {
  ExactNumber,
  isJsonObject,
  MAX_DEPTH,
  nestsTooDeep,
  parseJson,
  stringifyJson,
  type JsonObject,
} from '../json.js';

/** A library caller's records as JSON would carry them, so that a `Date` compares by its time. */
export function plainRecords(records: readonly object[], name: string): JsonObject[] {
  if (!Array.isArray(records)) throw new InputError(`${name} must be an array of records.`);
  return records.map((record: unknown, index) => {
    const plain = isPlain(record, MAX_DEPTH) ? record : throughJson(record, `${name}[${index}]`);
    if (!isJsonObject(plain)) throw new InputError(`${name}[${index}] must be an object with fields.`);
    return plain;
  });
}

function isPlain(value: unknown, levelsLeft: number): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (value === null || value instanceof ExactNumber) return true;
  if (levelsLeft === 0) return false;
  if (Array.isArray(value)) return value.every((item) => isPlain(item, levelsLeft - 1));
  if (value.constructor !== Object) return false;
  for (const field in value) {
    const item = (value as JsonObject)[field];
    if (typeof item !== 'string' && !isPlain(item, levelsLeft - 1)) return false;
  }
  return true;
}

function throughJson(record: unknown, label: string): unknown {
  if (nestsTooDeep(record))
    throw new InputError(`${label} refers to itself or nests deeper than ${MAX_DEPTH} levels. Flatten it.`);
  try {
    return parseJson(stringifyJson(record ?? null));
  } catch (error) {
    throw new InputError(`${label} must hold JSON values only: ${messageOf(error)}.`);
  }
}
