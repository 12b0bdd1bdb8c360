import { isJsonObject, type Json, type JsonObject } from '../../../core/json.js';

/**
 * Personio wraps each record in `{type, attributes}`, and each of an employee's values in `{label, value}`. The mirror
 * has them bare, so that a path such as `department.name` means what it says, and a renamed label is no change.
 */
export function unwrapped(value: Json): Json {
  if (Array.isArray(value)) return value.map(unwrapped);
  if (!isJsonObject(value)) return value;
  if (value.attributes !== undefined) return unwrapped(value.attributes);
  if ('label' in value && value.value !== undefined)
    return value.currency === undefined
      ? unwrapped(value.value)
      : { amount: value.value, currency: value.currency };
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, unwrapped(item)]),
  ) satisfies JsonObject;
}
