import { isJsonObject, ownField, type Json, type JsonObject } from '../json.js';
import { areEqual } from './equality.js';
import type { FieldPaths } from './field-paths.js';
import { keyOf } from './keys.js';

/** One value that differs, such as `course_revision.title`, `stages[id=s1].name` or `phones[0]`. */
export interface PathChange {
  path: string;
  previousValue: Json;
  value: Json;
}

/** Every leaf that differs. A value that appears, vanishes or changes its kind is reported whole. */
export function changedPaths(
  before: JsonObject,
  after: JsonObject,
  sets?: FieldPaths,
  prefix = '',
): PathChange[] {
  const changes: PathChange[] = [];
  for (const field of fieldsOfBoth(before, after)) {
    const previous = ownField(before, field);
    const value = ownField(after, field);
    if (previous === value) continue;
    for (const change of compareValues(previous, value, prefix + field, sets?.under(field)))
      changes.push(change);
  }
  return changes;
}

export function fieldsOfBoth(before: JsonObject, after: JsonObject): string[] {
  const fields = Object.keys(after);
  Object.keys(before).forEach((field, at) => {
    if (field !== fields[at] && !Object.hasOwn(after, field)) fields.push(field);
  });
  return fields;
}

function compareValues(
  before: Json | undefined,
  after: Json | undefined,
  path: string,
  sets?: FieldPaths,
): PathChange[] {
  if (isJsonObject(before) && isJsonObject(after)) return changedPaths(before, after, sets, `${path}.`);
  if (areEqual(before, after, sets)) return [];
  const inItems =
    Array.isArray(before) && Array.isArray(after) ? compareItems(before, after, path, sets) : [];
  return inItems.length > 0 ? inItems : [{ path, previousValue: before ?? null, value: after ?? null }];
}

/** Empty where items cannot be paired one to one; the array is then reported whole. */
function compareItems(before: Json[], after: Json[], path: string, sets?: FieldPaths): PathChange[] {
  const [oldItems, newItems] = [itemsById(before), itemsById(after)];
  if (!oldItems || !newItems) {
    if (sets?.listed || before.length !== after.length) return [];
    return after.flatMap((item, index) => compareValues(before[index], item, `${path}[${index}]`, sets));
  }
  if (!sets?.listed && wasReordered(oldItems, newItems)) return [];
  return [...new Set([...newItems.keys(), ...oldItems.keys()])].flatMap((id) =>
    compareValues(oldItems.get(id), newItems.get(id), `${path}[id=${id}]`, sets),
  );
}

function itemsById(items: Json[]): Map<string, Json> | undefined {
  const byId = new Map<string, Json>();
  for (const item of items) {
    const id = isJsonObject(item) ? keyOf(item, ['id']) : undefined;
    if (id === undefined || byId.has(id)) return undefined;
    byId.set(id, item);
  }
  return byId;
}

function wasReordered(before: Map<string, Json>, after: Map<string, Json>): boolean {
  const oldOrder = [...before.keys()].filter((id) => after.has(id));
  return [...after.keys()].filter((id) => before.has(id)).some((id, index) => id !== oldOrder[index]);
}
