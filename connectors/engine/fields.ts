import { z } from 'zod';
import { isPlaceholder, readDateField } from '../../core/values/dates.js';
import { readFlag } from '../../core/values/words.js';
import { ExactNumber, isJsonObject, type Json } from '../../core/json.js';
import { commaListSchema } from '../../core/schemas.js';
import type { PageRequest } from './provider.js';
import type { Scope } from './unified.js';

// Schemas for a provider's fields. Providers add, drop and retype fields without notice,
// so each but `id` reads what it does not expect as null.

/** A string or an integer of any size, as text. */
export const id = z.union([z.string().min(1), z.number(), z.instanceof(ExactNumber)]).transform(String);

export const optional = <T>(schema: z.ZodType<T>) => schema.nullable().catch(null);

export const reference = optional(id);
export const text = optional(z.string());
/** Text that a mapping compares with these words. Naming them lets the engine find what depends on the field. */
export const word = (...examples: string[]) => text.meta({ examples });
export const number = optional(z.number());
/** A number, or one that is written as text. */
export const amount = optional(
  z.union([
    z.number(),
    z
      .string()
      .regex(/^-?\d+(\.\d+)?$/)
      .transform(Number),
  ]),
);
/** True or false, also as 1 and 0 or as a word. */
export const flag = optional(
  z.union([
    z.boolean(),
    z.union([z.number(), z.string()]).transform((value) => readFlag(String(value)) ?? null),
  ]),
);
export const json = optional(z.custom<Json>((value) => value !== undefined));

/** A date, a time, or epoch milliseconds, as a UTC time. A stand-in for "none", such as 9999-12-31, is null. */
export const time = optional(
  z.union([z.string(), z.number()]).transform((value) => {
    // The runtime reads UTC fastest, and knows further spellings, such as zones by name.
    const read =
      typeof value === 'number' || value.endsWith('Z') ? 'unreadable' : readDateField(value, 'MDY');
    const time = read === 'unreadable' ? new Date(value).getTime() : read;
    return typeof time !== 'number' || isPlaceholder(time) ? null : new Date(time).toJSON();
  }),
);

/** The day on which a date or a local time falls. Converting it to UTC could give the day before. */
export const day = optional(
  z.string().transform((value) => {
    const time = readDateField(/^\d{4}-\d\d-\d\d/.exec(value)?.[0] ?? value, undefined, { isDay: true });
    return typeof time === 'number' ? new Date(time).toISOString().slice(0, 10) : null;
  }),
);

/** Such a day, for the unified fields that hold a time. */
export const midnight = day.transform((value) => value && `${value}T00:00:00.000Z`);

/** For a setting that lists names. The command line and the console give it as one text. */
export const names = z
  .union([commaListSchema, z.array(z.string().min(1))], 'Give names, separated by commas')
  .default([]);

/** For a setting that is off by default. The command line gives it as text. */
export const toggle = z.union([z.boolean(), z.stringbool()], 'Use true or false').default(false);

export const object = <Shape extends z.ZodRawShape>(shape: Shape) => optional(z.object(shape));

/** Leaves out the items that do not fit. */
export function list<T>(item: z.ZodType<T>) {
  return z
    .array(optional(item))
    .catch([])
    .transform((items) => items.filter((value) => value !== null));
}

/** The ids of a list's records. */
export const ids = list(z.object({ id }).transform((row) => row.id));

/** A provider's value in the unified model's words, or undefined if the table lacks it. */
export function translate<T>(table: Record<string, T>, value: string | null | undefined): T | undefined {
  return value != null && Object.hasOwn(table, value) ? table[value] : undefined;
}

/** The setting `extra_fields` of an HR system. Identity numbers and bank details are fetched only if it names them. */
export const extraFieldNames = (example: string) =>
  names.describe(`Further fields of an employee, such as ${example}. Separate them by commas`);

/** The values of those fields, which a mirrored employee has under `extra_fields`. A mapping looks for these keys. */
export const extraFields = (...examples: string[]) => optional(z.record(z.string(), json)).meta({ examples });

export const extraFieldsScope: Scope = {
  setting: 'extra_fields',
  limit(record, value) {
    if (!isJsonObject(record.extra_fields)) return record;
    const chosen = Object.entries(record.extra_fields).filter(([name]) => [value].flat().includes(name));
    return { ...record, extra_fields: chosen.length > 0 ? Object.fromEntries(chosen) : null };
  },
};

/** The further fields to ask for: those of the setting that may be stored, and those that are mapped. */
export function extraFieldsFor({
  settings,
  wants,
  mappedKeys = [],
}: PageRequest<{ extra_fields: string[] }>): string[] {
  const chosen = settings.extra_fields.filter((name) => wants?.(`extra_fields.${name}`) ?? true);
  return [...new Set([...chosen, ...mappedKeys])];
}
