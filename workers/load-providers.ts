import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import type { Provider } from '../connectors/engine/provider.js';
import { BUILT_IN_PROVIDERS } from '../connectors/providers/index.js';
import { InputError, messageOf } from '../core/errors.js';
import { parseInput } from '../core/validation.js';

const callable = z.custom((value) => typeof value === 'function', 'Give a function');
const schema = z.custom((value) => value instanceof z.ZodType, 'Give a zod schema');

/** What every definition needs. */
const definitionSchema = z.object({
  name: z.string().regex(/^[a-z][a-z0-9-]*$/, 'Use lower-case letters, digits and dashes'),
  title: z.string(),
  credentials: schema,
  settings: schema,
  baseUrl: callable,
  models: z.record(z.string(), z.object({ fetchPage: callable })),
});

/** The built-in definitions, and the default export of each module in SYNCLINE_PROVIDERS. */
export async function loadProviders(paths: readonly string[]): Promise<Provider[]> {
  const providers = [...BUILT_IN_PROVIDERS];
  for (const path of paths) {
    try {
      const module = (await import(pathToFileURL(resolve(path)).href)) as { default: Provider };
      const { name } = parseInput(definitionSchema, module.default, 'default export');
      if (providers.some((known) => known.name === name))
        throw new Error(`The name "${name}" is taken. Choose another`);
      providers.push(module.default);
    } catch (error) {
      throw new InputError(`SYNCLINE_PROVIDERS: Cannot load ${path}: ${messageOf(error)}.`);
    }
  }
  return providers;
}
