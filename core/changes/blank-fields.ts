/** A file has no null. A column without values says no more than no column. */
import type { JsonObject } from '../json.js';

function withoutBlanks(record: JsonObject, isMissing: (field: string) => boolean): JsonObject {
  const isDropped = (field: string) => record[field] === '' && isMissing(field);
  if (!Object.keys(record).some(isDropped)) return record;
  return Object.fromEntries(Object.entries(record).filter(([field]) => !isDropped(field)));
}

/** The earlier record with the blank fields of the later one, in place of its own. */
export function withBlanksOf(before: JsonObject, after: JsonObject): JsonObject {
  const gained = Object.entries(after).filter(
    ([field, value]) => value === '' && !Object.hasOwn(before, field),
  );
  return { ...withoutBlanks(before, (field) => !Object.hasOwn(after, field)), ...Object.fromEntries(gained) };
}

/** Two lists without the blank values of the fields that only one of them has. */
export function withoutOneSidedBlanks(
  before: JsonObject[],
  after: JsonObject[],
): [JsonObject[], JsonObject[]] {
  const trim = (records: JsonObject[], others: JsonObject[]) => {
    const known = new Set<string>();
    for (const other of others) for (const field in other) known.add(field);
    return others.length === 0
      ? records
      : records.map((record) => withoutBlanks(record, (field) => !known.has(field)));
  };
  return [trim(before, after), trim(after, before)];
}
