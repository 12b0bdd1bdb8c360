/** What `syncline config` and the server exchange. */
import { z } from 'zod';
import { isJsonObject, type Json, type JsonObject } from './json.js';

/** Stands in a file for a value that an environment variable holds. */
export const REFERENCE = '$env';

export function isReference(value: unknown): value is { [REFERENCE]: Json } {
  return isJsonObject(value) && REFERENCE in value;
}

/** The value at a path, or the reference that stands for it and more. */
export function valueAt(value: Json | undefined, [name, ...rest]: readonly string[]): Json | undefined {
  if (name === undefined || isReference(value)) return value;
  return isJsonObject(value) && Object.hasOwn(value, name) ? valueAt(value[name], rest) : undefined;
}

export const configEntrySchema = z.object({
  id: z.string(),
  name: z.string().describe("The same in every installation: the id, or an endpoint's label or destination"),
  settings: z.record(z.string(), z.unknown()).describe('Each secret is replaced by {"$env": "A_NAME"}'),
});
export type ConfigEntry = z.output<typeof configEntrySchema> & { settings: JsonObject };

export const previewSchema = z.object({
  revision: z.string().optional().describe('Send it with the change. A new entry has none'),
  changes: z.array(
    z.object({
      path: z.array(z.string()),
      previousValue: z.unknown().optional(),
      value: z.unknown().optional(),
    }),
  ),
  effects: z.array(z.object({ integration_id: z.string(), erases: z.boolean(), message: z.string() })),
});
export type Preview = z.output<typeof previewSchema>;
