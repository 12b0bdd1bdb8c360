/** What is derived from the shape of the model's schemas. */
import { z } from 'zod';

/** The schema of a field's values, without what lets it be blank. */
export function coreOf(schema: z.core.$ZodType): z.core.$ZodType {
  const isWrapper =
    schema instanceof z.ZodDefault || schema instanceof z.ZodNullable || schema instanceof z.ZodOptional;
  return isWrapper ? coreOf(schema.unwrap()) : schema;
}

/** The words that a field takes, or usually does. Undefined if it is no enum. */
export function wordsOf(schema: z.core.$ZodType): string[] | undefined {
  const core = coreOf(schema);
  const [first] = core instanceof z.ZodUnion ? core.options : [core];
  return first instanceof z.ZodEnum ? first.options.map(String) : undefined;
}

type Filler = (value: unknown) => unknown;

const fillers = new WeakMap<z.core.$ZodType, Filler>();

/**
 * The record with a blank value for each field that it lacks, at any depth. Unlike parsing, this keeps what the schema
 * does not name or expect: a provider's odd value must not cost the record.
 */
export function withBlanks<Schema extends z.ZodType>(schema: Schema, record: object): z.output<Schema> {
  const filler = fillers.get(schema) ?? fillerOf(schema);
  fillers.set(schema, filler);
  return filler(record) as z.output<Schema>;
}

function fillerOf(schema: z.core.$ZodType): Filler {
  const fillInside = innerFillerOf(coreOf(schema));
  if (!(schema instanceof z.ZodDefault)) return fillInside;
  return (value) => (value === undefined ? schema.def.defaultValue : fillInside(value));
}

function innerFillerOf(core: z.core.$ZodType): Filler {
  if (core instanceof z.ZodArray) {
    const fillItem = fillerOf(core.element);
    return (value) => (Array.isArray(value) ? value.map(fillItem) : value);
  }
  if (!(core instanceof z.ZodObject)) return (value) => value;
  const fields = Object.entries<z.ZodType>(core.shape).map(
    ([name, field]) => [name, fillerOf(field)] as const,
  );
  return (value) => {
    if (typeof value !== 'object' || value === null) return value;
    // In Node 20, adding fields to a copy that begins with a spread is fifty times slower.
    const filled = Object.assign<Record<string, unknown>, object>({}, value);
    for (const [name, fill] of fields) {
      const field = fill(filled[name]);
      if (field !== undefined) filled[name] = field;
    }
    return filled;
  };
}
