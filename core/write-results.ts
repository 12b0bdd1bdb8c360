import { FieldPaths } from './changes/field-paths.js';
import { keyText } from './changes/keys.js';
import { isJsonObject, type Json } from './json.js';
import type { Journal } from './writes.js';

/** A write's result shows records, as the provider or the unified API gave them. Erasure has to reach it too. */

type Result = Journal['result'];

/**
 * A record may stand at any depth of a result, so each object is taken for one. An omitted field is emptied and
 * not removed, since clients of the unified API expect every key.
 */
export function blankOmitted(result: Result, omitFields: readonly string[]): Result {
  const omitted = new FieldPaths(omitFields);
  function blank(value: Json, outer: readonly FieldPaths[]): Json {
    if (Array.isArray(value)) return value.map((item) => blank(item, outer));
    if (!isJsonObject(value)) return value;
    const fields = Object.entries(value).map(([name, inner]): [string, Json] => {
      const below = [omitted, ...outer].flatMap((paths) => paths.under(name) ?? []);
      if (below.some(({ listed }) => listed)) return [name, Array.isArray(inner) ? [] : null];
      return [name, blank(inner, below)];
    });
    return Object.fromEntries(fields);
  }
  if (!result || omitted.isEmpty) return result;
  // The outermost keys, such as `data`, are ours.
  return Object.fromEntries(Object.entries(result).map(([name, value]) => [name, blank(value as Json, [])]));
}

/** The values of every `id` and `…_id` in a result. */
export function idsInResult(result: Result): string[] {
  function collect(value: Json, name: string): string[] {
    if (Array.isArray(value)) return value.flatMap((item) => collect(item, name));
    if (isJsonObject(value)) return Object.entries(value).flatMap(([key, inner]) => collect(inner, key));
    return /(^|_)id$/.test(name) && value != null ? [keyText(value)] : [];
  }
  return [...new Set(collect((result ?? null) as Json, ''))];
}

/** The `remote_id` that a result shows beside a unified id. */
export function remoteIdIn(value: unknown, id: string): string | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if ('id' in value && value.id === id && 'remote_id' in value && typeof value.remote_id === 'string')
    return value.remote_id;
  return Object.values(value)
    .map((inner) => remoteIdIn(inner, id))
    .find((found) => found !== undefined);
}
