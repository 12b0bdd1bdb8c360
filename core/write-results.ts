import { FieldPaths } from './changes/field-paths.js';
import { keyText } from './changes/keys.js';
import { isJsonObject, type Json } from './json.js';
import type { Policy } from './privacy/policy.js';
import type { Journal } from './writes.js';

/** A write's result shows records, as the provider or the unified API gave them. Erasure has to reach it too. */

type Result = Journal['result'];

/**
 * A record may stand at any depth of a result, so each object is taken for one. An omitted field is emptied and
 * not removed, since clients of the unified API expect every key.
 */
export function blankWithheld(result: Result, policy: Policy): Result {
  const rules = [...Object.values(policy.models), ...Object.values(policy.lists)];
  const omitted = new FieldPaths([...policy.omit, ...rules.flatMap(({ omit }) => omit)]);
  // Nothing says of which list an object is, so with `keep_fields` a value stays only if some list keeps its name.
  const limits = rules.flatMap(({ keep }) => (keep[''] ? [keep['']] : []));
  const kept = new Set(limits.flat().flatMap((path) => path.split('.')));
  const isKept = (name: string, value: Json) =>
    limits.length === 0 || kept.has(name) || /(^|_)id$/.test(name) || [value].flat().some(isJsonObject);
  function blank(value: Json, outer: readonly FieldPaths[]): Json {
    if (Array.isArray(value)) return value.map((item) => blank(item, outer));
    if (!isJsonObject(value)) return value;
    const fields = Object.entries(value).map(([name, inner]): [string, Json] => {
      const below = [omitted, ...outer].flatMap((paths) => paths.under(name) ?? []);
      if (below.some(({ listed }) => listed) || !isKept(name, inner))
        return [name, Array.isArray(inner) ? [] : null];
      return [name, blank(inner, below)];
    });
    return Object.fromEntries(fields);
  }
  if (!result || (omitted.isEmpty && limits.length === 0)) return result;
  // The outermost keys, such as `data`, are ours.
  return Object.fromEntries(Object.entries(result).map(([name, value]) => [name, blank(value as Json, [])]));
}

/** Each `id` and `…_id`, with what it is the id of: `job` for both `job_id` and `job.id`. */
function namedIds(value: Json, name = '', parent = ''): { id: string; of: string }[] {
  if (Array.isArray(value)) return value.flatMap((item) => namedIds(item, name, parent));
  if (isJsonObject(value)) return Object.entries(value).flatMap(([key, inner]) => namedIds(inner, key, name));
  if (!/(^|_)id$/.test(name) || value == null) return [];
  return [{ id: keyText(value), of: name === 'id' ? parent : name.replace(/_id$/, '') }];
}

export function idsInResult(result: Result): string[] {
  return [...new Set(namedIds((result ?? null) as Json).map(({ id }) => id))];
}

/**
 * A unified id is unique across lists, but a provider's 7 may be both a leave and an applicant. An id that the result
 * does not name a model for counts for `changed`, the models that the write changes.
 */
export function showsRecord(
  result: Result,
  { model, id }: { model: string; id: string },
  { changed, models }: { changed: readonly string[]; models: readonly string[] },
): boolean {
  const found = namedIds((result ?? null) as Json).filter((named) => named.id === id);
  if (/^(ats|hris|lms)_/.test(model)) return found.some(({ of }) => of !== 'remote');
  const singular = (name: string) => name.replace(/ies$/, 'y').replace(/s$/, '');
  return found.some(({ of }) => {
    const named = models.filter((other) => singular(other) === singular(of));
    return of !== 'remote' && (named.length > 0 ? named : changed).includes(model);
  });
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
