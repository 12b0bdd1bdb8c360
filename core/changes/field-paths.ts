import { isJsonObject, ownField, type Json, type JsonObject } from '../json.js';

/**
 * A set of dotted paths, as a tree that is walked along with a record.
 * Arrays take no step: `stages.name` names the `name` of every item of `stages`.
 */
export class FieldPaths {
  /** True where a listed path ends. */
  listed = false;
  private readonly children = new Map<string, FieldPaths>();
  /** The same, with each name as the bytes that JSON has between its quotes. */
  readonly encodedSteps: { bytes: Uint8Array; below: FieldPaths }[] = [];

  constructor(paths: readonly string[] = []) {
    for (const path of paths) this.add(path.replaceAll('[]', '').split('.'));
  }

  get isEmpty(): boolean {
    return this.children.size === 0;
  }

  /** The paths below a field. Its name may hold dots, as a CSV column's often does. */
  under(field: string): FieldPaths | undefined {
    if (this.isEmpty) return undefined;
    if (!field.includes('.')) return this.children.get(field);
    return field.split('.').reduce<FieldPaths | undefined>((node, step) => node?.children.get(step), this);
  }

  private add([step, ...rest]: string[]): void {
    if (step === undefined) {
      this.listed = true;
      return;
    }
    const child = this.children.get(step) ?? new FieldPaths();
    if (!this.children.has(step))
      this.encodedSteps.push({
        bytes: new TextEncoder().encode(JSON.stringify(step).slice(1, -1)),
        below: child,
      });
    this.children.set(step, child);
    child.add(rest);
  }
}

/** The field with which a path begins. */
export function headOf(path: string): string {
  return path.split(/[.[]/, 1)[0] ?? path;
}

/** A copy of the record without the listed paths, or the record itself if none is listed. */
export function withoutPaths(record: JsonObject, paths: FieldPaths): JsonObject {
  if (paths.isEmpty) return record;
  const kept: [string, Json][] = [];
  for (const [field, value] of Object.entries(record)) {
    const below = paths.under(field);
    if (!below?.listed) kept.push([field, below ? valueWithoutPaths(value, below) : value]);
  }
  return Object.fromEntries(kept);
}

function valueWithoutPaths(value: Json, paths: FieldPaths): Json {
  if (Array.isArray(value)) return value.map((item) => valueWithoutPaths(item, paths));
  return isJsonObject(value) ? withoutPaths(value, paths) : value;
}

/** The value at a dotted path through objects. A field whose own name holds the dots wins. */
export function valueAt(record: JsonObject, path: string): Json | undefined {
  const direct = ownField(record, path);
  if (direct !== undefined) return direct;
  const dot = path.indexOf('.');
  const parent = dot < 0 ? undefined : ownField(record, path.slice(0, dot));
  return isJsonObject(parent) ? valueAt(parent, path.slice(dot + 1)) : undefined;
}

/** Every value at a dotted path, through arrays too: `stages.name` gives the name of each stage. */
export function valuesAt(value: Json, path: string): Json[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesAt(item, path));
  if (!isJsonObject(value)) return [];
  const direct = ownField(value, path);
  if (direct !== undefined) return [direct];
  const steps = path.replaceAll('[]', '').split('.');
  for (let taken = steps.length; taken > 0; taken--) {
    const child = ownField(value, steps.slice(0, taken).join('.'));
    if (child === undefined) continue;
    return taken === steps.length ? [child] : valuesAt(child, steps.slice(taken).join('.'));
  }
  return [];
}

/** The dotted paths at which these records have a plain value, in order of first appearance. */
export function leafPathsOf(records: readonly JsonObject[]): string[] {
  const paths = new Set<string>();
  function visit(value: Json, path: string): void {
    if (Array.isArray(value) && value.length > 0) for (const item of value) visit(item, path);
    else if (!isJsonObject(value)) paths.add(path);
    else for (const [field, item] of Object.entries(value)) visit(item, path ? `${path}.${field}` : field);
  }
  for (const record of records) visit(record, '');
  return [...paths];
}

/** The value with null at the listed paths, so that their names can still be told. */
export function withNullAt(value: Json, paths: FieldPaths): Json {
  if (Array.isArray(value)) return value.map((item) => withNullAt(item, paths));
  if (!isJsonObject(value) || paths.isEmpty) return value;
  return Object.fromEntries(
    Object.entries(value).map(([field, item]) => {
      const below = paths.under(field);
      return [field, below?.listed ? null : below ? withNullAt(item, below) : item];
    }),
  );
}
