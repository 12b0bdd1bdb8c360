import { z } from 'zod';
import { isJsonObject, type Json, type JsonObject } from '../../../../core/json.js';
import * as f from '../../../engine/fields.js';
import { all, view } from '../../../engine/unified.js';

/** A renamed field shows its new label on every record, and none of them has been edited. */
export function withoutLabels(row: JsonObject): JsonObject {
  const { custom_fields: fields } = row;
  if (!isJsonObject(fields)) return row;
  const values = Object.entries(fields).map(([key, field]) => [
    key,
    isJsonObject(field) ? field.value : field,
  ]);
  return { ...row, custom_fields: Object.fromEntries(values) as JsonObject };
}

/** For the view of a record with custom fields: its field, and its join. */
export const custom_fields = f.optional(z.record(z.string(), f.object({ type: f.text, value: f.json })));
export const definitions = all(
  view('custom_fields', { name_key: f.text, field_type: f.text, value_type: f.text, internal_type: f.text }),
);

const { amount } = f;
const yesNo = z.union([z.boolean(), z.stringbool(), z.literal([0, 1]).transform(Boolean)]);
const choice = z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]);

// How v3 writes each type is unconfirmed, so these take the spellings of its webhooks and of its writes alike.
const money = z
  .object({
    amount,
    value: amount,
    min_value: amount,
    max_value: amount,
    min_amount: amount,
    max_amount: amount,
    unit: f.text,
    currency_code: f.text,
  })
  .transform((given) => ({
    amount: given.amount ?? given.value,
    min: given.min_value ?? given.min_amount,
    max: given.max_value ?? given.max_amount,
    currency: given.unit ?? given.currency_code,
  }));

const TYPES: Record<string, z.ZodType> = {
  yes_no: yesNo,
  boolean: yesNo,
  number: amount,
  single_select: choice,
  multi_select: z.union([z.array(choice), choice.transform((only) => [only])]),
  currency: money.transform(({ amount, currency }) => ({ amount, currency })),
  currency_range: money.transform(({ min, max, currency }) => ({ min, max, currency })),
  number_range: money.transform(({ min, max }) => ({ min, max })),
};

interface WithCustomFields {
  custom_fields: z.output<typeof custom_fields>;
  definitions: NonNullable<typeof definitions.value>;
}

/** By immutable key. A value that does not fit its type is kept as it came. */
export function typedCustomFields(row: WithCustomFields, fieldType: string): Record<string, unknown> | null {
  if (!row.custom_fields) return null;
  const typed = (key: string, type: string | null, value: Json) => {
    const defined = row.definitions.find(
      ({ name_key, field_type }) => name_key === key && field_type === fieldType,
    );
    return f.translate(TYPES, defined?.value_type ?? type)?.safeParse(value).data ?? value;
  };
  return Object.fromEntries(
    Object.entries(row.custom_fields).map(([key, field]) => [
      key,
      field && typed(key, field.type, field.value),
    ]),
  );
}
