import { FIRST_NAMES, LAST_NAMES, slug } from './fiction.js';
import type { Random } from './random.js';
import type { Conventions, Fields, Seed } from './records.js';

/** Conventions for ISO 8601 times in the two given fields. */
export function isoTimes(created: string, updated: string): Omit<Conventions, 'id'> {
  return {
    created: (ms) => ({ [created]: new Date(ms).toISOString() }),
    updated: (ms) => ({ [updated]: new Date(ms).toISOString() }),
  };
}

/** Null for each of the space-separated keys. */
export function nulls(keys: string): Fields {
  return Object.fromEntries(keys.split(/\s+/).map((key) => [key, null]));
}

/** The space-separated keys of `row`, with null for those that it lacks. */
export function pick(row: Fields, keys: string): Fields {
  return Object.fromEntries(keys.split(/\s+/).map((key) => [key, row[key] ?? null]));
}

/** A made-up person whose email no other record of the model has. */
export function personOf({
  random,
  index,
}: Seed): Record<'first' | 'last' | 'name' | 'email' | 'phone', string> {
  const [first, last] = [random.pick(FIRST_NAMES), random.pick(LAST_NAMES)];
  const name = `${first} ${last}`;
  const phone = `+1 202 555 01${random.int(10, 99)}`;
  return { first, last, name, email: `${slug(name, '.')}.${index}@example.com`, phone };
}

/** A seeded id in the shape of a UUID. */
export function uuidOf(serial: number, random: Random): string {
  const hex = (digits: number) =>
    random
      .int(0, 16 ** digits - 1)
      .toString(16)
      .padStart(digits, '0');
  return `${hex(4)}${hex(4)}-${hex(4)}-4${hex(3)}-8${hex(3)}-${serial.toString(16).padStart(12, '0')}`;
}
