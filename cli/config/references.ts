/** Fills in a file's `$env` references. */
import { fieldsOfBoth } from '../../core/changes/changed-paths.js';
import { areIdentical } from '../../core/changes/equality.js';
import { isReference, REFERENCE, valueAt } from '../../core/config-entries.js';
import { InputError } from '../../core/errors.js';
import { isJsonObject, stringifyJson, type Json, type JsonObject } from '../../core/json.js';

/** The API merges these field by field, and replaces any other whole. */
export const MERGED = ['settings', 'credentials'];

export function variablesIn(value: Json | undefined): string[] {
  if (!isReference(value))
    return Array.isArray(value) || isJsonObject(value) ? Object.values(value).flatMap(variablesIn) : [];
  const name = value[REFERENCE];
  if (typeof name === 'string' && /^\w+$/.test(name) && Object.keys(value).length === 1) return [name];
  throw new InputError(
    `Give ${REFERENCE} the name of a variable and nothing else, as in {${REFERENCE}: SLACK_URL}.`,
  );
}

function filledIn(value: Json): Json {
  if (isReference(value)) return process.env[value[REFERENCE] as string] ?? '';
  if (Array.isArray(value)) return value.map(filledIn);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, filledIn(inner)]));
}

/** A server's message may quote what it was sent. */
export function withoutValues(message: string, variables: string[]): string {
  const valueOf = (name: string) => process.env[name]?.trim() ?? '';
  // The longest first, since one value may hold another.
  const longestFirst = variables.filter(valueOf).sort((a, b) => valueOf(b).length - valueOf(a).length);
  return longestFirst.reduce((text, name) => text.replaceAll(valueOf(name), () => `$${name}`), message);
}

/** Other tools fill these in. Here one would be stored as the secret, and the difference could not show it. */
export function assertNoPlaceholder(field: string, value: Json | undefined): void {
  const [found] =
    /\$\{\{? ?[\w.]+ ?}}?|(?<=")\$[A-Z][A-Z\d]*_\w+(?=")/.exec(stringifyJson(value ?? null)) ?? [];
  if (found)
    throw new InputError(
      `${field}: ${found} is not filled in. Write the whole value as {${REFERENCE}: NAME}.`,
    );
}

/** Whether the installation has this value, taking a reference to stand for whatever it has there. */
function isHeld(wanted: Json | undefined, held: Json | undefined): boolean {
  if (isReference(wanted)) return held !== undefined && held !== null;
  if (Array.isArray(wanted) && Array.isArray(held))
    return wanted.length === held.length && wanted.every((item, index) => isHeld(item, held[index]));
  if (isJsonObject(wanted) && isJsonObject(held))
    return fieldsOfBoth(wanted, held).every((field) => isHeld(wanted[field], held[field]));
  return areIdentical(wanted, held);
}

export interface Resolved {
  /** Without the fields whose variables are not set. */
  settings: JsonObject;
  /** Variables that are not set, for values that the installation lacks. */
  missing: string[];
}

/** `current` is the installation's entry, if it has one. */
export function resolve(wanted: JsonObject, current: JsonObject | undefined, under: string[] = []): Resolved {
  const resolved: Resolved = { settings: {}, missing: [] };
  for (const [field, value] of Object.entries(wanted)) {
    const path = [...under, field];
    if (under.length === 0 && MERGED.includes(field) && isJsonObject(value) && !isReference(value)) {
      const inner = resolve(value, current, path);
      resolved.settings[field] = inner.settings;
      resolved.missing.push(...inner.missing);
      continue;
    }
    const variables = variablesIn(value);
    const unset = variables.filter((name) => !process.env[name]);
    if (unset.length === 0) {
      resolved.settings[field] = filledIn(value);
      continue;
    }
    // Each installation can make its own signing secret, and a connected customer has credentials of their own.
    const isOwn = path[0] === 'secret' || (path[0] === 'credentials' && current !== undefined);
    const isKept = unset.length === variables.length && (isOwn || isHeld(value, valueAt(current, path)));
    if (!isKept) resolved.missing.push(...unset);
  }
  return resolved;
}
