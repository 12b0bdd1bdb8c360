/** A made-up record that fits a view, for finding out what a mapping does with each field. */
import { z } from 'zod';
import { DAY } from '../../../core/duration.js';
import type { Json, JsonObject } from '../../../core/json.js';

/** Stands for every key of a map. */
export const ANY_KEY = '*';

export interface Example {
  data: JsonObject;
  /** By path: other values that fit. `words` are those that the schema names, which a mapping may branch on. */
  leaves: Map<string, { others: Json[]; words: Json[] }>;
  /** The paths of its objects. */
  parents: string[];
}

type Described = z.core.JSONSchema.JSONSchema;

/** Text is a time, since that also passes as an id and as a name. */
function textIn(format: string | undefined, serial: number): string {
  const time = new Date(serial * DAY).toISOString();
  if (format === 'date') return time.slice(0, 10);
  if (format === 'email') return `person${serial}@example.com`;
  if (format === 'uri') return `https://example.com/${serial}`;
  return format === 'uuid' ? `00000000-0000-4000-8000-${String(serial).padStart(12, '0')}` : time;
}

/** In days. A later year would be taken for a stand-in, like 9999. */
const FAR_AHEAD = 300_000;

/** Each value differs from the others, so that a copy of it can be told. `nextSerial` counts them. */
export function exampleOf(schema: z.ZodType, nextSerial: () => number): Example {
  const leaves: Example['leaves'] = new Map();
  const parents: string[] = [];

  function make(given: unknown, path: string, named: Json[]): Json {
    const described = (given ?? {}) as Described;
    const { anyOf, oneOf, format, properties = {}, additionalProperties: values, propertyNames } = described;
    const words = [...named, ...((described.examples ?? described.enum ?? []) as Json[])];
    if (described.const !== undefined) return described.const;
    const [type] = [described.type].flat();
    if (anyOf ?? oneOf) return make((anyOf ?? oneOf)?.[0], path, words);
    if (type === 'array') return [make(described.items, path, words)];
    if (type === 'object') {
      if (path) parents.push(path);
      const keys = propertyNames ? [ANY_KEY, ...words.filter((word) => typeof word === 'string')] : [];
      const fields = [...Object.entries(properties), ...keys.map((key) => [key, values] as const)];
      return Object.fromEntries(
        fields.map(([name, field]) => [name, make(field, path ? `${path}.${name}` : name, [])]),
      );
    }
    const serial = nextSerial();
    const isNumber = type === 'number' || type === 'integer';
    const [value = null, ...others] =
      type === 'boolean'
        ? [true]
        : isNumber
          ? [serial, serial + 0.5, serial + 1]
          : [textIn(format, serial), textIn(format, FAR_AHEAD + serial), 'Two Words'];
    leaves.set(path, { others, words: type === 'boolean' ? [false, true] : words });
    // A made-up value does not fit an enum or a pattern.
    return described.enum || described.pattern ? (words[0] ?? value) : value;
  }

  const data = make(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }), '', []) as JsonObject;
  return { data, leaves, parents };
}
