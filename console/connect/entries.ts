import type { ProviderDescription, ProviderField } from '../../server/routes/providers.js';

export type Part = 'credentials' | 'settings';

/** What the inputs of a part hold, by field. */
export type Entries = Record<string, unknown>;

export const pathsOf = (provider: Pick<ProviderDescription, Part>, part: Part) =>
  provider[part].map(({ name }) => `${part}.${name}`);

function mapOf(text: string, path: string): Record<string, string> {
  const pairs = text.split(/\s*\n\s*/).map((line) => {
    const [, name, value] = /^([^:]+?)\s*:\s*(.*)$/.exec(line) ?? [];
    if (!name) throw new Error(`${path}: Write each line as Name: value`);
    return [name, value ?? ''] as const;
  });
  return Object.fromEntries(pairs);
}

function valueOf({ name, type }: ProviderField, part: Part, entry: unknown): unknown {
  if (typeof entry !== 'string') return entry;
  const text = entry.trim();
  if (text === '') return null;
  return type === 'map' ? mapOf(text, `${part}.${name}`) : text;
}

/** As the API takes them. An emptied input is null, which takes the field out. */
export function valuesOf(provider: Pick<ProviderDescription, Part>, part: Part, entries: Entries): Entries {
  const entered = provider[part].filter(({ name }) => Object.hasOwn(entries, name));
  return Object.fromEntries(entered.map((field) => [field.name, valueOf(field, part, entries[field.name])]));
}

export const withoutEmpty = (values: Entries): Entries =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null));
