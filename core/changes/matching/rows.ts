import { isJsonObject, stringifyJson, type Json, type JsonObject } from '../../json.js';
import type { ComparisonRules } from '../difference.js';
import { canonicalText } from '../equality.js';
import { withoutPaths, type FieldPaths } from '../field-paths.js';

/** A record being matched. Its texts are built on demand, since few rows ever need them. */
export class Row {
  /** The record without its ignored fields. */
  readonly watched: JsonObject;
  private readonly sets: FieldPaths;
  private canonicalCache: string | undefined;
  private literalCache: string | undefined;

  constructor(
    readonly record: JsonObject,
    readonly index: number,
    rules: ComparisonRules,
  ) {
    this.watched = withoutPaths(record, rules.ignored);
    this.sets = rules.sets;
  }

  /** Shared by rows that count as equal. */
  get canonical(): string {
    return (this.canonicalCache ??= canonicalText(this.watched, this.sets));
  }

  /** Shared only by rows that are equal to the letter. */
  get literal(): string {
    return (this.literalCache ??= literalText(this.record));
  }
}

/** In place of an index. */
export const NO_ROW = -1;

export interface Sides<T> {
  before: T[];
  after: T[];
}

export type Pair<T> = [before: T, after: T];

/** Told of each pair that a phase finds, by its indexes. Most pairs are unchanged, and a list of them is costly. */
export type OnPair = (before: number, after: number) => void;

function literalText(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(literalText).join()}]`;
  if (!isJsonObject(value)) return stringifyJson(value);
  const entries = Object.entries(value).map(([field, item]) => JSON.stringify(field) + literalText(item));
  return `{${entries.sort().join()}}`;
}

export function compareText(a: string, b: string): number {
  return a === b ? 0 : a < b ? -1 : 1;
}

/** The order that settles ties, so that a row's position never does. */
export function byContent(a: Row, b: Row): number {
  return compareText(a.canonical, b.canonical) || compareText(a.literal, b.literal);
}

export function recordAt(records: readonly JsonObject[], index: number): JsonObject {
  const record = records[index];
  if (!record) throw new RangeError(`There is no record at index ${index}.`);
  return record;
}
