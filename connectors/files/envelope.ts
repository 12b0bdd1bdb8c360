/** The envelope is what a document holds besides its records. */
import { isJsonObject, type Json, type JsonObject } from '../../core/json.js';

export interface Remark {
  /** As the source spells it. */
  field: string;
  /** In lower case, with letters and digits only: `has_more`, `hasMore` and `@has-more` are one. */
  name: string;
  /** The names of the objects around it, outermost first. */
  within: string[];
  value: Json;
}

const DEEPEST = 5;

export const plainName = (field: string) => field.toLowerCase().replace(/[^a-z\d]/g, '');

/** Every field, the outer ones first. Lists are not entered. */
export function remarksIn(envelope: JsonObject, within: string[] = []): Remark[] {
  const own = Object.entries(envelope).map(([field, value]) => ({
    field,
    name: plainName(field),
    within,
    value,
  }));
  if (within.length === DEEPEST) return own;
  return own.concat(
    own.flatMap(({ name, value }) => (isJsonObject(value) ? remarksIn(value, [...within, name]) : [])),
  );
}

/** XML and headers have only text. */
export function flagOf(value: Json): boolean | undefined {
  const text = typeof value === 'object' ? '' : String(value).toLowerCase();
  return /^(true|yes|1)$/.test(text) ? true : /^(false|no|0)$/.test(text) ? false : undefined;
}

export function countOf(value: Json): number | undefined {
  return typeof value !== 'object' && /^\d+$/.test(String(value)) ? Number(value) : undefined;
}
