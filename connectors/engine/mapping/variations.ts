/** Made-up variations of a provider's record, for finding out what a mapping does with each field. */
import { z } from 'zod';
import { FieldPaths } from '../../../core/changes/field-paths.js';
import { isJsonObject, type Json, type JsonObject } from '../../../core/json.js';

/** Text that also passes as a time and as a day. */
const [FUTURE, PAST] = ['2999-01-02T03:04:05.000Z', '1999-02-03T04:05:06.000Z'];
const PLAIN: Record<string, Json> = { string: PAST, number: 7, integer: 7, boolean: true };

type Described = z.core.JSONSchema.JSONSchema;

/** A record with a value in each field that the schema names. */
export function exampleOf(schema: z.ZodType): Json {
  function example(described: unknown): Json {
    const { anyOf, enum: words, type, properties = {}, items } = (described ?? {}) as Described;
    if (anyOf) return example(anyOf[0]);
    if (words) return words[0] ?? null;
    if (type === 'array') return [example(items)];
    if (type !== 'object') return PLAIN[String([type].flat()[0])] ?? null;
    return Object.fromEntries(Object.entries(properties).map(([name, field]) => [name, example(field)]));
  }
  return example(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
}

/** The record with the example's values in place of its empty ones. */
export function filledWith(record: JsonObject, example: Json): JsonObject {
  function fill(value: Json | undefined, model: Json): Json {
    if (value == null || value === '') return model ?? PAST;
    if (Array.isArray(value) && Array.isArray(model))
      return value.length > 0 ? value.map((item) => fill(item, model[0] ?? null)) : model;
    return isJsonObject(value) ? filledWith(value, model) : value;
  }
  const models = isJsonObject(example) ? example : {};
  const names = [...new Set([...Object.keys(record), ...Object.keys(models)])];
  return Object.fromEntries(names.map((name) => [name, fill(record[name], models[name] ?? null)]));
}

/** The record with other values of the same types at a dotted path. */
export function alteredAt(record: JsonObject, path: string): JsonObject {
  function alter(value: Json, paths: FieldPaths | undefined): Json {
    if (!paths || value === null) return value;
    if (Array.isArray(value)) return value.map((item) => alter(item, paths));
    if (isJsonObject(value))
      return Object.fromEntries(
        Object.entries(value).map(([name, item]) => [name, alter(item, paths.under(name))]),
      );
    if (!paths.listed) return value;
    return typeof value === 'boolean' ? !value : typeof value === 'string' ? FUTURE : Number(value) + 1;
  }
  return alter(record, new FieldPaths([path])) as JsonObject;
}
