/** What the unified model's schemas are made of. Every field has a blank value, since Kombo's clients want every key. */
import { z } from 'zod';

export const maybe = <T extends z.ZodType>(schema: T) => schema.nullable().default(null);
export const several = <T extends z.ZodType>(item: T) => z.array(item).default([]);

export const text = maybe(z.string());
export const number = maybe(z.number());
export const flag = maybe(z.boolean());
export const time = maybe(z.iso.datetime());
export const day = maybe(z.iso.date());
export const anything = maybe(z.unknown());

export const oneOf = <const Value extends string>(...values: Value[]) => maybe(z.enum(values));

/** One of these where the provider's word has an equal, and otherwise that word. */
export const usually = <const Value extends string>(...values: Value[]) =>
  maybe(z.union([z.enum(values), z.string() as z.ZodType<string & {}, string & {}>]));

export const ref = {
  id: z.string().describe('Unique within the integration, and the same for as long as that exists'),
  remote_id: maybe(z.string()).describe("The id in the customer's own system"),
};
export const named = z.object({ ...ref, name: text });
export const nameParts = { first_name: text, last_name: text };

/** What every record of a list has. */
export const record = {
  ...ref,
  changed_at: z.iso.datetime().describe('When Syncline last saw a change to it, nested records included'),
  remote_deleted_at: time.describe('When it was found to be deleted. Null while it is live'),
  remote_data: maybe(z.record(z.string(), z.unknown())),
};

export const remoteTimes = { remote_created_at: time, remote_updated_at: time };

export const customFields = {
  custom_fields: maybe(z.record(z.string(), z.unknown())).describe("By the provider's immutable key"),
};
export const extensions = { ...customFields, integration_fields: several(z.unknown()) };

export const address = maybe(
  z.object({
    raw: text.describe('The whole address, where the provider keeps it as one line'),
    street_1: text,
    street_2: text,
    zip_code: text,
    city: text,
    state: text,
    country: text,
  }),
);
