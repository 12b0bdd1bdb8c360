import { existsSync } from 'node:fs';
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

/** The default export of a module in JavaScript or TypeScript. */
export async function loadDefinition(path: string): Promise<Provider> {
  const url = pathToFileURL(resolve(path)).href;
  if (!existsSync(path)) throw new InputError(`There is no file ${resolve(path)}`);
  const module = /\.[cm]?ts$/.test(path)
    ? await (
        await import('jiti')
      )
        .createJiti(url, { fsCache: false, nativeModules: ['syncline', 'zod'] })
        .import(url)
    : ((await import(url)) as unknown);
  const definition = (module as { default: Provider }).default;
  parseInput(definitionSchema, definition, 'default export');
  return definition;
}

/** The built-in definitions, and those in SYNCLINE_PROVIDERS. */
export async function loadProviders(paths: readonly string[]): Promise<Provider[]> {
  const providers = [...BUILT_IN_PROVIDERS];
  for (const path of paths) {
    try {
      const definition = await loadDefinition(path);
      if (providers.some(({ name }) => name === definition.name))
        throw new Error(`The name "${definition.name}" is taken. Choose another`);
      providers.push(definition);
    } catch (error) {
      throw new InputError(`SYNCLINE_PROVIDERS: Cannot load ${path}: ${messageOf(error)}.`);
    }
  }
  return providers;
}
