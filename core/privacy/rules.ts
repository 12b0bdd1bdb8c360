import { FieldPaths, withoutPaths } from '../changes/field-paths.js';
import { isJsonObject, type Json, type JsonObject } from '../json.js';

/** What may be stored of a record. Paths are dotted, and one that ends in a dot keeps an object without its fields. */
export interface Rule {
  /** By the path of a nested record, or '' for the record itself: the only fields that it may have. */
  keep: Record<string, string[]>;
  omit: string[];
}

export const NO_RULE: Rule = { keep: {}, omit: [] };

export const isEmptyRule = ({ keep, omit }: Rule) => omit.length + Object.keys(keep).length === 0;

export const sorted = (names: Iterable<string>) => [...new Set(names)].sort();

/** Whether the path is one of these, or lies within one. */
export function isWithin(path: string, paths: readonly string[]): boolean {
  return paths.some((other) => path === other || path.startsWith(`${other}.`));
}

/** The paths that both lists include. */
export function commonPaths(a: readonly string[], b: readonly string[]): string[] {
  return sorted([...a.filter((path) => isWithin(path, b)), ...b.filter((path) => isWithin(path, a))]);
}

/** The same rule always comes out in the same form, so that rules can be compared. */
export function intersectRules(...rules: (Rule | undefined)[]): Rule {
  const keep: Rule['keep'] = {};
  for (const [at, paths] of rules.flatMap((rule) => Object.entries(rule?.keep ?? {})))
    keep[at] = outermost(commonPaths(keep[at] ?? paths, paths));
  return { keep, omit: outermost(sorted(rules.flatMap((rule) => rule?.omit ?? []))) };
}

function outermost(paths: string[]): string[] {
  return paths.filter((path) => !paths.some((other) => path.startsWith(`${other}.`)));
}

/** Whether a rule lets the value at a path be stored, or some part of it. */
export function allows({ keep, omit }: Rule, path: string): boolean {
  if (isWithin(path, omit)) return false;
  return Object.entries(keep).every(([at, paths]) => {
    const prefix = at && `${at}.`;
    return !path.startsWith(prefix) || commonPaths([path.slice(prefix.length)], paths).length > 0;
  });
}

export type Sieve = (record: JsonObject) => JsonObject;

export function sieveOf({ keep, omit }: Rule): Sieve {
  const omitted = new FieldPaths(omit);
  const limits = Object.entries(keep).map(([at, paths]) => {
    const [place, kept] = [new FieldPaths(at ? [at] : []), new FieldPaths(paths)];
    return (record: JsonObject) => editAt(record, place, (value) => onlyPaths(value, kept)) as JsonObject;
  });
  return (record) => limits.reduce((rest, limit) => limit(rest), withoutPaths(record, omitted));
}

/** A copy in which `edit` has replaced each value, or each item of an array, at the end of the paths. */
export function editAt(value: Json, place: FieldPaths, edit: (found: Json) => Json): Json {
  if (Array.isArray(value)) return value.map((item) => editAt(item, place, edit));
  if (place.isEmpty) return edit(value);
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => {
      const below = place.under(name);
      return [name, below ? editAt(inner, below, edit) : inner];
    }),
  );
}

/** A plain value in the place of an object may hold anything, so it goes too. */
function onlyPaths(value: Json, kept: FieldPaths): Json {
  if (Array.isArray(value)) return value.map((item) => onlyPaths(item, kept));
  if (!isJsonObject(value)) return null;
  const fields: [string, Json][] = [];
  for (const name in value) {
    const [below, inner = null] = [kept.under(name), value[name]];
    if (below) fields.push([name, below.listed ? inner : onlyPaths(inner, below)]);
  }
  return Object.fromEntries(fields);
}
