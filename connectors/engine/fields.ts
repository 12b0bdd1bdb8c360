import { z } from 'zod';
import { ExactNumber, type Json } from '../../core/json.js';

// Schemas for a provider's fields. Providers add, drop and retype fields without notice,
// so each but `id` reads what it does not expect as null.

/** A string or an integer of any size, as text. */
export const id = z.union([z.string().min(1), z.number(), z.instanceof(ExactNumber)]).transform(String);

export const optional = <T>(schema: z.ZodType<T>) => schema.nullable().catch(null);

export const reference = optional(id);
export const text = optional(z.string());
export const number = optional(z.number());
export const flag = optional(z.boolean());
export const json = optional(z.custom<Json>((value) => value !== undefined));

/** An ISO 8601 date or time, or epoch milliseconds, as a UTC time. */
export const time = optional(
  z
    .union([z.string(), z.number()])
    .pipe(z.coerce.date())
    .transform((date) => date.toISOString()),
);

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

/** A provider's value in the unified model's words, or undefined if the table lacks it. */
export function translate<T>(table: Record<string, T>, value: string | null | undefined): T | undefined {
  return value != null && Object.hasOwn(table, value) ? table[value] : undefined;
}
